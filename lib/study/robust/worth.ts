// The expected value of partial perfect information: the mean regret of the one best rule, less that of a rule for each
// value of an input. Where each value has scenarios of its own and all are priced, that is worked out in full. Otherwise
// the values are cut into bands, and the saving is estimated in one of two ways:
//
// - Each band's rule is searched for. A rule looks too good where it was chosen, so what the same search saves on bands
//   drawn at random is taken off.
// - Where that would take too long, a band's rule is guessed from its scenarios' own rules, and priced on others. That
//   is a saving that can be had, so it errs on the low side.

import { hash, permutation } from '../../math/hashing.js';
import { meanOf, sumOf } from '../../math/sums.js';
import { groupsOf, isGrid, shareExplained } from './groups.js';
import { Contest, type Terms } from './search/contest.js';
import type { Regrets, Steps } from './search/regrets.js';
import type { Levels, Rule } from './search/rule-space.js';
import type { Search } from './search.js';
import type { InputWorth, Member, Range } from './types.js';

const MOST_BANDS = 16;
/** An input with more values than this is cut into bands, unless the scenarios form a grid. */
const MOST_VALUES = 32;
/** An input moves the scenarios' own levels if it explains more of them than chance would, by this many standard errors. */
const SIGNIFICANT = 2.5;
/** Besides the first row of each layer, this one shows whether the levels rise with the queue at another pace. */
const LATER_ROW = 3;
const Z_95 = 1.96;

export interface Weighing {
  regrets: Regrets;
  /** What each band's rule is searched for with. Its saving is then priced by `regrets`. */
  rough: { regrets: Regrets; search: Search };
  /** The rule with the least mean regret, and the levels that it was rounded from. */
  best: Rule;
  centre: Levels;
  /** All that were read, and whether that is the whole sweep. */
  members: Member[];
  isWhole: boolean;
  /** The fair sample of them on which a saving is estimated. */
  weighed: Member[];
  /** New prices for the searches of one input. With none for an estimate, its rules are guessed. */
  budget: { exact: number; estimated: number };
  termsFor(members: Member[]): Terms;
}

export class Worth {
  readonly #weighing: Weighing;
  /** The mean saving on random bands, by their number. */
  readonly #byChance = new Map<number, number>();

  constructor(weighing: Weighing) {
    this.#weighing = weighing;
  }

  /** Undefined for an input whose values have no order, and are too many to take one by one. */
  *of(key: string): Steps<InputWorth | undefined> {
    const { regrets, best, members, isWhole, weighed, budget } = this.#weighing;
    const values = new Set(members.map(({ inputs }) => inputs[key]));
    const isText = [...values].some((value) => typeof value === 'string');
    const isListed = values.size <= Math.min(MOST_VALUES, members.length / 2) || (isWhole && isGrid(members));
    if (isText && !isListed) return undefined;
    const isExact = isListed && isWhole;
    const bands = Math.max(
      2,
      Math.min(MOST_BANDS, Math.round(Math.cbrt((budget.estimated > 0 ? weighed : members).length))),
    );
    const groups = groupsOf(key, members, isExact || isText || values.size <= bands ? undefined : bands);
    const costShare = shareExplained(groups, ({ cost }) => cost, !isExact).share;
    if (groups.length < 2) return { key, worth: 0, costShare };
    if (isExact) return { key, worth: Math.max(0, meanOf(yield* this.#searched(groups, budget.exact))), costShare };

    const { space } = regrets;
    const moved = Array.from({ length: space.layers }, (_, layer) => layer * space.rows)
      .flatMap((first) => [first, first + Math.min(LATER_ROW, space.rows - 1)])
      .map((at) => shareExplained(groups, (member) => space.levelsOf(member)[at], true));
    const regret = meanOf((yield* regrets.over(best, weighed)).map((priced) => priced.regret));
    if (moved.every(({ share, error }) => share <= SIGNIFICANT * error)) {
      // Regret grows about as the square of a level's error, so an input can save its share of the levels' variance.
      const upper = regret * Math.max(0, ...moved.map(({ share, error }) => share + Z_95 * error));
      return { key, worth: 0, interval: { lower: 0, upper }, costShare };
    }
    const savings =
      budget.estimated > 0 ? yield* this.#searchedFairly(groups, regret) : yield* this.#guessed(groups, moved[0].share);
    return { key, worth: Math.max(0, meanOf(savings)), interval: intervalOf(savings), costShare };
  }

  *#searched(groups: Member[][], budget = this.#weighing.budget.estimated): Steps<number[]> {
    const { rough, best, termsFor } = this.#weighing;
    const { regrets, search } = rough;
    const each = budget / sumOf(groups.map(({ length }) => length));
    const savings: number[][] = [];
    for (const group of groups.filter(({ length }) => length > 0)) {
      const contest = new Contest(regrets, group, best, termsFor(group));
      yield* search.improve(contest, regrets.space.meanLevels(group), [], { budget: each * group.length });
      savings.push(yield* this.#savingsOf(contest.best, group));
    }
    return savings.flat();
  }

  *#searchedFairly(groups: Member[][], regret: number): Steps<number[]> {
    const { weighed } = this.#weighing;
    const isWeighed = new Set(weighed);
    const savings = yield* this.#searched(groups.map((group) => group.filter((member) => isWeighed.has(member))));
    const placeOf = permutation(weighed.length, hash(0, 1));
    const random = groups.map((_, band) => weighed.filter((_, at) => placeOf(at) % groups.length === band));
    const byChance = this.#byChance.get(groups.length) ?? meanOf(yield* this.#searched(random));
    this.#byChance.set(groups.length, byChance);
    // Chance has less to work with where the input has taken most of the regret away.
    const flattery = (byChance * (regret - meanOf(savings))) / (regret - byChance || 1);
    return savings.map((saving) => saving - flattery);
  }

  /** `known` is the share of the own levels' variance that the input explains. */
  *#guessed(groups: Member[][], known: number): Steps<number[]> {
    const { regrets, centre, members, weighed } = this.#weighing;
    const { space } = regrets;
    const isWeighed = new Set(weighed);
    const mean = space.meanLevels(members);
    // The best rule leans away from the mean levels because of what is unknown, so it leans less once more is known.
    const lean = (level: number, at: number): number => level + (centre[at] - mean[at]) * (1 - known);
    const savings: number[][] = [];
    for (const group of groups) {
      const [priced, others] = [true, false].map((wanted) =>
        group.filter((member) => isWeighed.has(member) === wanted),
      );
      const rule = space.ruleAt(others.length > 0 ? space.meanLevels(others).map(lean) : centre);
      savings.push(yield* this.#savingsOf(rule, priced));
    }
    return savings.flat();
  }

  /** Where a band's rule has no cost in some scenario, a planner would keep to the one rule for all. */
  *#savingsOf(rule: Rule, members: Member[]): Steps<number[]> {
    const { regrets, best } = this.#weighing;
    const before = yield* regrets.over(best, members);
    const savings = (yield* regrets.over(rule, members)).map(({ regret }, at) => before[at].regret - regret);
    return savings.every(Number.isFinite) ? savings : savings.fill(0);
  }
}

/** Regret is far from normal, so this is rough for a small sample. */
export function intervalOf(values: number[]): Range {
  const mean = meanOf(values);
  const variance = sumOf(values.map((value) => (value - mean) ** 2)) / Math.max(1, values.length - 1);
  const half = Z_95 * Math.sqrt(variance / values.length);
  return { lower: Math.max(0, mean - half), upper: Math.max(0, mean + half) };
}
