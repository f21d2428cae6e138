import type { Row } from '../../../lib/runs/storage/records.js';
import { labelOf } from '../../../lib/wording/labels.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { stackedBars } from '../bars.js';
import { type Picture, SERIES } from '../picture.js';

const CAUSES = ['costOfHolding', 'costOfSetups', 'costOfLostSales', 'costOfWaiting'];
const MOST_BARS = 18;

/** A bar for each case of a small what-if. What the items themselves cost is left out, since it would dwarf the rest. */
export function costByCause(cases: Row[], nameOf: (row: Row) => string): Picture | undefined {
  const solved = cases.filter(({ status }) => status === 'solved');
  const causes = CAUSES.filter((cause) => solved.some((row) => row[cause]));
  if (solved.length > MOST_BARS || causes.length === 0) return undefined;
  const rows = solved.map((row) => ({ name: nameOf(row), parts: causes.map((cause) => Number(row[cause])) }));
  const legend = causes.map((cause, at) => ({ label: labelOf(cause), colour: SERIES[at] }));
  return {
    title: 'Cost by cause',
    caption: `A bar for each case.${solved.some((row) => row.costOfSupply) ? ' The cost of the goods themselves is left out.' : ''}`,
    legend,
    plot: (canvas) => stackedBars(canvas, rows, legend, { label: 'Cost a day' }, (cost) => formatNumber(cost, 3)),
  };
}
