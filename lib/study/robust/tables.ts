// The answer's figures as rows of text, for the terminal, the dashboard and the report alike. The first row is the head.
import { formatNumber, plural } from '../../wording/numbers.js';
import { formatInput } from '../sensitivity/findings.js';
import type { Named, Range, Regret, RobustRule } from './types.js';

const MOST_INPUTS_NAMED = 4;

export function regretRows({ regret, base, sample }: RobustRule): string[][] {
  const row = (name: string, { mean, worst, interval, worstCase, unstable }: Regret): string[] => {
    const figure = (value: number | null): string =>
      value !== null ? formatNumber(value, 3) : unstable > 0 ? 'unstable' : 'too large';
    return [
      name,
      figure(mean),
      ...(sample ? [rangeOf(interval)] : []),
      figure(worst),
      worstCase ? nameOf(worstCase) : '',
    ];
  };
  return [
    ['Rule', 'Mean', ...(sample ? ['95% interval', 'Worst seen'] : ['Worst']), 'Where it is worst'],
    row('This rule', regret),
    ...(base ? [row("The base's rule", base.regret)] : []),
  ];
}

export function worthRows({ inputs }: RobustRule): string[][] {
  const hasIntervals = inputs.some(({ interval }) => interval);
  return [
    ['Input', 'Worth knowing', ...(hasIntervals ? ['95% interval'] : []), 'Share of cost variance'],
    ...inputs.map(({ key, worth, interval, costShare }) => [
      key,
      formatNumber(worth, 3),
      ...(hasIntervals ? [rangeOf(interval)] : []),
      `${Math.round(100 * costShare)}%`,
    ]),
  ];
}

/** What the figures rest on. */
export function describeBasis({ sample, scenarios, ratesVary }: RobustRule): string[] {
  return [
    sample
      ? `The rule was searched for on ${formatNumber(sample.searched)} of the ${plural(scenarios, 'scenario')}, and priced exactly on ${formatNumber(sample.priced)} others and on those at the edges of the sweep.`
      : 'Regret is priced exactly in every scenario.',
    ...(ratesVary
      ? ["The rates vary, so in each scenario the rule keeps its levels and takes that scenario's rates."]
      : []),
  ];
}

function rangeOf(range: Range | undefined): string {
  return range ? `${formatNumber(range.lower, 3)} to ${formatNumber(range.upper, 3)}` : '';
}

function nameOf({ index, label, inputs }: Named): string {
  const values = Object.entries(inputs).map(([key, value]) => `${key} ${formatInput(value)}`);
  return (
    label ?? (values.length <= MOST_INPUTS_NAMED ? `scenario ${index}: ${values.join(', ')}` : `scenario ${index}`)
  );
}
