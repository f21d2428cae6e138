// What each item of a line adds to the line's outlook: its share of the time week by week, and its coming runs.
import { daysPerStep } from '../../demand/steps.js';
import { ruleSteps } from '../../forecast/process.js';
import type { Member, PlannedRule } from '../../policy/method.js';
import { productOf } from '../../policy/shared-line/model/line.js';
import { weeklyDemand, weekOf } from '../../policy/shared-line/model/season.js';
import { openingOf } from '../../policy/shared-line/planner.js';
import type { Policy, State } from '../../replay/policy.js';
import { replay } from '../../replay/replay.js';
import { type LotLine, reviewSteps, runTime } from '../../supply/supply.js';
import type { PlanSetting } from '../facts.js';
import { isStocked, policyFor } from './stocked.js';

export interface LinePart {
  /** Its part of the line's lower bound. */
  bound: number;
  /** The share of the line's time that its demand asks for, in each week of the coming year, or each month. */
  loads: number[];
  /** In working days from the plan's start: when the set-up begins, when making does, and when it ends. Then the quantity. */
  runs: [number, number, number, number][];
}

/** The runs of a rule's weeks are listed, or of up to so many times as long where there would be few, but never more than `most`. */
const RUNS = { few: 8, periods: 6, most: 200 };

/** Undefined unless the members share a line. */
export function linePartsOf(members: Member[], rules: PlannedRule[], setting: PlanSetting): LinePart[] | undefined {
  const supply = members[0]?.item.supply;
  if (supply?.kind !== 'lot-line' || supply.line === null) return undefined;
  const products = (members as Member<LotLine>[]).map(productOf);
  const [week, demands] = [weekOf(products), weeklyDemand(products, 0)];
  const runs = comingRuns(members as Member<LotLine>[], rules, daysPerStep(setting));
  return products.map(({ member, rate }, at) => ({
    bound: rules[at].lowerBound ?? 0,
    loads: demands[at].map((demand) => (isStocked(member) ? Number((demand / rate / week).toPrecision(3)) : 0)),
    runs: runs[at],
  }));
}

/** A plan knows no stock, so the items start at different points between their min and max, and sell what is expected. */
function comingRuns(members: Member<LotLine>[], rules: PlannedRule[], stepDays: number): LinePart['runs'][] {
  const period = ruleSteps(members[0].forecast);
  const time = Array.from({ length: RUNS.periods * period }, (_, step) => step + 0.5);
  const items = members.map(({ item }) => item);
  const demand = members.map(({ forecast }) => ({ time, quantity: time.map((_, step) => forecast.mean(step)) }));
  const runs = members.map((): LinePart['runs'] => []);
  const policy = policyFor(members, rules);
  let count = 0;
  const watched: Policy = {
    rules: policy.rules,
    decide(state, elapsed) {
      const orders = policy.decide(state, elapsed);
      let free = Math.max(state.lineFree, state.step) * stepDays;
      for (const { item, quantity } of orders) {
        const { supply } = items[item];
        if (free >= (state.step + 1) * stepDays || state.step % reviewSteps(supply, stepDays) !== 0) continue;
        const [start, making, end] = [0, supply.setupTime, runTime(supply, quantity)].map((days) => free + days);
        if (count++ < RUNS.most) runs[item].push([hundredths(start), hundredths(making), hundredths(end), quantity]);
        free = end;
      }
      return orders;
    },
  };
  let state: State = { step: 0, lineFree: 0, items: openingOf(rules).map((onHand) => ({ onHand, open: [] })) };
  while (state.step < time.length && count < RUNS.few) {
    state = replay({ items, demand, stepDays }, watched, state, state.step + period, 0).state;
  }
  return runs;
}

function hundredths(days: number): number {
  return Number(days.toFixed(2));
}
