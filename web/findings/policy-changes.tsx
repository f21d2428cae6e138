import type { JSX } from 'preact';
import type { PolicyChange, SweepRecord } from '../../lib/sweep/storage/records.js';
import { formatCell } from '../../lib/wording/cells.js';
import { labelOf, nounOf } from '../../lib/wording/labels.js';
import { plural } from '../../lib/wording/numbers.js';

/** The values at which the base stock steps, in a design that moves one key while it holds the others. */
export function PolicyChanges({ record: { findings } }: { record: SweepRecord }): JSX.Element | null {
  const lines = findings?.policyChanges.filter(({ steps }) => steps.length > 0) ?? [];
  if (!findings?.heldAt || lines.length === 0) return null;
  const held = Object.entries(findings.heldAt).map(([key, value]) => `${nounOf(key)} ${formatCell(key, value)}`);
  return (
    <section class="card stack tight">
      <div>
        <h2>Where the policy changes</h2>
        <p class="hint">
          The base stock, in bold, as each input moves{held.length > 1 && ` and the others stay at ${held.join(', ')}`}.
        </p>
      </div>
      <table>
        <tbody>
          {lines.map((change) => (
            <tr key={change.key}>
              <th scope="row">{labelOf(change.key)}</th>
              <td>
                <Steps change={change} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function Steps({ change: { key, steps, changes } }: { change: PolicyChange }): JSX.Element {
  const items = steps.map(({ value, baseStock }) => (
    <li key={value}>
      <b>{baseStock}</b> <span class="hint">{changes === 0 ? 'throughout' : `from ${formatCell(key, value)}`}</span>
    </li>
  ));
  // A long list keeps its first steps and its last.
  const omitted = changes + 1 - steps.length;
  if (omitted > 0)
    items.splice(
      -1,
      0,
      <li key="omitted" class="hint">
        {plural(omitted, 'more change')}
      </li>,
    );
  return <ol class="steps">{items}</ol>;
}
