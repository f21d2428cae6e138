// Says how a back-test went, the bad news as plainly as the good.
import { formatEstimate } from '../../wording/cells.js';
import { formatNumber, plural } from '../../wording/numbers.js';
import type { Backtest, Figures, Rival } from '../types.js';

/** A fill rate or a cost that differs by less is the same to a planner. */
const SAME = { fill: 0.01, cost: 0.005 };
export const FAR_SHORT = 0.05;
const NOTABLE_OVERRUN = 0.1;
/** With fewer working days, chance decides. */
const FEW_DAYS = 20;

type Sentence = Backtest['verdict'][number];

/** With a target, the rule that misses it by less is the better one. Otherwise the cheaper is. */
export function isWorse(plan: Figures, rival: Figures, target = 0): boolean {
  const [own, other] = [plan, rival].map(({ fillRate }) => Math.max(0, target - (fillRate ?? 1)));
  return Math.abs(own - other) > SAME.fill ? own > other : plan.cost - rival.cost > SAME.cost * Math.abs(rival.cost);
}

/** `target` is the mean of the items' targets, where each has one. */
export function verdictOn(backtest: Omit<Backtest, 'verdict'>, target?: number): Sentence[] {
  const { achieved, textbook, today, items, days } = backtest;
  const few = `Only ${plural(days, 'working day')} could be replayed, which is too few to judge by. Choose an earlier date.`;
  return [
    promiseSentence(backtest),
    ...costSentence(backtest),
    rivalSentence('the textbook rule', achieved, textbook, items, target),
    ...(today ? [rivalSentence("today's rules", today.plan, today, today.items, target)] : []),
    ...(days < FEW_DAYS ? [{ isBad: true, message: few }] : []),
  ];
}

function promiseSentence({ promised, achieved, farShort, items }: Omit<Backtest, 'verdict'>): Sentence {
  if (achieved.fillRate === null || promised.fillRate === null) {
    return {
      isBad: true,
      message: 'None of these items was ordered after the date, so the promise could not be tested.',
    };
  }
  const isBad = achieved.fillRate < promised.fillRate - SAME.fill;
  const rates = `a mean fill rate of ${formatEstimate(achieved.fillRate)}, against ${formatEstimate(promised.fillRate)} promised`;
  const outcome = isBad ? 'fell short of' : achieved.fillRate < promised.fillRate ? 'came within a point of' : 'kept';
  const short = ` ${formatNumber(farShort)} of ${plural(items, 'item')} fell more than ${100 * FAR_SHORT} points short.`;
  return { isBad, message: `The rules ${outcome} their promise: ${rates}.${farShort > 0 ? short : ''}` };
}

function costSentence({ promised, achieved }: Omit<Backtest, 'verdict'>): Sentence[] {
  const overrun = achieved.cost / promised.cost - 1;
  const message = `They cost ${formatEstimate(overrun)} more than promised: ${formatNumber(achieved.cost)} a day, against ${formatNumber(promised.cost)}.`;
  return overrun > NOTABLE_OVERRUN && promised.cost > 0 ? [{ isBad: true, message }] : [];
}

function rivalSentence(name: string, plan: Figures, rival: Rival, items: number, target?: number): Sentence {
  const isBad = isWorse(plan, rival, target);
  const outcome = isBad ? 'worse than' : isWorse(rival, plan, target) ? 'better than' : 'as well as';
  const change = (own: number, other: number, noun: string): string =>
    other > 0
      ? `${formatEstimate(Math.abs(own / other - 1))} ${own > other ? 'more' : 'less'} ${noun}`
      : `${noun} of ${formatNumber(own)} against ${formatNumber(other)}`;
  const [own, other] = [plan, rival].map(({ fillRate }) => (fillRate === null ? '' : formatEstimate(fillRate)));
  const parts = [change(plan.cost, rival.cost, 'cost'), change(plan.meanStock, rival.meanStock, 'stock')];
  const figures = own ? `${parts.join(', ')}, and a fill rate of ${own} against ${other}` : parts.join(' and ');
  const [weMissed, itMissed] = [plan, rival].map(({ fillRate }) => (fillRate ?? 1) < (target ?? 0) - SAME.fill);
  const missed =
    itMissed && !isBad ? `, which ${weMissed ? 'also ' : ''}missed the target of ${formatEstimate(target ?? 0)}` : '';
  const count = rival.worse > 0 ? ` They did worse on ${formatNumber(rival.worse)} of ${plural(items, 'item')}.` : '';
  return { isBad, message: `The rules did ${outcome} ${name}${missed}: ${figures}.${luck(rival)}${count}` };
}

function luck({ saving }: Rival): string {
  if (!saving) return '';
  if (!saving.interval) return ' There are too few items and weeks to tell that from luck.';
  const [least, most] = saving.interval;
  const [from, to] = [least, most].map((share) => `${formatEstimate(Math.abs(share))} ${share < 0 ? 'more' : 'less'}`);
  const range = `with 95% confidence, the cost is from ${to} to ${from}.`;
  return least <= 0 && most >= 0
    ? ` The difference in cost cannot be told from luck: ${range}`
    : ` That is no luck: ${range}`;
}

/** A back-test's figures side by side, each with its name. */
export function backtestRows({ items, promised, achieved, textbook, today }: Backtest): [string, Figures][] {
  const isPartial = today && today.items < items;
  const rows: [string, Figures][] = [
    ['Promised', promised],
    ['Achieved', achieved],
    ['Textbook rule', textbook],
  ];
  if (today && isPartial) rows.push([`Achieved, on ${plural(today.items, 'item')}`, today.plan]);
  if (today) rows.push([isPartial ? "Today's rules, on those" : "Today's rules", today]);
  return rows;
}
