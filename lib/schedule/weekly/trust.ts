// A run's score, and whether the scores of the last weeks still give reason to trust the plan.
import { formatPercent, plural } from '../../wording/numbers.js';
import type { Score } from '../records.js';

/** The share of demand's outcomes that a forecast's band should hold. */
export const BAND = 0.8;
/** One week's figures are mostly chance, so trust rests on the last `pooled`, and needs `least` to be given or lost. */
const WEEKS = { pooled: 4, least: 3 };
/** What counts as a fault. The band and the bias must also be `deviations` standard deviations from what is expected. */
const LIMITS = { within: 0.6, collapse: 0.3, bias: 0.25, naive: 1.25, fill: 0.05, deviations: 3 };

const SUMMED = [
  ...(['weeks', 'items', 'demand', 'expected', 'variance', 'error', 'naive', 'naiveError'] as const),
  ...(['banded', 'within', 'ordered', 'short', 'promisedShort', 'cost', 'promisedCost'] as const),
];

/** Over items, and over runs. `ordered` is the demand that was replayed under a promise. */
export type ScoreSums = Record<(typeof SUMMED)[number], number>;

export function addedUp(all: readonly ScoreSums[]): ScoreSums {
  const totals = SUMMED.map((name) => [name, all.reduce((sum, one) => sum + one[name], 0)]);
  return Object.fromEntries(totals) as ScoreSums;
}

/** Those that trust rests on. Both lists have the newest first. */
export function recentOf(all: readonly ScoreSums[]): ScoreSums[] {
  const recent: ScoreSums[] = [];
  for (const sums of all) if (addedUp(recent).weeks < WEEKS.pooled - 0.5) recent.push(sums);
  return recent;
}

/** The error is the weighted absolute percentage error (WAPE) of each item's total for the period. */
export function scoreOf(recent: readonly ScoreSums[], { from, to, days }: Pick<Score, 'from' | 'to' | 'days'>): Score {
  const [sums] = recent;
  const share = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
  const against = (error: number, total: number): Score['forecast'] => ({
    error: share(error, sums.demand),
    bias: share(total - sums.demand, sums.demand),
  });
  const figures = (short: number, cost: number): Score['promised'] => ({
    fillRate: share(sums.ordered - short, sums.ordered),
    cost: cost / days,
  });
  return {
    ...{ from, to, days, items: sums.items, demand: sums.demand },
    forecast: against(sums.error, sums.expected),
    naive: against(sums.naiveError, sums.naive),
    withinBand: share(sums.within, sums.banded),
    promised: figures(sums.promisedShort, sums.promisedCost),
    achieved: figures(sums.short, sums.cost),
    ...trustIn(recent),
  };
}

export function trustIn(recent: readonly ScoreSums[]): Pick<Score, 'trust' | 'verdict'> {
  const [[last], pooled] = [recent, addedUp(recent)];
  const isEnough = pooled.weeks >= WEEKS.least - 0.25;
  const over = `the last ${plural(Math.round(pooled.weeks), 'week')}`;
  const [lasting, fresh] = [isEnough ? faultsOf(pooled) : [], faultsOf(last)];
  const advice =
    'Check that the exports are whole. If demand has changed for good, plan from that date on, or give your own forecast in the items table.';
  const stop = (when: string, faults: string[]): Pick<Score, 'trust' | 'verdict'> => ({
    trust: 'stop',
    verdict: `Stop trusting this plan unchecked: ${when}, ${faults.join(', and ')}. ${advice}`,
  });
  if (lasting.length > 0) return stop(`over ${over}`, lasting);
  if (isOutOfBand(last, LIMITS.collapse)) return stop('on the newest days', fresh);
  if (fresh.length > 0)
    return { trust: 'watch', verdict: `Watch it: on the newest days, ${fresh.join(', and ')}. Once may be chance.` };
  return isEnough
    ? { trust: 'holds', verdict: `The forecast and the promise have held over ${over}.` }
    : { trust: 'early', verdict: `Nothing is amiss so far. It takes ${WEEKS.least} weeks of scores to judge.` };
}

function isOutOfBand({ within, banded }: ScoreSums, least: number): boolean {
  return within < least * banded && BAND * banded - within > LIMITS.deviations * Math.sqrt(banded * BAND * (1 - BAND));
}

function faultsOf(sums: ScoreSums): string[] {
  const { demand, expected, variance, error, naiveError, within, banded, ordered, short, promisedShort } = sums;
  const percent = (share: number): string => formatPercent(Number(share.toFixed(2)));
  const off = Math.abs(demand - expected);
  return [
    isOutOfBand(sums, LIMITS.within) &&
      `only ${percent(within / banded)} of the items fell within a band that should hold ${percent(BAND)}`,
    expected > 0 &&
      off > Math.max(LIMITS.bias * expected, LIMITS.deviations * Math.sqrt(variance)) &&
      `demand was ${percent(off / expected)} ${demand > expected ? 'above' : 'below'} the forecast`,
    // An error within the forecast's own spread is chance, however lucky the naive one was.
    error > Math.max(LIMITS.naive * naiveError, Math.sqrt(variance)) &&
      'repeating the period before would have been a clearly better forecast',
    short - promisedShort > LIMITS.fill * ordered &&
      `the rules would have filled ${percent(1 - short / ordered)} where they promised ${percent(1 - promisedShort / ordered)}`,
  ].filter((fault) => fault !== false);
}
