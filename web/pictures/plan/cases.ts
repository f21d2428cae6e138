import * as Plot from '@observablehq/plot';
import type { Row } from '../../../lib/runs/storage/records.js';
import { labelOf } from '../../../lib/wording/labels.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { rowFrame } from '../frames.js';
import { type Picture, SERIES, tips } from '../picture.js';

const CAUSES = ['costOfHolding', 'costOfSetups', 'costOfLostSales', 'costOfWaiting'];
const MOST_BARS = 18;

/** A bar for each case of a small what-if. What the items themselves cost is left out, since it would dwarf the rest. */
export function costByCause(cases: Row[], nameOf: (row: Row) => string): Picture | undefined {
  const solved = cases.filter(({ status }) => status === 'solved');
  const causes = CAUSES.filter((cause) => solved.some((row) => row[cause]));
  if (solved.length > MOST_BARS || causes.length === 0) return undefined;
  const parts = solved.flatMap((row, y) => {
    let x2 = 0;
    return causes.map((cause, at) => {
      const x1 = x2;
      x2 += Number(row[cause]);
      return { x1, x2, y, fill: SERIES[at], text: `${nameOf(row)}\n${labelOf(cause)}: ${formatNumber(x2 - x1, 3)}` };
    });
  });
  const place = { x1: 'x1', x2: 'x2', y: 'y' };
  return {
    title: 'Cost by cause',
    caption: `A bar for each case.${solved.some((row) => row.costOfSupply) ? ' The cost of the goods themselves is left out.' : ''}`,
    legend: causes.map((cause, at) => ({ label: labelOf(cause), colour: SERIES[at] })),
    plot: (canvas) => ({
      ...rowFrame(canvas, solved.map(nameOf), { label: 'Cost a day' }, [
        Plot.barX(parts, { ...place, fill: 'fill' }),
        tips(canvas, parts, ({ text }) => text, place),
      ]),
      color: { type: 'identity' },
    }),
  };
}
