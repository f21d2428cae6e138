import { Fragment, type JSX } from 'preact';
import { MAX_MODES } from '../../lib/model/scenario.js';
import { labelOf } from '../../lib/wording/labels.js';
import { Note } from '../ui/fields.js';
import type { Draft } from './draft.js';

type Modes = NonNullable<Draft['modes']>;

interface ModesFieldProps {
  modes: Modes;
  problemAt(key: string): string | undefined;
  onChange(modes: Modes): void;
}

/** The rates that a line can run at, each with what it costs to run. */
export function ModesField({ modes, problemAt, onChange }: ModesFieldProps): JSX.Element {
  return (
    <div class="stack tight">
      <div class="mode hint" aria-hidden="true">
        <span>Items per unit time</span>
        <span>Running cost</span>
      </div>
      {modes.map((mode, at) => (
        <Fragment key={at}>
          <div class="mode">
            {(['rate', 'runningCost'] as const).map((part) => (
              <input
                key={part}
                type="text"
                inputMode="decimal"
                aria-label={labelOf(`modes.${at}.${part}`)}
                aria-invalid={Boolean(problemAt(`modes.${at}.${part}`))}
                value={mode[part]}
                onInput={(event) => onChange(modes.with(at, { ...mode, [part]: event.currentTarget.value }))}
              />
            ))}
            <button
              type="button"
              class="button quiet"
              aria-label={`Remove mode ${at + 1}`}
              disabled={modes.length === 1}
              onClick={() => onChange(modes.toSpliced(at, 1))}
            >
              ✕
            </button>
          </div>
          <Note problem={problemAt(`modes.${at}.rate`) ?? problemAt(`modes.${at}.runningCost`)} />
        </Fragment>
      ))}
      <Note problem={problemAt('modes')} />
      <button
        type="button"
        class="link"
        disabled={modes.length >= MAX_MODES}
        onClick={() => onChange([...modes, { rate: '', runningCost: '0' }])}
      >
        Add a mode
      </button>
    </div>
  );
}
