import type { JSX } from 'preact';
import type { LineTotals } from '../../../lib/plan/types.js';
import type { Warning } from '../../../lib/vocabulary/errors.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { TableHead } from '../../ui/table-head.js';
import { figureFormat } from '../../wording.js';
import { fillOf } from './plan-summary.js';

const MOST_ROWS = 50;

export function isOverload({ code }: Warning): boolean {
  return code === 'overloaded-line';
}

/** Stands above all else, since no rule makes up for it. */
export function Overloads({ warnings }: { warnings: Warning[] }): JSX.Element {
  return (
    <>
      {warnings.filter(isOverload).map(({ message }) => (
        <p key={message} class="notice bad">
          {message[0].toUpperCase() + message.slice(1)}
        </p>
      ))}
    </>
  );
}

/** The lines that items share, the fullest first. */
export function LinesCard({ lines }: { lines: LineTotals[] }): JSX.Element {
  const shown = lines.slice(0, MOST_ROWS);
  const money = figureFormat(
    'cost',
    shown.map(({ cost }) => cost),
  );
  return (
    <section class="card stack tight" aria-label="Lines">
      <div>
        <h2>Lines</h2>
        <p class="hint">
          Load is the share of a line’s time that making all its demand would take. The lower bound is what its items
          would cost if every lot were in stock as soon as it is ordered.
          {lines.length > shown.length && ` The ${shown.length} fullest of ${plural(lines.length, 'line')}.`}
        </p>
      </div>
      <table class="cards">
        <TableHead
          columns={[
            ['Line'],
            ['Items', 'number'],
            ['Load', 'number'],
            ['Set-ups', 'number'],
            ['Fill', 'number'],
            ['Cost a day', 'number'],
            ['Lower bound', 'number'],
          ]}
        />
        <tbody>
          {shown.map(({ name, items, load, setupShare, fillRate, cost, lowerBound, overloaded, lackingHours }) => (
            <tr key={name}>
              <th scope="row">
                {name}
                {overloaded && (
                  <span class="hint digest">Overloaded: lacks {formatNumber(lackingHours, 3)} hours a week</span>
                )}
              </th>
              <td class="number" data-label="Items">
                {formatNumber(items)}
              </td>
              <td class="number" data-label="Load">
                {formatNumber(Math.round(100 * load))}%
              </td>
              <td class="number" data-label="Set-ups">
                {formatNumber(Math.round(100 * setupShare))}%
              </td>
              <td class="number" data-label="Fill">
                {fillOf(fillRate)}
              </td>
              <td class="number" data-label="Cost a day">
                {money(cost)}
              </td>
              <td class="number" data-label="Lower bound">
                {money(lowerBound)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
