// Items flow into stock from `min` until `max`, so the rule is the whole policy.

import { extended } from '../../math/extended.js';
import { normalProbability } from '../../math/normal.js';
import { demandRateOf, hasSetups, modesOf, type Scenario } from '../../queue/model/scenario.js';
import { type ItemState, positionOf } from '../../replay/policy.js';
import { type OwnLine, orderable, runTime, stepsIn, termsOf } from '../../supply/supply.js';
import { notesFrom, type Warning } from '../../vocabulary/errors.js';
import { formatNumber, formatPercent } from '../../wording/numbers.js';
import type { CycleRule } from '../cycles/cheapest-rule.js';
import { hasCycles } from '../cycles/rule-table.js';
import { lotScaleOf } from '../lots.js';
import type { Member, Method, PlannedRule, StoredRule } from '../method.js';
import { roomFor, timely, underWay } from '../open-orders.js';
import { cheapestLevels, pricedLevels } from './rule.js';
import { HIGHEST_LOAD, loadOf, outlooksOf, scenarioOf } from './scenario.js';

const NOTABLE_CHANCE = 0.1;

export const OWN_LINE: Method<OwnLine> = {
  plan: (members) =>
    members.map((member) => {
      const [scenario, { drift }] = [scenarioOf(member), member.forecast.orders()];
      const outlooks = outlooksOf(scenario, drift);
      // The lot follows the season ahead, steered by what a set-up is taken to cost.
      const { item, forecast } = member;
      const isSeasonal = forecast.season && hasCycles(scenario);
      const waived = isSeasonal
        ? item.setupCost * (1 - lotScaleOf(item, forecast, 0, forecast.rate * forecast.stepDays) ** 2)
        : 0;
      const steered = waived === 0 ? scenario : { ...scenario, setupCost: item.setupCost - waived };
      const found = cheapestLevels(steered, outlooks, {
        shortagePrice: member.shortagePrice,
        isLearnt: forecast.isLearnt,
      });
      const rule = { ...found, cost: found.cost + waived * found.setupRate };
      return extended(planned(rule), { notes: notesOn(scenario, drift, rule) });
    }),

  price: (members, levels, like) =>
    members.map((member, at) => {
      const scenario = scenarioOf(member);
      const outlooks = outlooksOf(scenario, member.forecast.orders().drift);
      return planned(pricedLevels(scenario, outlooks, levels[at], like[at].settings?.pack ?? 1));
    }),

  policy(members, rules) {
    const levels = rules.map(({ min, max, settings }) => ({ min, max, rate: settings?.rate }));
    return {
      rules: levels,
      decide: ({ items, step }, elapsed) =>
        members.flatMap((member, item) => {
          const quantity = runOf(member, rules[item], items[item], step, Math.max(0, elapsed));
          return quantity > 0 ? { item, quantity } : [];
        }),
    };
  },
};

/** The items a working day that the line makes under a rule. */
export function runningRate({ plant: { modes = [], maxRate = 0 } }: OwnLine, { settings }: StoredRule): number {
  return settings?.rate || Math.max(maxRate, ...modes.map(({ rate }) => rate));
}

/** What to make from now on. An open run counts if it must start about as soon as a new one could yield anything. */
function runOf(member: Member<OwnLine>, rule: StoredRule, state: ItemState, step: number, elapsed: number): number {
  const [{ item, forecast }, { min, max }] = [member, rule];
  const { stepDays } = forecast;
  const line = { setupTime: item.supply.plant.setupTime ?? 0, rate: runningRate(item.supply, rule) };
  const slack = line.setupTime + Math.max(1, (max - min) / forecast.rate / 4);
  const { runs } = underWay(
    state.open.map(({ quantity, due }) => ({
      due,
      end: (due - step) * stepDays,
      length: runTime(line, quantity),
      slack,
    })),
  );
  const patience = (runs.at(-1)?.due ?? step) - step;
  if (positionOf(timely(state, step, patience)) > min || (item.maxOwed === 0 && max <= 0)) return 0;
  // One that starts later does not put this run off, but shortens it if it is due before this one would end.
  const ends = stepsIn(runTime(line, max - state.onHand), 1) / stepDays;
  const lack = max - positionOf(timely(state, step, Math.max(patience, ends)));
  const room = roomFor(member, state, { step, elapsed, lead: line.setupTime / stepDays, patience });
  return lack > 0 ? Math.min(orderable(termsOf(item.supply), lack), Math.floor(room)) : 0;
}

function planned({ pack, rate, ...rule }: CycleRule): PlannedRule {
  return extended(rule, { settings: { pack, rate } });
}

function notesOn(scenario: Scenario, drift: number, rule: CycleRule): Warning[] {
  return notesFrom({
    'slow-line': lineNote(scenario, drift),
    'slower-mode':
      rule.rate > 0 &&
      modesOf(scenario).some(({ rate }) => rate > rule.rate * (1 + 1e-9)) &&
      `The rule is for running the line at rate ${formatNumber(rule.rate)}, which is not its fastest.`,
    'no-setup':
      rule.max > 0 &&
      !hasSetups(scenario) &&
      'No set-up: the line restarts after every order. If a start costs money or time, give setupCost or setupTime.',
    'mean-demand':
      !hasCycles(scenario) &&
      (scenario.shipFromStock
        ? 'The line never stops, so the rule is for the expected demand, with no allowance for drift.'
        : 'With a service step each item counts as an order, the rule allows for no drift, and it is not back-tested.'),
  });
}

function lineNote(scenario: Scenario, drift: number): string | undefined {
  const load = loadOf(scenario);
  const capacity = `${formatNumber(demandRateOf(scenario) / load, 3)} items a day`;
  if (load >= 1) {
    return `The line is too slow: it makes ${capacity}, and ${formatNumber(demandRateOf(scenario), 3)} are ordered. No rule makes up for that. Check that maxRate is per working day.`;
  }
  const chance = 1 - normalProbability((drift ** 2 / 2 - Math.log(load)) / drift);
  if (load < HIGHEST_LOAD && !(chance >= NOTABLE_CHANCE)) return undefined;
  return `A tight line: demand takes ${formatPercent(Number(load.toFixed(2)))} of its ${capacity}, and may outgrow it. The promise holds only while it does not.`;
}
