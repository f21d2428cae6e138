import type { JSX } from 'preact';
import type { LineTotals } from '../../../lib/plan/types.js';
import type { Warning } from '../../../lib/vocabulary/errors.js';
import { capitalised } from '../../../lib/wording/labels.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { Card, paragraphs } from '../../ui/card.js';
import { type Column, Table, withHint } from '../../ui/table.js';
import { figureFormat } from '../../wording.js';
import { fillOf } from './plan-summary.js';

const MOST_ROWS = 50;
const GUIDE =
  'Load is the share of a line’s time that making all its demand would take. The lower bound is what its items would cost if every lot were in stock as soon as it is ordered.';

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
