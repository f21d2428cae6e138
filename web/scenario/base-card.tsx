import type { JSX } from 'preact';
import type { Problem } from '../../lib/model/errors.js';
import { labelOf } from '../../lib/wording/labels.js';
import { type Draft, keysOf } from './draft.js';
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
  const values = keysOf(base).flatMap((key) => (base.values[key] ? `${labelOf(key)} ${base.values[key]}` : []));
  return (
    <details class="card">
      <summary>
        <h2>Base scenario</h2>
        <span class="hint digest">{values.join(' · ')}</span>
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
    <label class="tick">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      Take missing columns and empty cells from a base scenario
    </label>
  );
}
