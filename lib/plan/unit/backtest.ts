// Replays a unit's real orders under our policy and under its rivals. At each origin all of them are made again from
// what was known then, and go on with the stock and the open orders that they have.
import { daysPerStep } from '../../demand/steps.js';
import { hash } from '../../math/hashing.js';
import type { Member, PlannedRule, StoredRule } from '../../policy/method.js';
import { minMaxPolicy } from '../../policy/min-max.js';
import { textbookRules } from '../../policy/textbook.js';
import { type Accounts, addAccounts, costOf, emptyAccounts, type Trace } from '../../replay/accounts.js';
import type { Levels, Policy, State } from '../../replay/policy.js';
import { type Course, fullStore, replay } from '../../replay/replay.js';
import type { Item } from '../../supply/item.js';
import { StockrateError } from '../../vocabulary/errors.js';
import { demandOf, type ItemFacts, type PlanSetting, periodSteps } from '../facts.js';
import type { Figures, ItemBacktest } from '../types.js';
import { overloadedOpening } from './opening.js';
import { isStocked, memberOf, policyFor, rulesFor, type Supposing } from './stocked.js';

/** An item of a unit, with its forecast at the first origin. */
export interface Entrant {
  member: Member;
  facts: ItemFacts;
  today?: Levels;
}

/** What an item cost in each period, by the policy's name. */
export type PeriodCosts = Record<string, number[]>;

interface Played {
  /** The levels that it began with. */
  levels: Levels;
  accounts: Accounts;
  costs: number[];
}

type Trial = Required<ItemFacts>['trial'];

/** A service step has no replay. */
export function canReplay({ supply }: Item): boolean {
  return supply.kind !== 'own-line' || supply.plant.shipFromStock === true;
}

/** `first` are the rules of the first origin. Undefined where there is no back-test. */
export function backtestOf(
  entrants: readonly Entrant[],
  first: PlannedRule[],
  setting: PlanSetting,
  supposing?: Supposing,
): { backtest: ItemBacktest; record: { rules: StoredRule[]; costs: PeriodCosts } }[] | undefined {
  const items = entrants.map(({ member }) => member.item);
  if (!setting.laterDates || items.length === 0 || !items.every(canReplay)) return undefined;
  const plans = [{ members: entrants.map(({ member }) => member), rules: first }];
  for (let origin = 1; origin < setting.origins.length; origin++) {
    const members = membersAt(entrants, setting, origin, supposing);
    try {
      plans.push({ members, rules: rulesFor(members) });
    } catch (error) {
      // A planner whose new plan fails keeps the rules in use.
      if (!(error instanceof StockrateError)) throw error;
      plans.push(plans[origin - 1]);
    }
  }
  const momentsAt = (origin: number): Trial['moments'] =>
    entrants.map(({ facts }) => (facts.trial as Trial).moments[origin]);
  const textbook = (origin: number): Levels[] => textbookRules(items, momentsAt(origin), daysPerStep(setting));
  const withLevels = (origin: number, levels: Levels[]): Policy =>
    minMaxPolicy(
      items,
      levels,
      momentsAt(origin).map(({ mean }) => mean),
    );
  const policies: Record<string, (origin: number) => Policy> = {
    achieved: (origin) => policyFor(plans[origin].members, plans[origin].rules),
    textbook: (origin) => withLevels(origin, textbook(origin)),
    // On a line, an item with no rule today still takes its turn, under the textbook's.
    ...(entrants.some(({ today }) => today) && {
      today: (origin) =>
        withLevels(
          origin,
          textbook(origin).map((levels, at) => entrants[at].today ?? levels),
        ),
    }),
  };
  const course = courseOf(entrants, setting);
  const opening = overloadedOpening(plans[0].members, () => policies.achieved(0));
  const played = Object.entries(policies).map(
    ([name, policyAt]) => [name, play(course, policyAt, setting, opening)] as const,
  );

  return entrants.map(({ member: { item }, today }, at) => {
    const own = Object.fromEntries(
      played.flatMap(([name, all]) => (name === 'today' && !today ? [] : [[name, all[at]]])),
    );
    const rival = ({ levels: { min, max }, accounts }: Played): Figures & Levels => ({
      min,
      max,
      ...figuresOf(item, accounts),
    });
    const { accounts } = own.achieved;
    return {
      backtest: {
        demand: accounts.demand,
        ...(item.minFillRate !== undefined && { target: item.minFillRate }),
        promised: meanPromise(
          plans.map(({ members, rules }) => (isStocked(members[at]) ? rules[at] : undefined)),
          setting,
        ),
        achieved: { ...figuresOf(item, accounts), stockouts: accounts.stockouts },
        textbook: rival(own.textbook),
        ...(today && { today: rival(own.today) }),
      },
      record: {
        rules: plans.map(({ rules }) => ({ min: rules[at].min, max: rules[at].max, settings: rules[at].settings })),
        costs: Object.fromEntries(Object.entries(own).map(([name, { costs }]) => [name, costs.map(short)])),
      },
    };
  });
}

/** The path of one item's stock in a back-test, under the rules that were made for each origin. */
export function traceOf(
  entrants: readonly Entrant[],
  rules: StoredRule[][],
  setting: PlanSetting,
  at: number,
  supposing?: Supposing,
): Trace {
  const trace: Trace = { time: [], stock: [], stockouts: [] };
  const course = { ...courseOf(entrants, setting), traces: entrants.map((_, k) => (k === at ? trace : undefined)) };
  const policyAt = (origin: number): Policy =>
    policyFor(
      membersAt(entrants, setting, origin, supposing),
      rules.map((own) => own[origin]),
    );
  play(
    course,
    policyAt,
    setting,
    overloadedOpening(
      entrants.map(({ member }) => member),
      () => policyAt(0),
    ),
  );
  return trace;
}

function membersAt(
  entrants: readonly Entrant[],
  setting: PlanSetting,
  origin: number,
  supposing?: Supposing,
): Member[] {
  return entrants.map(({ member, facts }) => memberOf(member.item, facts, setting, supposing, origin));
}

function courseOf(entrants: readonly Entrant[], setting: PlanSetting): Course {
  const items = entrants.map(({ member }) => member.item);
  const seed = [...items[0].label].reduce((key, letter) => hash(key, letter.codePointAt(0) ?? 0), 0);
  const demand = entrants.map(({ facts }) => demandOf((facts.trial as Trial).orders));
  return { items, demand, stepDays: daysPerStep(setting), seed };
}

/** By default from a full store, with nothing on order. */
function play(course: Course, policyAt: (origin: number) => Policy, setting: PlanSetting, opening?: State): Played[] {
  const { origins, laterDates = [] } = setting;
  const period = periodSteps(setting);
  let policy = policyAt(0);
  let state = opening ?? fullStore(course.items, policy.rules);
  const played = policy.rules.map((levels): Played => ({ levels, accounts: emptyAccounts(), costs: [] }));
  for (const [origin, start] of origins.entries()) {
    if (origin > 0) policy = policyAt(origin);
    const end = origins[origin + 1] ?? laterDates.length;
    while (state.step < end) {
      const number = Math.floor(state.step / period);
      const next = replay(course, policy, state, Math.min(end, (number + 1) * period), start);
      state = next.state;
      for (const [at, { accounts, costs }] of played.entries()) {
        addAccounts(accounts, next.accounts[at]);
        costs[number] = (costs[number] ?? 0) + costOf(course.items[at], { ...next.accounts[at], setups: 0 });
      }
    }
  }
  // Which period a set-up falls in is no luck: one that is put off is paid for in the next.
  for (const [at, { accounts, costs }] of played.entries()) {
    const perStep = (course.items[at].setupCost * accounts.setups) / laterDates.length;
    for (const number of costs.keys()) costs[number] += perStep * Math.min(period, laterDates.length - number * period);
  }
  return played;
}

function figuresOf(item: Item, accounts: Accounts): Figures {
  const { demand, short, held, days } = accounts;
  return {
    fillRate: demand > 0 ? 1 - short / demand : null,
    cost: costOf(item, accounts) / days,
    meanStock: held / days,
  };
}

/** Each plan counts for as long as it held. One that did not stock the item promised no fill rate. */
function meanPromise(rules: (PlannedRule | undefined)[], { origins, laterDates = [] }: PlanSetting): Figures {
  const sums = { steps: 0, fillRate: 0, cost: 0, meanStock: 0 };
  for (const [origin, rule] of rules.entries()) {
    if (!rule) continue;
    const share = ((origins[origin + 1] ?? laterDates.length) - origins[origin]) / laterDates.length;
    sums.steps += share;
    for (const name of ['fillRate', 'cost', 'meanStock'] as const) sums[name] += share * rule[name];
  }
  return { fillRate: sums.steps > 0 ? sums.fillRate / sums.steps : null, cost: sums.cost, meanStock: sums.meanStock };
}

function short(value: number): number {
  return Number(value.toPrecision(6));
}
