// The last plan's forecast, and the rules that were in force, against the steps that the history has gained since.
import { dayOfIso } from '../../demand/days.js';
import type { PlanPeriod } from '../../demand/options.js';
import { daysPerStep, nextStep } from '../../demand/steps.js';
import type { ItemFit, OrderLog } from '../../demand/types.js';
import { sumOf } from '../../math/sums.js';
import { demandOf, inTicks, type PlanSetting } from '../../plan/facts.js';
import { itemKey, itemOfKey } from '../../plan/join/labels.js';
import type { Rule } from '../../plan/types.js';
import { canReplay } from '../../plan/unit/backtest.js';
import type { RuledItem } from '../../plan/unit/ruled.js';
import { minMaxPolicy } from '../../policy/min-max.js';
import { costOf } from '../../replay/accounts.js';
import type { ItemState } from '../../replay/policy.js';
import { fullStore, replay } from '../../replay/replay.js';
import { BAND, type ScoreSums } from './trust.js';

/** A store that starts full would pass any one week, so a first replay begins so many weeks earlier. */
const RUN_IN_WEEKS = 13;

/** Where an item's replay stands, with its times counted from the end of the steps that were scored. */
export type Standing = ItemState & { lineFree: number };

/** An item of the last plan. */
export interface Scored extends RuledItem {
  demandKey: string;
  inForce: Rule;
  standing?: Standing;
}

export class Scorer {
  readonly period: { from: string; to: string; days: number; weeks: number };
  readonly #items: Map<string, ItemFit>;
  readonly #orders: ReturnType<OrderLog['replay']>;
  readonly #setting: PlanSetting;
  /** The position of the first new step in the history, and each new step's number in the forecast. */
  readonly #first: number;
  readonly #steps: number[];

  /** Undefined where the history has nothing new. `setting` is the last plan's. */
  static of(log: OrderLog, period: PlanPeriod, setting: PlanSetting): Scorer | undefined {
    const orders = log.replay(period);
    const { step, dates } = orders.calendar;
    const first = dates.findIndex((date) => date > setting.lastStep);
    return first < 0 || step !== setting.step ? undefined : new Scorer(log.fit(period).items, orders, setting, first);
  }

  private constructor(items: ItemFit[], orders: ReturnType<OrderLog['replay']>, setting: PlanSetting, first: number) {
    const dates = orders.calendar.dates.slice(first);
    const days = dates.length * daysPerStep(setting);
    this.period = { from: dates[0], to: dates[dates.length - 1], days, weeks: days / setting.weekdays.length };
    this.#items = new Map(items.map((item) => [itemKey(item), item]));
    this.#orders = orders;
    this.#setting = setting;
    this.#first = first;
    // The forecast counts the holidays, which the history leaves out.
    let [step, day] = [0, nextStep(setting, dayOfIso(setting.lastStep) as number)];
    this.#steps = dates.map((date) => {
      for (; day < (dayOfIso(date) as number); step++) day = nextStep(setting, day);
      return step;
    });
  }

  /** Adds a unit to the sums, and gives where each of its items now stands. */
  add(sums: ScoreSums, unit: Scored[]): Standing[] {
    for (const scored of unit) this.#addForecast(sums, scored);
    return unit.length > 0 && unit.every(({ member }) => canReplay(member.item)) ? this.#addReplay(sums, unit) : [];
  }

  /** The naive forecast is the mean of as many known steps just before. Steps out of stock count on neither side. */
  #addForecast(sums: ScoreSums, { demandKey, member: { forecast, item } }: Scored): void {
    const history = this.#items.get(demandKey)?.history;
    if (!history || item.discontinued) return;
    const missing = new Set(history.missing);
    const known = this.#steps.filter((_, at) => !missing.has(this.#first + at));
    if (known.length === 0) return;
    let [from, counted] = [this.#first, 0];
    while (from > 0 && counted < known.length) counted += Number(!missing.has(--from));
    let [demand, earlier] = [0, 0];
    for (let at = history.day.length - 1; at >= 0 && history.day[at] >= from; at--) {
      if (history.day[at] >= this.#first) demand += history.quantity[at];
      else earlier += history.quantity[at];
    }
    const expected = sumOf(known.map((step) => forecast.mean(step)));
    const naive = counted > 0 ? (earlier * known.length) / counted : 0;
    const spread = forecast.total(known[0], known.length);
    sums.items++;
    sums.demand += demand;
    sums.expected += expected;
    sums.variance += spread.variance;
    sums.error += Math.abs(expected - demand);
    sums.naive += naive;
    sums.naiveError += Math.abs(naive - demand);
    if (known.length < this.#steps.length || (expected === 0 && demand === 0)) return;
    sums.banded++;
    sums.within += Number(demand >= spread.quantile((1 - BAND) / 2) && demand <= spread.quantile((1 + BAND) / 2));
  }

  /** As an ERP would run the rules, going on with the stock and the open orders that the last score ended with. */
  #addReplay(sums: ScoreSums, unit: Scored[]): Standing[] {
    const [first, end, stepDays] = [this.#first, this.#first + this.#steps.length, daysPerStep(this.#setting)];
    const items = unit.map(({ member }) => member.item);
    const demand = unit.map(({ demandKey }) => {
      const { label, location } = itemOfKey(demandKey);
      return demandOf(inTicks(this.#orders.ordersOf(label, location)));
    });
    const levels = unit.map(({ inForce: { min, max }, rules }) => ({ min, max, rate: rules[0].settings?.rate }));
    const rates = unit.map(({ member }) => member.forecast.rate);
    const [course, policy] = [{ items, demand, stepDays }, minMaxPolicy(items, levels, rates)];
    const runIn = unit.every(({ standing }) => standing) ? 0 : RUN_IN_WEEKS * this.#setting.weekdays.length;
    const full = { ...fullStore(items, levels), step: Math.max(0, first - Math.round(runIn / stepDays)) };
    const opening = replay(course, policy, full, first).state;
    for (const [at, { standing }] of unit.entries()) {
      if (!standing) continue;
      const { lineFree, ...state } = shifted(standing, first, stepDays);
      opening.items[at] = state;
      opening.lineFree = Math.max(opening.lineFree, lineFree);
    }
    const { state, accounts } = replay(course, policy, opening, end);
    for (const [at, { inForce }] of unit.entries()) {
      sums.promisedCost += (inForce.cost ?? 0) * this.period.days;
      sums.cost += costOf(items[at], accounts[at]);
      if (typeof inForce.fillRate !== 'number') continue;
      sums.ordered += accounts[at].demand;
      sums.short += accounts[at].short;
      sums.promisedShort += accounts[at].demand * (1 - inForce.fillRate);
    }
    return state.items.map((item) => shifted({ ...item, lineFree: state.lineFree }, -end, stepDays));
  }
}

function shifted({ open, runsFrom, lineFree, ...rest }: Standing, steps: number, stepDays: number): Standing {
  return {
    ...rest,
    open: open.map(({ quantity, due }) => ({ quantity, due: due + steps })),
    lineFree: lineFree + steps,
    ...(runsFrom !== undefined && { runsFrom: runsFrom + steps * stepDays }),
  };
}
