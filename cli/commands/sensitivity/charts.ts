import { formatInput, formatOutput } from '../../../lib/study/sensitivity/findings.js';
import type { Interval, MethodResult, OutputName, Swing, Tornado } from '../../../lib/study/sensitivity/types.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { bar, columns } from '../../terminal/output.js';

const TORNADO_WIDTH = 30;

/** One output's keys in order of importance, each with a bar and the method's figures. */
export function chartOf(result: MethodResult, output: OutputName): string[] {
  const { ranking } = result.outputs[output];
  const top = ranking[0].score || 1;
  const chart = (headers: string[], row: (key: string, score: number) => string[]): string[] =>
    columns([['', '', ...headers], ...ranking.map(({ key, score }) => [key, ...row(key, score)])], 'llrrrr');

  switch (result.method) {
    case 'sobol': {
      const { total, firstOrder } = result.outputs[output];
      return chart(['total', '95% interval', 'first order', '95% interval'], (key, score) => [
        bar(score),
        ...interval(total[key]),
        ...interval(firstOrder[key]),
      ]);
    }
    case 'morris': {
      const { mu, sigma } = result.outputs[output];
      const [scale, unit] = output === 'fillRate' ? [100, ' (points)'] : [1, ''];
      const decimals = Math.max(0, 2 - Math.floor(Math.log10(scale * top)));
      const figure = (value: number): string =>
        decimals > 8 ? formatNumber(scale * value, 3) : fixed(scale * value, decimals);
      return chart([`μ*${unit}`, 'σ', 'μ'], (key, score) => [
        bar(score / top),
        ...[score, sigma[key], mu[key]].map(figure),
      ]);
    }
    case 'main-effects': {
      const { mainEffects } = result.outputs[output];
      return chart(['share', 'lowest mean', 'highest mean'], (key, score) => {
        const means = mainEffects[key].levels.map(({ mean }) => mean);
        const ends = means.length > 0 ? [Math.min(...means), Math.max(...means)] : [];
        return [bar(score), fixed(score), ...ends.map((mean) => formatOutput(output, mean))];
      });
    }
    case 'rank-correlation': {
      const { rankCorrelation } = result.outputs[output];
      return chart(['rank correlation'], (key, score) => [bar(score), signed(rankCorrelation[key])]);
    }
    case 'tornado':
      return tornadoChart(
        result.outputs[output],
        ranking.map(({ key }) => key),
        output,
      );
  }
}

/** With no minus sign on a zero. */
function fixed(value: number, decimals = 3): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

export function signed(value: number): string {
  return fixed(value).replace(/^(?=\d)(?!0\.000$)/, '+');
}

function interval({ value, lower, upper }: Interval): string[] {
  return [fixed(value), `${fixed(lower)} to ${fixed(upper)}`];
}

function tornadoChart({ base, swings }: Tornado, keys: string[], output: OutputName): string[] {
  const least = Math.min(...keys.map((key) => swings[key].least));
  const greatest = Math.max(...keys.map((key) => swings[key].greatest));
  const place = (value: number): number => Math.round(((value - least) / (greatest - least || 1)) * TORNADO_WIDTH);
  const span = (swing: Swing): string => {
    const cells = Array.from({ length: TORNADO_WIDTH }, (_, at): string =>
      at >= place(swing.least) && at < place(swing.greatest) ? '█' : ' ',
    );
    if (base !== null) cells.splice(place(base), 0, '│');
    return cells.join('');
  };
  const end = ({ input, output: value, refused }: Swing['low']): string =>
    `${value !== null ? formatOutput(output, value) : refused ? 'refused' : 'no figure'} at ${formatInput(input)}`;
  const centre = base === null ? '' : `base ${formatOutput(output, base)}`;
  const indent = Math.max(0, Math.min(place(base ?? least) - (centre.length >> 1), TORNADO_WIDTH + 1 - centre.length));
  return columns([
    ['', ' '.repeat(indent) + centre, 'lowest input', 'highest input'],
    ...keys.map((key) => [key, span(swings[key]), end(swings[key].low), end(swings[key].high)]),
  ]);
}
