// From some solved scenarios to the one rule, its regret and the worth of each input.

import { sumOf } from '../../math/sums.js';
import type { Policy } from '../../queue/model/policy.js';
import { modesOf, type Scenario } from '../../queue/model/scenario.js';
import type { Solution } from '../../queue/solver/result.js';
import { solverFor } from '../../queue/solver/solvers.js';
import { type Sizes, spreadOut } from './sample.js';
import { Contest, greatestOf, type Terms } from './search/contest.js';
import { type Priced, type Prices, Regrets, type Steps, suitsDrafts } from './search/regrets.js';
import { type Rule, RuleSpace } from './search/rule-space.js';
import { Search } from './search.js';
import type { Goal, InputWorth, Member, Regret, RobustRule } from './types.js';
import { intervalOf, Worth } from './worth.js';

/** Among so few scenarios, every one's own rule is tried, and none is dropped before it has lost for certain. */
const FEW = 150;
const TERMS: Record<'few' | 'whole' | 'sampled' | 'drafts', Terms> = {
  few: { goal: 'mean', doubt: 1 },
  whole: { goal: 'mean', doubt: 0.05, race: { after: 24, errors: 3 } },
  drafts: { goal: 'mean', doubt: 0.2, negligible: 1e-3, trustsSlopes: true, race: { after: 10, errors: 2 } },
  sampled: { goal: 'mean', race: { after: 10, errors: 1 } },
};
/** New prices for one search of a whole sweep: at least, and for each scenario. */
const WHOLE_BUDGET = { least: 3000, each: 3 };
/** The search for the least worst regret takes many small steps, and gets so many times that. */
const RIDGES = 3;
/** A policy with fewer cells than this is quicker to price, so the budget grows, by at most so many times. */
const USUAL = { cells: 600, mostTimes: 10 };
/** On a sample: new prices for each scenario searched, and for all the inputs together for each scenario priced. */
const SAMPLED_BUDGET = { rule: 6, inputs: 2 };
/** The fewest scenarios on which an input is weighed, by each method, and the prices that a search takes for each. */
const WEIGHED = { guessed: 150, searched: 400, pricesEach: 6 };

export interface Field {
  /** The varied inputs. */
  keys: string[];
  /** Every solved scenario or, with `sizes`, a random sample of them. */
  members: Member[];
  sizes?: Sizes;
  /** With `sizes`: the scenarios at the edges of the sweep. */
  edges: Member[];
  base?: Pick<Solution, 'scenario' | 'policy'>;
  maxWork?: number;
}

/** The figures of the answer, and the two rules in the solver's form. It is plain data. */
export interface Choice extends Pick<RobustRule, 'policy' | 'regret' | 'base' | 'inputs'> {
  policies: Policy[];
}

/** About how many prices `choose` asks for, at most. */
export function expectedPrices({ keys, members, sizes }: Field): number {
  if (sizes) return SAMPLED_BUDGET.rule * sizes.searched + (2 + SAMPLED_BUDGET.inputs) * sizes.priced;
  return 2 * members.length + (1 + keys.length) * wholeBudget(members);
}

export function* choose(field: Field, goal: Goal, prices: Prices): Steps<Choice> {
  const { keys, sizes, edges } = field;
  const space = new RuleSpace(referenceOf(field), [...field.members, ...edges]);
  const regrets = new Regrets(space, prices, field.maxWork);
  const search = new Search(regrets);
  const drafts = suitsDrafts(space, [...field.members, ...edges]) ? regrets.inDrafts() : undefined;
  const rough = { regrets: drafts ?? regrets, search: drafts ? new Search(drafts) : search };
  const levelOf = (member: Member): number => space.levelsOf(member)[0] ?? 0;
  const members = spreadOut(field.members.toSorted((a, b) => levelOf(a) - levelOf(b) || a.cost - b.cost));
  const searched = sizes ? members.slice(0, sizes.searched) : members;
  const priced = sizes ? members.slice(sizes.searched, sizes.searched + sizes.priced) : members;
  const budget = sizes ? SAMPLED_BUDGET.rule * sizes.searched : wholeBudget(members);
  const effort = { budget, triesAll: !sizes && members.length <= FEW };
  const termsFor = ({ length }: Member[]): Terms => (sizes ? TERMS.sampled : length > FEW ? TERMS.whole : TERMS.few);
  const base = field.base && space.ruleOf(field.base.policy);
  const rivals = base ? [base] : [];

  let centre = space.meanLevels(members);
  let leastMean = space.ruleAt(centre);
  // Most of the way is found for little: in drafts, or else on a few scenarios.
  if (drafts || searched.length > 2 * FEW) {
    const [some, terms] = drafts ? [searched, TERMS.drafts] : [searched.slice(0, FEW), TERMS.sampled];
    const contest = new Contest(rough.regrets, some, leastMean, { ...terms, guards: edges });
    centre = yield* rough.search.improve(contest, centre, rivals, { budget: drafts ? budget : budget / 3 });
    yield* rough.search.tidy(contest);
    leastMean = contest.best;
  }
  if (!drafts || effort.triesAll) {
    const contest = new Contest(regrets, searched, leastMean, { ...termsFor(searched), guards: edges });
    centre = yield* search.improve(contest, centre, rivals, drafts ? { ...effort, budget: 0 } : effort);
    yield* search.tidy(contest);
    leastMean = contest.best;
  }
  let rule = leastMean;
  if (goal === 'worst') {
    const judged = [...new Set([...edges, ...searched])];
    const own = judged.map((member) => space.levelsOf(member));
    const midway = centre.map((_, at) => midRange(own.map((levels) => levels[at])));
    // A ridge can hold one search, so a second sets out from elsewhere.
    for (const from of sizes ? [centre] : [midway, centre]) {
      const contest = new Contest(regrets, judged, space.ruleAt(from), { goal });
      yield* search.improve(contest, from, rivals, { budget: sizes ? budget : RIDGES * budget, triesAll: !sizes });
      yield* contest.challenge(rule);
      yield* search.tidy(contest);
      rule = contest.best;
    }
  }

  const regretOf = function* (chosen: Rule): Steps<Regret> {
    const [inSample, atEdges] = [yield* regrets.over(chosen, priced), yield* regrets.over(chosen, edges)];
    return summaryOf([...priced, ...edges], [...inSample, ...atEdges], priced.length, sizes !== undefined);
  };
  let regret = yield* regretOf(rule);
  const baseRegret = base && (yield* regretOf(base));
  // A rule that a planner already has is not given up for one that does no better on scenarios that neither has seen.
  if (base && baseRegret && (baseRegret[goal] ?? Number.NaN) <= (regret[goal] ?? Number.POSITIVE_INFINITY)) {
    [rule, regret] = [base, baseRegret];
  }

  const inputs: InputWorth[] = [];
  const allowance = sizes ? (SAMPLED_BUDGET.inputs * sizes.priced) / keys.length : wholeBudget(members, 0);
  const canSearch = !sizes || allowance >= WEIGHED.searched * WEIGHED.pricesEach;
  const worth = new Worth({
    // A saving is a difference of two prices, so nearly all that a draft leaves out cancels.
    regrets: effort.triesAll ? regrets : rough.regrets,
    rough,
    centre,
    members,
    termsFor: drafts ? () => TERMS.drafts : termsFor,
    isWhole: !sizes,
    best: goal === 'mean' ? rule : leastMean,
    weighed: priced.slice(0, canSearch ? allowance / WEIGHED.pricesEach : Math.max(WEIGHED.guessed, allowance)),
    budget: { exact: budget, estimated: canSearch ? allowance : 0 },
  });
  for (const key of regret.mean === null ? [] : keys) {
    const found = yield* worth.of(key);
    if (found) inputs.push(found);
  }
  return {
    policy: space.tablesOf(rule),
    regret,
    base: base && baseRegret ? { regret: baseRegret, policy: space.tablesOf(base), isBest: rule === base } : null,
    inputs: inputs.sort((a, b) => b.worth - a.worth),
    policies: [rule, ...rivals].map(({ policy }) => policy),
  };
}

function midRange(values: number[]): number {
  return (greatestOf(values) - greatestOf(values.map((value) => -value))) / 2;
}

function wholeBudget(members: Member[], each = WHOLE_BUDGET.each): number {
  const cells =
    sumOf(members.map(({ policy, scenario }) => policy.choice.length * solverFor(scenario, {}).cellWork)) /
    members.length;
  const times = Math.max(1, Math.min(USUAL.mostTimes, USUAL.cells / cells));
  return Math.round(times * Math.max(WHOLE_BUDGET.least, each * members.length));
}

/** The scenario in whose rates the rule is given: the base, unless its rules have another form than those of the sweep. */
export function referenceOf({ base, members }: Field): Scenario {
  const formOf = (scenario: Scenario): string => `${Boolean(scenario.shipFromStock)} ${modesOf(scenario).length}`;
  const form = base && formOf(base.scenario);
  return base && members.some(({ scenario }) => formOf(scenario) === form) ? base.scenario : members[0].scenario;
}

/** The first `drawn` scenarios stand for the sweep. The rest count only towards the worst. */
function summaryOf(members: Member[], prices: Priced[], drawn: number, isSampled: boolean): Regret {
  const worstAt = prices.reduce((found, { regret }, at) => (regret > prices[found].regret ? at : found), 0);
  const worst = prices[worstAt].regret;
  const { index, label, inputs } = members[worstAt];
  const sample = prices.slice(0, drawn);
  const regrets = sample.map(({ regret }) => regret);
  const missing = sample.filter(({ fault }) => fault === 'misses-target').length;
  const hasCost = Number.isFinite(worst);
  return {
    mean: hasCost ? sumOf(regrets) / drawn : null,
    worst: hasCost ? worst : null,
    ...(hasCost && isSampled && { interval: intervalOf(regrets) }),
    worstCase: worst > 0 ? { index, label, inputs } : null,
    unstable: prices.filter(({ fault }) => fault === 'unstable').length,
    ...(members.some(({ scenario }) => scenario.minFillRate !== undefined) && { missesTarget: missing / drawn }),
  };
}
