// The search for one rule. It slides the mean of the scenarios' own levels up and down, then moves parts of the rule one
// level at a time, where the slopes point if it has any, then tries each scenario's own rule, and goes on from any that wins.
import { sumOf } from '../../math/sums.js';
import type { Contest } from './search/contest.js';
import type { Regrets, Steps } from './search/regrets.js';
import type { Levels, Rule, RuleSpace } from './search/rule-space.js';
import type { Goal } from './types.js';

/** Rows round at different points, so a slide by part of a level moves some of them. */
const FINEST_SLIDE = 0.25;

/** So many of the most used levels are moved in every combination, each by up to `radius`. */
interface Neighbourhood {
  levels: number;
  radius: number;
}

/** The worst regret has ridges, where two scenarios pull opposite ways and no single move helps both. */
const NEIGHBOURHOODS: Record<Goal, Neighbourhood[]> = {
  mean: [{ levels: 4, radius: 1 }],
  worst: [
    { levels: 6, radius: 1 },
    { levels: 3, radius: 4 },
    { levels: 4, radius: 2 },
  ],
};

/** How far each level moves in one step. */
type Move = number[];

export interface Effort {
  /** The search stops once it has asked for this many new prices. */
  budget: number;
  /** Whether each scenario's own rule is tried even so. */
  triesAll?: boolean;
}

export class Search {
  readonly #space: RuleSpace;
  readonly #regrets: Regrets;
  readonly #slides: Move[];
  readonly #nudges: Move[];

  constructor(regrets: Regrets) {
    const { space } = regrets;
    this.#space = space;
    this.#regrets = regrets;
    const { rows, layers, blocks } = space;
    const each = Array.from({ length: layers }, (_, layer) => [layer]);
    const layerSets = layers > 1 ? [each.flat(), ...each] : each;
    this.#slides = layerSets.map((set) => this.#move(set, 0, rows));
    this.#nudges = blocks.flatMap((from, at) => {
      const to = blocks[at + 1] ?? rows;
      const spans = [[from, rows], ...(to < rows ? [[from, to]] : [])];
      return spans.flatMap(([first, end]) => layerSets.map((set) => this.#move(set, first, end)));
    });
  }

  /** Leaves the best rule found in the contest. Returns levels that round to it, and lie as near as may be to the best slide. */
  *improve(contest: Contest, from: Levels, rivals: Rule[], { budget, triesAll }: Effort): Steps<Levels> {
    const end = this.#regrets.spent + budget;
    const hasTime = (): boolean => this.#regrets.spent < end;
    const centre = yield* this.#slide(contest, from, hasTime);
    for (const rival of rivals) yield* contest.challenge(rival);
    yield* this.#nudge(contest, hasTime);
    const before = contest.best;
    for (const member of (hasTime() && !contest.terms.trustsSlopes) || triesAll ? this.#nearestFirst(contest) : []) {
      if (triesAll) yield* contest.challenge(this.#space.ruleOf(member.policy));
      else if (hasTime()) yield* contest.challengeNearby(this.#space.ruleOf(member.policy));
    }
    if (contest.best !== before) yield* this.#nudge(contest, hasTime);
    return contest.best.levels.map((level, at) => Math.max(level - 0.49, Math.min(level + 0.49, centre[at])));
  }

  /** Rows that are hardly ever reached can end up anywhere. A planner expects no level to fall as the queue grows. */
  *tidy(contest: Contest): Steps<void> {
    const levels = [...contest.best.levels];
    for (let at = 0; at < levels.length; at++) {
      if (at % this.#space.rows > 0) levels[at] = Math.max(levels[at], levels[at - 1]);
    }
    yield* contest.prefer(this.#space.ruleAt(levels));
  }

  *#slide(contest: Contest, from: Levels, hasTime: () => boolean): Steps<Levels> {
    const space = this.#space;
    if (!hasTime() || space.layers === 0) return from;
    yield* contest.challenge(space.ruleAt(from));
    const spread = sumOf(contest.members.map((member) => Math.abs(space.levelsOf(member)[0] - from[0])));
    const isSteered = space.hasSlopes && contest.terms.goal === 'mean';
    const finest = isSteered || space.rows === 1 ? 1 : FINEST_SLIDE;
    let centre = from;
    for (
      let stride = 2 ** Math.floor(Math.log2(spread / contest.members.length / 2 + 1));
      stride >= finest;
      stride /= 2
    ) {
      for (let last: Levels | undefined; last !== centre; ) {
        last = centre;
        for (const move of this.#slides) centre = yield* this.#along(contest, centre, move, stride, hasTime);
      }
    }
    return centre;
  }

  *#nudge(contest: Contest, hasTime: () => boolean): Steps<void> {
    for (let last: Rule | undefined; last !== contest.best && hasTime(); ) {
      last = contest.best;
      const improved = yield* contest.improved();
      if (improved && (yield* contest.challenge(improved))) continue;
      for (const move of this.#nudges) yield* this.#along(contest, contest.best.levels, move, 1, hasTime);
      for (const around of contest.terms.race ? [] : NEIGHBOURHOODS[contest.terms.goal]) {
        for (const move of last === contest.best && hasTime() ? this.#combinations(around) : []) {
          if (hasTime()) yield* contest.challengeNearby(this.#space.ruleAt(moved(last.levels, move, 1)));
        }
      }
    }
  }

  /** Goes one way or the other, in growing steps, for as long as that wins. */
  *#along(contest: Contest, from: Levels, move: Move, stride: number, hasTime: () => boolean): Steps<Levels> {
    let levels = from;
    const attempt = (step: number): Steps<boolean> => {
      const rule = this.#space.ruleAt(moved(levels, move, step));
      return this.#slides.includes(move) && !contest.terms.trustsSlopes
        ? contest.challenge(rule)
        : contest.challengeNearby(rule);
    };
    for (let step of [stride, -stride]) {
      for (; hasTime() && (yield* attempt(step)); step *= 2) {
        levels = moved(levels, move, step);
      }
      if (levels !== from) break;
    }
    return levels;
  }

  /** Every way to move each layer of the first rows, the smallest first. The last of those rows takes the rest with it. */
  #combinations({ levels, radius }: Neighbourhood): Move[] {
    const { rows, layers } = this.#space;
    const lead = Math.min(rows, Math.ceil(levels / layers));
    const steps = Array.from({ length: 2 * radius + 1 }, (_, at) => at - radius);
    let moves = [{ move: this.#move([], 0, 0), size: 0 }];
    for (let at = 0; at < Math.min(levels, lead * layers); at++) {
      const row = Math.floor(at / layers);
      const part = this.#move([at % layers], row, row === lead - 1 ? rows : row + 1);
      moves = moves.flatMap(({ move, size }) =>
        steps.map((step) => ({ move: moved(move, part, step), size: size + step ** 2 })),
      );
    }
    return moves.sort((a, b) => a.size - b.size).map(({ move }) => move);
  }

  #nearestFirst({ members, best }: Contest): Contest['members'] {
    const { rows } = this.#space;
    const distanceOf = (levels: Levels): number =>
      sumOf(levels.map((level, at) => Math.abs(level - best.levels[at]) / 2 ** (at % rows)));
    return members
      .map((member) => ({ member, distance: distanceOf(this.#space.levelsOf(member)) }))
      .sort((a, b) => a.distance - b.distance)
      .map(({ member }) => member);
  }

  #move(layers: number[], from: number, to: number): Move {
    const { rows } = this.#space;
    const move = new Array<number>(this.#space.layers * rows).fill(0);
    for (const layer of layers) move.fill(1, layer * rows + from, layer * rows + to);
    return move;
  }
}

function moved(levels: Levels, move: Move, step: number): number[] {
  return levels.map((level, at) => level + step * move[at]);
}
