import type { JSX } from 'preact';
import { SCENARIO_KEYS } from '../../lib/queue/model/scenario.js';
import type { Problem } from '../../lib/vocabulary/errors.js';
import { Tick } from '../ui/fields.js';
import { type Draft, digestOf } from './draft.js';
import { ScenarioFields } from './scenario-fields.js';

interface BaseCardProps {
  base: Draft;
  /** With keys as in a sweep, such as `base.holdingCost`. */
  problems: Problem[];
  onChange(base: Draft): void;
}

/** The scenario that a sweep starts from: a line of its values, which opens into the form. */
export function BaseCard({ base, problems, onChange }: BaseCardProps): JSX.Element {
  const own = problems.map(({ key, message }) => ({ key: key.replace(/^base\./, ''), message }));
  return (
    <details class="card">
      <summary>
        <h2>Base scenario</h2>
        <span class="hint digest">
          {digestOf(base, SCENARIO_KEYS) ||
            'Empty. Open it to ship from stock, or to give a value that the table lacks.'}
        </span>
      </summary>
      <ScenarioFields draft={base} problems={own} sliders={false} onChange={onChange} />
    </details>
  );
}

/** Whether a table's rows fall back on the base scenario. It is a choice, so that no example's cost slips in unseen. */
export function UseBaseTick({
  checked,
  onChange,
}: {
  checked: boolean;
  onChange(checked: boolean): void;
}): JSX.Element {
  return (
    <Tick label="Take missing columns and empty cells from a base scenario" checked={checked} onChange={onChange} />
  );
}
