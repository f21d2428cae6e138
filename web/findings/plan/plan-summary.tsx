import type { JSX } from 'preact';
import { rulesInWords, stepInWords, withoutStock } from '../../../lib/plan/in-words.js';
import { backtestRows } from '../../../lib/plan/totals/verdict.js';
import type { Backtest, Figures, Levels, LineTotals, PlanItem, Totals } from '../../../lib/plan/types.js';
import type { Warning } from '../../../lib/vocabulary/errors.js';
import { formatBriefly, formatEstimate } from '../../../lib/wording/cells.js';
import { capitalised } from '../../../lib/wording/labels.js';
import { formatNumber, formatPercent, plural } from '../../../lib/wording/numbers.js';
import { formatDay } from '../../pictures/plan/working-days.js';
import { Card, Lead, paragraphs, Stats } from '../../ui/layout.js';
import { type Column, Table, withHint } from '../../ui/table.js';
import { figureCell, figureFormat } from '../../wording.js';
import type { PlanFindings } from './plan-findings.js';

const MOST_ROWS = 50;
const GUIDE =
  'Load is the share of a line’s time that making all its demand would take. The lower bound is what its items would cost if every lot were in stock as soon as it is ordered.';

/** What the rules promise together. */
export function PlanHeadline({ findings: { record, summary, supplies } }: { findings: PlanFindings }): JSX.Element {
  const { counts, totals, backtest, goal, notes } = summary;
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
  if (totals.stockValue > 0)
    stats.push({
      label: 'Stock in money',
      value: formatBriefly('stockValue', totals.stockValue),
      note: 'the mean, at unit cost',
    });
  const onSteps = stepInWords(summary.reading.step, supplies);
  const finding = counts.solved > 0 ? rulesInWords(supplies) : 'No item could be planned. The table below says why.';
  return (
    <Lead label="Summary" finding={finding} stats={counts.solved > 0 ? stats : []}>
      {record.plan?.isSupposed && <p class="notice">This plan supposes other figures than your files give.</p>}
      {onSteps && <p class="notice">{onSteps}</p>}
      {goal && (
        <p>
          One goal for all:{' '}
          {goal.overallFill
            ? `${formatPercent(goal.overallFill)} of all items ordered`
            : `a stock of at most ${formatNumber(goal.stockBudget ?? 0)} in money`}
          {goal.shortagePrice > 0 ? '' : ', which the cheapest rules already meet'}.
          {notes['gave-way'] > 0 &&
            ` ${plural(notes['gave-way'], 'item')} gave way, and ${notes['gave-way'] === 1 ? 'has' : 'have'} that note below.`}
        </p>
      )}
      {!backtest && counts.solved > 0 && (
        <p class="muted">
          The promise has not been tried on your own orders. A back-test shows how such rules would have done.
        </p>
      )}
    </Lead>
  );
}

export function BacktestCard({ backtest }: { backtest: Backtest }): JSX.Element {
  const { date, days, to, verdict, plans, textbook, today } = backtest;
  const savings = Object.entries({ 'the textbook rule': textbook, 'today’s rules': today }).flatMap(([name, rival]) => {
    if (!rival?.saving) return [];
    const { share, interval } = rival.saving;
    const note = interval ? `95% interval: ${interval.map(formatEstimate).join(' to ')}` : 'too little to judge by';
    return { label: `Saving on ${name}`, value: formatEstimate(share), note };
  });
  const made = plans > 1 ? `${formatNumber(plans)} times, each time from the orders until then` : 'once';
  const hint = `Fitted to the orders before ${formatDay(date)}, and replayed on the ${plural(days, 'working day')} to ${formatDay(to)}. The rules were made ${made}.`;
  return (
    <Card title="Back-test" hint={hint} label>
      {savings.length > 0 && <Stats stats={savings} />}
      <div class="pair">
        <div class="stack tight">
          {verdict.flatMap(({ isBad, message }) => paragraphs([message], isBad ? 'notice bad' : 'notice good'))}
        </div>
        <FiguresTable rows={backtestRows(backtest)} fillHeading="Mean fill rate" />
      </div>
    </Card>
  );
}

/** Rules side by side. One that has levels shows them under its name. */
export function FiguresTable(props: {
  rows: [string, Figures & Partial<Levels & Pick<Totals, 'stockValue'>>][];
  fillHeading: string;
  item?: Pick<PlanItem, 'supply' | 'backorders'>;
}): JSX.Element {
  const { rows, fillHeading, item } = props;
  const isValued = rows.some(([, { stockValue }]) => stockValue);
  type Rule = (typeof rows)[number];
  const levelsOf = ([, { min, max = 0 }]: Rule): string | false =>
    min !== undefined &&
    ((item && withoutStock({ ...item, min, max })) ?? `min ${formatNumber(min)}, max ${formatNumber(max)}`);
  const figure = (name: 'cost' | 'stockValue' | 'meanStock'): ((row: Rule) => string) =>
    figureCell(name, rows, ([, figures]) => figures[name]);
  const columns: Column<Rule>[] = [
    ['Rule', (row) => withHint(row[0], levelsOf(row)), ''],
    [fillHeading, ([, { fillRate }]) => fillOf(fillRate)],
    ['Cost a day', figure('cost')],
    isValued ? ['Stock in money', figure('stockValue')] : ['Mean stock', figure('meanStock')],
  ];
  return <Table rows={rows} columns={columns} named />;
}

/** Always with one decimal, so that a column lines up. Only a whole fill rate reads 100.0%. */
export function fillOf(share: number | null | undefined): string {
  if (typeof share !== 'number') return '–';
  return share < 1 && share >= 0.9995 ? '>99.9%' : formatEstimate(share).replace(/^(\d+)%$/, '$1.0%');
}

export function isOverload({ code }: Warning): boolean {
  return code === 'overloaded-line';
}

/** Stands above all else, since no rule makes up for it. */
export function Overloads({ warnings }: { warnings: Warning[] }): JSX.Element[] {
  return paragraphs(
    warnings.filter(isOverload).map(({ message }) => capitalised(message)),
    'notice bad',
  );
}

/** The lines that items share, the fullest first. */
export function LinesCard({ lines }: { lines: LineTotals[] }): JSX.Element {
  const shown = lines.slice(0, MOST_ROWS);
  const money = figureFormat(
    'cost',
    shown.map(({ cost }) => cost),
  );
  const whole = (share: number): string => `${formatNumber(Math.round(100 * share))}%`;
  const lack = (line: LineTotals): string => `Overloaded: lacks ${formatNumber(line.lackingHours, 3)} hours a week`;
  const columns: Column<LineTotals>[] = [
    ['Line', (line) => withHint(line.name, line.overloaded && lack(line)), ''],
    ['Items', ({ items }) => formatNumber(items)],
    ['Load', ({ load }) => whole(load)],
    ['Set-ups', ({ setupShare }) => whole(setupShare)],
    ['Fill', ({ fillRate }) => fillOf(fillRate)],
    ['Cost a day', ({ cost }) => money(cost)],
    ['Lower bound', ({ lowerBound }) => money(lowerBound)],
  ];
  const some = lines.length > shown.length ? ` The ${shown.length} fullest of ${plural(lines.length, 'line')}.` : '';
  return (
    <Card title="Lines" hint={GUIDE + some} label class="tight">
      <Table class="cards" rows={shown} columns={columns} named />
    </Card>
  );
}
