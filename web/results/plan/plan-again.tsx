import type { JSX } from 'preact';
import { api } from '../../api.js';
import { useAction } from '../../background/requests.js';
import { go, linkTo } from '../../route.js';
import { Alert } from '../../ui/states.js';

/** Starts a plan from the files of a stored one, with these keys of a sweep, shows it, and gives its ID. */
export async function startFrom(from: { id: string; case?: number }, keys: object = {}): Promise<string> {
  const { id } = await api.sweeps.start({ from, ...keys });
  go(linkTo(['sweeps', id]));
  return id;
}

/** Plans from a back-test's own files and figures, over the whole log. */
export function PlanAgain({ id }: { id: string }): JSX.Element {
  const action = useAction();
  return (
    <>
      <button
        type="button"
        class="button"
        aria-disabled={action.busy}
        onClick={() => action.run(() => startFrom({ id }))}
      >
        Plan again without a back-test
      </button>
      <Alert error={action.error} />
    </>
  );
}
