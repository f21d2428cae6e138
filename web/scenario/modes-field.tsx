import { Fragment, type JSX } from 'preact';
import { MAX_MODES } from '../../lib/queue/model/scenario.js';
import { labelOf } from '../../lib/wording/labels.js';
import { Button, Note, Segments } from '../ui/controls.js';
import type { Draft } from './draft.js';

type Modes = NonNullable<Draft['modes']>;

interface ModesFieldProps {
  draft: Draft;
  problemAt(key: string): string | undefined;
  onChange(draft: Draft): void;
}

interface ModeListProps extends Pick<ModesFieldProps, 'problemAt'> {
  modes: Modes;
  onChange(modes: Modes): void;
}

const RATE_KINDS = [
  ['range', 'Range of rates'],
  ['modes', 'List of modes'],
] as const;

/** The choice between a range of rates and a list of modes, and that list. */
export function ModesField({ draft, problemAt, onChange }: ModesFieldProps): JSX.Element {
  const { values, modes } = draft;
  const choose = (kind: 'range' | 'modes'): void => {
    const ends = [values.minRate || '0', values.maxRate ?? ''].map((rate) => ({ rate, runningCost: '0' }));
    onChange({
      ...draft,
      values: { minRate: modes?.[0].rate, maxRate: modes?.at(-1)?.rate, ...values },
      modes: kind === 'modes' ? ends : undefined,
    });
  };
  return (
    <>
      {modes && (
        <ModeList modes={modes} problemAt={problemAt} onChange={(next) => onChange({ ...draft, modes: next })} />
      )}
      <div>
        <Segments label="Production rates" options={RATE_KINDS} value={modes ? 'modes' : 'range'} onChange={choose} />
      </div>
    </>
  );
}

/** The rates that a line can run at, each with what it costs to run. */
function ModeList({ modes, problemAt, onChange }: ModeListProps): JSX.Element {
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
            <Button
              kind="quiet"
              label="✕"
              aria-label={`Remove mode ${at + 1}`}
              disabled={modes.length === 1}
              onClick={() => onChange(modes.toSpliced(at, 1))}
            />
          </div>
          <Note problem={problemAt(`modes.${at}.rate`) ?? problemAt(`modes.${at}.runningCost`)} />
        </Fragment>
      ))}
      <Note problem={problemAt('modes')} />
      <Button
        kind="link"
        label="Add a mode"
        disabled={modes.length >= MAX_MODES}
        onClick={() => onChange([...modes, { rate: '', runningCost: '0' }])}
      />
    </div>
  );
}
