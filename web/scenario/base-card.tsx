import type { JSX } from 'preact';
import { SCENARIO_KEYS } from '../../lib/queue/model/scenario.js';
import type { Problem } from '../../lib/vocabulary/errors.js';
import { within } from '../background/requests.js';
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
  const own = within(/^base\./, problems);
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
