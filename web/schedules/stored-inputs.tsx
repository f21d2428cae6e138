import type { JSX } from 'preact';
import type { StoredInput } from '../../lib/runs/inputs.js';
import { api } from '../api.js';

export async function allInputs(): Promise<StoredInput[]> {
  const inputs: StoredInput[] = [];
  let cursor: string | undefined;
  do {
    const page = await api.inputs.list({ cursor });
    inputs.push(...page.items);
    cursor = page.cursor;
  } while (cursor);
  return inputs;
}

/** Says which stored inputs the files in a form would replace. */
export function Replacing({ names, stored = [] }: { names: string[]; stored?: StoredInput[] }): JSX.Element {
  return (
    <>
      {stored
        .filter(({ name }) => names.includes(name))
        .map(({ name }) => (
          <p key={name} class="notice">
            This replaces the stored input {name}, for every schedule that reads it.
          </p>
        ))}
    </>
  );
}
