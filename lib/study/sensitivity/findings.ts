import { formatNumber, formatPercent, plural } from '../../wording/numbers.js';
import type { InputValue } from '../study.js';
import type { Sample } from './sample.js';
import {
  type ComparedValues,
  type MainEffects,
  type MorrisEffects,
  OUTPUT_LABELS,
  type OutputName,
  type OutputSummary,
  type RankCorrelations,
  type SobolIndices,
  type Swing,
  type Tornado,
} from './types.js';

/** How one method's figures are ranked and put in words. */
export interface Wording<Figures> {
  /** The figures when there are too few scenarios for any. */
  empty: Figures;
  scores(figures: Figures): Record<string, number>;
  /** What stands between the first key and the output, where "matters most for" would claim too much. */
  claim?: string;
  /** Goes on from "KEY matters most for OUTPUT: ". */
  reason(figures: Figures, key: string, output: OutputName): string;
  notes(figures: Figures, ranked: string[], sample: Sample): string[];
  /** What refused or missing scenarios mean for the figures. It is said whatever the figures are. */
  gaps?(figures: Figures): string[];
}

/** Half an interval that is wider than this says little about a share. */
export const WIDE_INTERVAL = 0.1;
const NOTABLE_INTERACTION = 0.1;

export function formatInput(value: InputValue): string {
  return typeof value === 'number' ? formatNumber(value) : (value ?? 'unbounded');
}

export function formatOutput(output: OutputName, value: number): string {
  return output === 'fillRate' ? formatPercent(value) : formatNumber(value);
}

/** An output's figures with their ranking and their meaning. Without figures, it says that there are too few scenarios. */
export function explain<Figures>(
  output: OutputName,
  sample: Sample,
  figures: Figures | undefined,
  wording: Wording<Figures>,
): OutputSummary & Figures {
  const { scenarios, spread, constant } = sample;
  const label = OUTPUT_LABELS[output];
  const ranking = Object.entries(figures ? wording.scores(figures) : {})
    .map(([key, score]) => ({ key, score }))
    .sort((a, b) => b.score - a.score);
  const summary = (finding: string, notes: string[] = []): OutputSummary & Figures => ({
    ...(figures ?? wording.empty),
    scenarios,
    spread,
    constant,
    ranking,
    finding,
    notes: [...((figures && wording.gaps?.(figures)) ?? []), ...notes],
  });
  if (!figures || !spread) {
    const count = plural(scenarios, 'usable scenario');
    return summary(
      `With ${count} there are too few samples to say what matters for ${label}. Solve more, or mend those that failed.`,
    );
  }
  const hasGaps = (wording.gaps?.(figures).length ?? 0) > 0;
  if (constant) {
    const value = formatOutput(output, spread.mean);
    return summary(
      `The ${label} is constant: it is ${value} in every ${hasGaps ? 'solved ' : ''}scenario, so no input matters for it over these ranges.`,
    );
  }
  const ranked = ranking.map(({ key }) => key);
  if (ranking.length === 0 && hasGaps) {
    return summary(`Too few scenarios are solved to compare like with like, so there is no figure for ${label}.`);
  }
  if (!ranking[0]?.score) {
    return summary(`The ${label} varies, but no one input accounts for it in these scenarios. More of them may tell.`);
  }
  const tied = ranking.filter(({ score }) => score >= ranking[0].score * (1 - 1e-9)).map(({ key }) => key);
  const lead =
    ranked.length === 1
      ? `${ranked[0]} is the only input that ${hasGaps ? 'can be compared' : 'varies'}`
      : `${ranked[0]} ${wording.claim ?? 'matters most for'} ${label}${tied.length > 1 ? `, level with ${tied.slice(1).join(' and ')}` : ''}`;
  return summary(`${lead}: ${wording.reason(figures, ranked[0], output)}.`, wording.notes(figures, ranked, sample));
}

function eachKey<T>(figures: Record<string, T>, score: (figure: T) => number): Record<string, number> {
  return Object.fromEntries(Object.entries(figures).map(([key, figure]) => [key, score(figure)]));
}

function percent(share: number): string {
  return share < 0.01 ? 'under 1%' : share > 0.99 ? 'over 99%' : `${Math.round(100 * share)}%`;
}

function interactionNote(explained: number): string[] {
  if (1 - explained < NOTABLE_INTERACTION) return [];
  return [
    `About ${percent(1 - Math.max(0, explained))} of the variance comes from inputs acting together, not from any one alone.`,
  ];
}

/** Half the width of the widest interval. */
export function widestMargin({ firstOrder, total }: SobolIndices): number {
  const all = [...Object.values(firstOrder), ...Object.values(total)];
  return Math.max(0, ...all.map(({ lower, upper }) => (upper - lower) / 2));
}

export const SOBOL_WORDING: Wording<SobolIndices> = {
  empty: { firstOrder: {}, total: {} },
  scores: ({ total }) => eachKey(total, ({ value }) => value),
  reason: ({ total }, key) =>
    `it accounts for ${percent(total[key].value)} of the variance, alone or with other inputs`,
  notes({ firstOrder, total }, ranked) {
    const notes: string[] = [];
    const all = [...Object.values(firstOrder), ...Object.values(total)];
    const margin = widestMargin({ firstOrder, total });
    if (margin > WIDE_INTERVAL) {
      notes.push(`These figures are rough: an interval is ±${margin.toFixed(2)} wide.`);
    } else {
      notes.push(...interactionNote(Object.values(firstOrder).reduce((sum, { value }) => sum + value, 0)));
    }
    if (ranked.length > 1 && total[ranked[1]].upper >= total[ranked[0]].lower) {
      notes.push(`The intervals of ${ranked[0]} and ${ranked[1]} overlap, so either may come first.`);
    }
    const negative = ranked.filter((key) => firstOrder[key].value < 0);
    if (negative.length > 0) {
      notes.push(
        `The first-order index is negative for ${negative.join(', ')}. A true index cannot be: that is sampling error, so read it as 0.`,
      );
    }
    if (all.some(({ value }) => value >= 1.0005)) notes.push('An index above 1 is sampling error: read it as 1.');
    return notes;
  },
};

export const MORRIS_WORDING: Wording<MorrisEffects> = {
  empty: { mu: {}, muStar: {}, sigma: {} },
  scores: ({ muStar }) => muStar,
  reason: ({ muStar }, key, output) =>
    `across its range it moves the ${OUTPUT_LABELS[output]} by about ${formatChange(output, muStar[key])}`,
  notes({ muStar, sigma }, ranked) {
    const uneven = ranked.filter((key) => muStar[key] >= 0.1 * muStar[ranked[0]] && sigma[key] > 0.5 * muStar[key]);
    if (uneven.length === 0) return [];
    return [`σ is large beside μ* for ${uneven.join(', ')}: the effect is curved, or depends on other inputs.`];
  },
};

function refusedEnds({ low, high }: Swing): string {
  const inputs = new Set([low, high].filter(({ refused }) => refused).map(({ input }) => formatInput(input)));
  return `cannot be solved at ${[...inputs].join(' and at ')}`;
}

export const TORNADO_WORDING: Wording<Tornado> = {
  empty: { base: null, swings: {} },
  scores: ({ swings }) => eachKey(swings, ({ swing }) => swing),
  reason({ swings }, key, output) {
    const { low, high, least, greatest } = swings[key];
    const label = OUTPUT_LABELS[output];
    const show = (value: number): string => formatOutput(output, value);
    if (low.output !== null && high.output !== null && Math.abs(high.output - low.output) === greatest - least) {
      return `going from ${formatInput(low.input)} to ${formatInput(high.input)} takes the ${label} from ${show(low.output)} to ${show(high.output)}`;
    }
    const between = `it moves the ${label} between ${show(least)} and ${show(greatest)}`;
    return low.refused || high.refused ? `${between}, and ${refusedEnds(swings[key])}` : between;
  },
  gaps: ({ swings }) =>
    Object.entries(swings).flatMap(([key, swing]) => {
      const { low, high, refused } = swing;
      const caveat = 'Its bar covers only the rest, so it may matter more than it seems.';
      if (low.refused || high.refused) return `${key} ${refusedEnds(swing)}. ${caveat}`;
      if (refused) return `${key} cannot be solved at ${plural(refused, 'value')}. ${caveat}`;
      const open = [low, high].find(({ output }) => output === null);
      return open ? `${key} has no figure at ${formatInput(open.input)}. ${caveat}` : [];
    }),
  notes: ({ base }) => (base === null ? ['The base scenario has no figure, so the swings have no centre.'] : []),
};

export const MAIN_EFFECTS_WORDING: Wording<MainEffects> = {
  empty: { mainEffects: {} },
  scores: ({ mainEffects }) => eachKey(mainEffects, ({ share }) => share),
  reason({ mainEffects }, key, output) {
    const { share, range } = mainEffects[key];
    return `it explains ${percent(share)} of the variance, and moves the average by ${formatChange(output, range)}`;
  },
  notes: ({ mainEffects }) => interactionNote(Object.values(mainEffects).reduce((sum, { share }) => sum + share, 0)),
  gaps({ compared }) {
    if (!compared) return [];
    const limits = Object.entries(compared.values).map(([key, values]) => `${key} at ${describeValues(values)}`);
    const fixed = Object.keys(compared.values).filter((key) => compared.values[key].count === 1);
    return [
      `To compare like with like, the figures cover ${plural(compared.scenarios, 'scenario')} in which every combination is solved: ${limits.join('; ')}.`,
      ...(fixed.length > 0 ? [`That leaves no figure for ${fixed.join(' and ')}, which may still matter.`] : []),
    ];
  },
};

function describeValues({ count, first, last, listed }: ComparedValues): string {
  return (
    listed?.map(formatInput).join(', ') ??
    `${plural(count, 'value')} from ${formatInput(first)} to ${formatInput(last)}`
  );
}

export const RANK_WORDING: Wording<RankCorrelations> = {
  empty: { rankCorrelation: {} },
  scores: ({ rankCorrelation }) => eachKey(rankCorrelation, Math.abs),
  reason: ({ rankCorrelation }, key, output) =>
    `the higher it is, the ${rankCorrelation[key] > 0 ? 'higher' : 'lower'} the ${OUTPUT_LABELS[output]} tends to be ` +
    `(rank correlation ${rankCorrelation[key].toFixed(2)})`,
  gaps: ({ adjusted }) =>
    adjusted
      ? [
          'Among the solved scenarios some inputs go together, so each correlation is taken with the others allowed for.',
        ]
      : [],
  notes({ rankCorrelation }, [first], { scenarios }) {
    // Unrelated ranks have a correlation with standard deviation 1/√(n − 1).
    const chance = 1.96 / Math.sqrt(scenarios - 1);
    if (Math.abs(rankCorrelation[first]) > chance) return [];
    return [
      `With ${plural(scenarios, 'scenario')} there are too few samples to tell a correlation of this size from chance.`,
    ];
  },
};

/** A table's columns were not drawn apart, so a correlation need not be a cause. */
export const TABLE_WORDING: Wording<RankCorrelations> = { ...RANK_WORDING, claim: 'goes most closely with' };

function formatChange(output: OutputName, change: number): string {
  return output === 'fillRate' ? `${formatNumber(100 * change, 3)} percentage points` : formatNumber(change, 3);
}
