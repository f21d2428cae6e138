import * as Plot from '@observablehq/plot';
import type { RegretSummary } from '../../../lib/study/sensitivity/types.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { inPlainWords } from '../../plain-words.js';
import { wholeTicks, xyFrame } from '../frames.js';
import { AMBER, BLUE, INK, type Picture, tips } from '../picture.js';

/** How much the base scenario's policy costs above each scenario's own optimum. */
export function regretHistogram({ histogram, mean, percentile95, worst, finding }: RegretSummary): Picture | undefined {
  if (mean === null || percentile95 === null || !worst?.regret) return undefined;
  const box = { x1: 'from', x2: 'to', y1: 0, y2: 'count' };
  const describe = ({ from, to, count }: RegretSummary['histogram'][number]): string =>
    `Regret ${formatNumber(from, 3)} to ${formatNumber(to, 3)}\n${plural(count, 'scenario')}`;
  const ticks = wholeTicks(Math.max(...histogram.map(({ count }) => count)), 6);
  return {
    title: 'Regret of keeping the base policy',
    caption: inPlainWords(finding),
    legend: [
      { label: `Mean ${formatNumber(mean, 3)}`, colour: INK, shape: 'line' },
      { label: `95th percentile ${formatNumber(percentile95, 3)}`, colour: AMBER, shape: 'line' },
    ],
    plot: (canvas) => ({
      ...xyFrame(canvas, { label: 'Cost above the scenario’s own optimum' }, { label: 'Scenarios', grid: true, ticks }),
      marks: [
        Plot.rect(histogram, { ...box, fill: BLUE, insetLeft: 1 }),
        Plot.ruleY([0]),
        Plot.ruleX([mean], { stroke: INK, strokeWidth: 2 }),
        Plot.ruleX([percentile95], { stroke: AMBER, strokeWidth: 2 }),
        tips(canvas, histogram, describe, { x1: 'from', x2: 'to', y: 'count' }, 'x'),
      ],
    }),
  };
}
