import type { JSX } from 'preact';
import { backtestRows } from '../../../lib/plan/totals/verdict.js';
import type { Backtest, Figures, Levels, PlanSummary } from '../../../lib/plan/types.js';
import { formatBriefly, formatEstimate } from '../../../lib/wording/cells.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { formatDay } from '../../pictures/plan/working-days.js';
import { Stats } from '../../ui/stats.js';
import { TableHead } from '../../ui/table-head.js';
import { figureFormat } from '../../wording.js';

/** What the rules promise together. */
export function PlanHeadline({ summary: { counts, totals, backtest } }: { summary: PlanSummary }): JSX.Element {
  const stats = [
    {
      label: 'Rules',
      value: formatNumber(counts.solved),
      note: counts.failed > 0 ? `${plural(counts.failed, 'item')} without one` : 'one for every item',
    },
    {
      label: 'Promised fill rate',
      value: fillOf(totals.fillRate),
      note: `mean; ${fillOf(totals.overallFillRate)} of all demand`,
    },
    { label: 'Cost', value: formatBriefly('cost', totals.cost), note: 'a working day, in all' },
    { label: 'Mean stock', value: formatBriefly('meanStock', totals.meanStock), note: 'items, in all' },
  ];
  return (
    <section class="card stack" aria-label="Summary">
      <div class="stack tight">
        <p class="finding">
          {counts.solved > 0
            ? 'Start the line when an item’s stock is at its min or less, and stop it at its max.'
            : 'No item could be planned. The table below says why.'}
        </p>
        {!backtest && counts.solved > 0 && (
          <p class="muted">
            The promise has not been tried on your own orders. A back-test shows how such rules would have done.
          </p>
        )}
      </div>
      {counts.solved > 0 && <Stats stats={stats} ruled />}
    </section>
  );
}

export function BacktestCard({ backtest }: { backtest: Backtest }): JSX.Element {
  const { date, days, to, verdict } = backtest;
  return (
    <section class="card stack" aria-label="Back-test">
      <div>
        <h2>Back-test</h2>
        <p class="hint">
          Fitted to the orders before {formatDay(date)}, and replayed on the {plural(days, 'working day')} to{' '}
          {formatDay(to)}.
        </p>
      </div>
      <div class="pair">
        <div class="stack tight">
          {verdict.map(({ isBad, message }) => (
            <p key={message} class={isBad ? 'notice bad' : 'notice good'}>
              {message}
            </p>
          ))}
        </div>
        <FiguresTable rows={backtestRows(backtest)} fillHeading="Mean fill rate" />
      </div>
    </section>
  );
}

/** Rules side by side. One that has levels shows them under its name. */
export function FiguresTable({
  rows,
  fillHeading,
}: {
  rows: [string, Figures & Partial<Levels>][];
  fillHeading: string;
}): JSX.Element {
  const [cost, stock] = (['cost', 'meanStock'] as const).map((name) =>
    figureFormat(
      name,
      rows.map(([, figures]) => figures[name]),
    ),
  );
  return (
    <table>
      <TableHead columns={[['Rule'], [fillHeading, 'number'], ['Cost a day', 'number'], ['Mean stock', 'number']]} />
      <tbody>
        {rows.map(([name, { min, max = 0, ...figures }]) => (
          <tr key={name}>
            <th scope="row">
              {name}
              {min !== undefined && (
                <span class="hint digest">
                  min {formatNumber(min)}, max {formatNumber(max)}
                </span>
              )}
            </th>
            <td class="number">{fillOf(figures.fillRate)}</td>
            <td class="number">{cost(figures.cost)}</td>
            <td class="number">{stock(figures.meanStock)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Always with one decimal, so that a column lines up. Only a whole fill rate reads 100.0%. */
export function fillOf(share: number | null | undefined): string {
  if (typeof share !== 'number') return '–';
  return share < 1 && share >= 0.9995 ? '>99.9%' : formatEstimate(share).replace(/^(\d+)%$/, '$1.0%');
}
