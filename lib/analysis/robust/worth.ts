// The expected value of partial perfect information: the mean regret of the one best rule, less that of a rule for each
// value of an input. Where each value has scenarios of its own and all are priced, that is worked out in full. Otherwise
// the values are cut into bands, and a band's rule is chosen on some scenarios and priced on others, since a rule always
// looks good where it was chosen. The estimate is then a saving that can be had, and errs on the low side.
import { Contest, sumOf, type Terms } from './contest.js';
import type { Regrets, Steps } from './regrets.js';
import type { Levels, Rule } from './rule-space.js';
import type { Search } from './search.js';
import type { InputWorth, Member, Range } from './types.js';

const MOST_BANDS = 16;
/** An input with more values than this is cut into bands, unless the scenarios form a grid. */
const MOST_VALUES = 32;
/** On a sample, a band's rule leaves its first guess only for a gain of this many standard errors. */
const CAUTION = 1.5;
/** An input moves the scenarios' own levels if it explains more of them than chance would, by this many standard errors. */
const SIGNIFICANT = 3;
/** Each half of a whole sweep prices the other's rules on this many. With more than that, the first guesses are good enough. */
const MOST_CROSSED = 400;
const Z_95 = 1.96;

/** Rules are guessed from the own rules of `known`, improved on `searched`, and priced on `priced`. */
export interface Fold {
  known: Member[];
  searched: Member[];
  priced: Member[];
}

export interface Weighing {
  regrets: Regrets;
  search: Search;
  /** The rule with the least mean regret, and the levels that it was rounded from. */
  best: Rule;
  centre: Levels;
  /** All that were read, in an order of which every first part is a fair sample. */
  members: Member[];
  /** Undefined where `members` are the whole sweep. */
  sample?: Fold;
  /** New prices for the searches of one input. */
  budget: number;
  termsFor(members: Member[]): Terms;
}

/** Undefined for an input whose values have no order, and are too many to take one by one. */
export function* worthOf(key: string, weighing: Weighing): Steps<InputWorth | undefined> {
  const { members, sample } = weighing;
  const values = new Set(members.map(({ inputs }) => inputs[key]));
  const isText = [...values].some((value) => typeof value === 'string');
  const isListed = values.size <= Math.min(MOST_VALUES, members.length / 2) || (!sample && isGrid(members));
  if (isText && !isListed) return undefined;
  const isExact = isListed && !sample;
  const bands = Math.max(2, Math.min(MOST_BANDS, Math.round(Math.cbrt(members.length))));
  const groups = groupsOf(key, members, isExact || isText || values.size <= bands ? undefined : bands);
  const costShare = shareExplained(groups, ({ cost }) => cost, !isExact).share;
  if (groups.length < 2) return { key, worth: 0, costShare };
  const savings = isExact ? yield* exactSavings(groups, weighing) : yield* estimatedSavings(groups, weighing);
  const worth = Math.max(0, sumOf(savings) / savings.length);
  return { key, worth, ...(!isExact && { interval: intervalOf(savings) }), costShare };
}

/** Regret is far from normal, so this is rough for a small sample. */
export function intervalOf(values: number[]): Range {
  const mean = sumOf(values) / values.length;
  const variance = sumOf(values.map((value) => (value - mean) ** 2)) / Math.max(1, values.length - 1);
  const half = Z_95 * Math.sqrt(variance / values.length);
  return { lower: Math.max(0, mean - half), upper: Math.max(0, mean + half) };
}

function* exactSavings(groups: Member[][], weighing: Weighing): Steps<number[]> {
  const { regrets, search, best, members, budget, termsFor } = weighing;
  const savings: number[][] = [];
  for (const group of groups) {
    const contest = new Contest(regrets, group, best, termsFor(group));
    yield* search.improve(contest, regrets.space.meanLevels(group), [], {
      budget: (budget * group.length) / members.length,
    });
    savings.push(yield* savingsOf(contest.best, group, weighing));
  }
  return savings.flat();
}

function* estimatedSavings(groups: Member[][], weighing: Weighing): Steps<number[]> {
  const { regrets, search, best, centre, members, sample } = weighing;
  const { space } = regrets;
  const halves = [0, 1].map((half) => members.filter((_, at) => at % 2 === half));
  const crossed = halves.map((known, at) => ({
    known,
    searched: known,
    priced: halves[1 - at].slice(0, MOST_CROSSED),
  }));
  const folds = sample ? [sample] : crossed;
  const budget = sample || members.length <= 2 * MOST_CROSSED ? weighing.budget : 0;
  const leads = Array.from({ length: space.layers }, (_, layer) => layer * space.rows)
    .flatMap((first) => [first, first + Math.min(3, space.rows - 1)])
    .map((at) => shareExplained(groups, (member) => space.levelsOf(member)[at], true));
  const movesRule = leads.some(({ isSignificant }) => isSignificant);
  const mean = space.meanLevels(members);
  const savings: number[][] = [];
  for (const fold of folds) {
    const isIn = groups.map((group) => new Set(group));
    for (const group of isIn) {
      const [known, searched, priced] = [fold.known, fold.searched, fold.priced].map((all) =>
        all.filter((member) => group.has(member)),
      );
      // The best rule leans away from the mean levels because of what is unknown, so it leans less once more is known.
      const lean = (level: number, at: number): number => level + (centre[at] - mean[at]) * (1 - leads[0].share);
      const guess = movesRule && known.length > 0 ? space.meanLevels(known).map(lean) : undefined;
      let rule = guess ? space.ruleAt(guess) : best;
      if (budget > 0 && searched.length > 1) {
        const contest = new Contest(regrets, searched, rule, { ...weighing.termsFor(searched), caution: CAUTION });
        yield* search.improve(contest, guess ?? centre, [best], { budget: budget / (folds.length * groups.length) });
        rule = contest.best;
      }
      savings.push(yield* savingsOf(rule, priced, weighing));
    }
  }
  return savings.flat();
}

/** Where a band's rule has no cost in some scenario, a planner would keep to the one rule for all. */
function* savingsOf(rule: Rule, members: Member[], { regrets, best }: Weighing): Steps<number[]> {
  const before = yield* regrets.over(best, members);
  const savings = (yield* regrets.over(rule, members)).map(({ regret }, at) => before[at].regret - regret);
  return savings.every(Number.isFinite) ? savings : savings.fill(0);
}

/** Whether the scenarios are every combination of their inputs' values, or nearly: some may have failed. */
function isGrid(members: Member[]): boolean {
  const sizes = Object.keys(members[0].inputs).map((key) => new Set(members.map(({ inputs }) => inputs[key])).size);
  return sizes.reduce((product, size) => product * size, 1) <= 2 * members.length;
}

/** By value, or in bands of about equal size that keep equal values together. An empty cell, as of a cap, is the greatest. */
function groupsOf(key: string, members: Member[], bands?: number): Member[][] {
  const placeOf = new Map<unknown, unknown>();
  if (bands) {
    const rising = members.map(({ inputs }) => (inputs[key] ?? Number.MAX_VALUE) as number).sort((a, b) => a - b);
    for (const [at, value] of rising.entries()) {
      if (!placeOf.has(value)) placeOf.set(value, Math.floor((at * bands) / rising.length));
    }
  }
  const groups = new Map<unknown, Member[]>();
  for (const member of members) {
    const place = bands ? placeOf.get(member.inputs[key] ?? Number.MAX_VALUE) : member.inputs[key];
    if (!groups.get(place)?.push(member)) groups.set(place, [member]);
  }
  return [...groups.values()];
}

/** The share of a figure's variance that lies between the groups. For a random sample, less what chance would put there. */
function shareExplained(
  groups: Member[][],
  figureOf: (member: Member) => number,
  isRandom: boolean,
): { share: number; isSignificant: boolean } {
  const figures = groups.map((group) => group.map(figureOf));
  const all = figures.flat();
  const mean = sumOf(all) / all.length;
  const total = sumOf(all.map((figure) => (figure - mean) ** 2));
  if (total <= 1e-18 * all.length * mean ** 2) return { share: 0, isSignificant: false };
  const between = sumOf(figures.map((group) => group.length * (sumOf(group) / group.length - mean) ** 2));
  const freedom = groups.length - 1;
  const noise = isRandom ? (total - between) / Math.max(1, all.length - groups.length) : 0;
  return {
    share: Math.max(0, (between - freedom * noise) / total),
    isSignificant: between > noise * (freedom + SIGNIFICANT * Math.sqrt(2 * freedom)),
  };
}
