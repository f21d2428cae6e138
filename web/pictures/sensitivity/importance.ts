import type { OutputName, Sensitivity } from '../../../lib/study/sensitivity/types.js';
import { formatEstimate } from '../../../lib/wording/cells.js';
import { labelOf, nounOf } from '../../../lib/wording/labels.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { bars } from '../bars.js';
import { numberTick, percentTick } from '../frames.js';
import type { Picture } from '../picture.js';
import { morrisScatter } from './morris-scatter.js';
import { sobolBars } from './sobol-bars.js';
import { tornado } from './tornado.js';

const ROUNDS_TO_ZERO = 0.005;

/** Which inputs matter for an output, by the method that the sweep's design allows. */
export function importance(sensitivity: Sensitivity, output: OutputName): Picture | undefined {
  const { ranking, constant } = sensitivity.outputs[output];
  const keys = ranking.map(({ key }) => key);
  if (keys.length === 0 || constant) return undefined;
  const title = `What drives ${nounOf(output)}`;
  switch (sensitivity.method) {
    case 'sobol':
      return { title, ...sobolBars(sensitivity.outputs[output], keys, output) };
    case 'morris':
      return { title, ...morrisScatter(sensitivity.outputs[output], keys, output) };
    case 'tornado':
      return { title, ...tornado(sensitivity.outputs[output], keys, output) };
    case 'main-effects': {
      const { mainEffects, compared } = sensitivity.outputs[output];
      const data = keys.map((key) => ({
        label: labelOf(key),
        value: mainEffects[key].share,
        text: formatEstimate(mainEffects[key].share),
      }));
      const x = { label: 'Share of the variance', tickFormat: percentTick, domain: [0, 1] };
      const caption = `Main effects: how much of the variation in ${nounOf(output)} each input explains alone${compared ? `, over the ${plural(compared.scenarios, 'scenario')} that can be compared like with like` : ''}.`;
      return keys.length > 1 ? { title, caption, plot: (canvas) => bars(canvas, data, x) } : undefined;
    }
    case 'rank-correlation': {
      const { rankCorrelation, adjusted } = sensitivity.outputs[output];
      const data = keys.map((key) => ({
        label: labelOf(key),
        value: rankCorrelation[key],
        text: signed(rankCorrelation[key]),
      }));
      const caption = `At +1, ${nounOf(output)} always rises with the input; at −1 it always falls.${adjusted ? ' Refusals tied the inputs together, so each figure is net of the other inputs.' : ''}`;
      return { title, caption, plot: (canvas) => bars(canvas, data, { label: 'Rank correlation', domain: [-1, 1] }) };
    }
  }
}

/** The per cent by which cost changes when each key rises by 1%. */
export function elasticityBars(elasticities: [key: string, value: number][], caption: string): Picture | undefined {
  const slight = elasticities.filter(([, value]) => Math.abs(value) < ROUNDS_TO_ZERO).map(([key]) => nounOf(key));
  const data = elasticities
    .filter(([, value]) => Math.abs(value) >= ROUNDS_TO_ZERO)
    .toSorted((a, b) => Math.abs(b[1]) - Math.abs(a[1]))
    .map(([key, value]) => ({ label: labelOf(key), value, text: `${signed(value)}%` }));
  if (data.length === 0) return undefined;
  const x = { label: 'Change in cost', tickFormat: (value: number) => `${numberTick(value)}%` };
  const note = slight.length > 0 ? ` Next to no effect: ${slight.join(', ')}.` : '';
  return { title: 'If an input rises by 1%', caption: caption + note, plot: (canvas) => bars(canvas, data, x) };
}

function signed(value: number): string {
  const size = Math.abs(value);
  if (size < ROUNDS_TO_ZERO) return '0.00';
  return `${value < 0 ? '−' : '+'}${size < 100 ? size.toFixed(2) : formatNumber(size, 3)}`;
}
