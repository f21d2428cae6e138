// A plan's run in sentences, for the terminal and the page alike.
import { formatMoney } from '../../plan/today/in-words.js';
import { formatNumber, formatPercent, plural } from '../../wording/numbers.js';
import type { Change, ScheduleRun, Score } from '../records.js';

/** Why a rule in force gave way. */
export const WHY: Record<NonNullable<Change['why']>, string> = {
  saving: 'the saving is worth it',
  target: 'the old rule misses its target',
  terms: 'its terms are new, or it is no longer stocked',
  line: 'its line needs it',
};

export function describeKept({ rules }: ScheduleRun): string | undefined {
  if (!rules?.kept) return undefined;
  const saving = rules.keptCost > 0 ? `save only ${formatNumber(rules.keptCost, 3)} a day` : 'save nothing';
  return `${plural(rules.kept, 'rule stays', 'rules stay')} in force, where the new plan's would ${saving}.`;
}

export function describeOrders({ orders, status }: ScheduleRun): string | undefined {
  if (!orders || status === 'failed' || status === 'running') return undefined;
  if (orders.withheld) return `No orders for ${orders.date}: ${orders.withheld}`;
  if (orders.count === undefined) return `The orders for ${orders.date} stand as they were.`;
  if (orders.count === 0) return `Nothing to order on ${orders.date}.`;
  return `${plural(orders.count, 'order')} for ${orders.date}${orders.value ? `, worth ${formatMoney(orders.value)}` : ''}.`;
}

const percent = (share: number | null, digits = 2): string =>
  share === null ? '–' : formatPercent(Number(share.toFixed(digits)));
const signed = (share: number | null): string => (share !== null && share >= 0.005 ? '+' : '') + percent(share);

/** The columns of a table of scores. */
export const SCORE_COLUMNS: Record<string, (score: Score) => string> = {
  Error: ({ forecast }) => percent(forecast.error),
  'Naive error': ({ naive }) => percent(naive.error),
  Bias: ({ forecast }) => signed(forecast.bias),
  'Naive bias': ({ naive }) => signed(naive.bias),
  'In band': ({ withinBand }) => percent(withinBand),
  Fill: ({ achieved }) => percent(achieved.fillRate, 3),
  'Promised fill': ({ promised }) => percent(promised.fillRate, 3),
  'Cost a day': ({ achieved }) => formatNumber(achieved.cost, 4),
  'Promised cost': ({ promised }) => formatNumber(promised.cost, 4),
};

export const SCORE_KEY = [
  "Error: the items' misses together, as a share of demand. Bias: how far the whole was too high.",
  'Naive: repeating the period before. In band: the items within a band that should hold 80% or more.',
  'Fill and cost: the real orders, replayed under the rules that were in force.',
];

export function describeScore({ from, to, forecast, naive, withinBand, promised, achieved }: Score): string {
  const errors = `the last forecast was off by ${percent(forecast.error)} (a naive one by ${percent(naive.error)})`;
  const fill = `The rules would have filled ${percent(achieved.fillRate, 3)}, and promised ${percent(promised.fillRate, 3)}.`;
  return `From ${from} to ${to} ${errors}, and ${percent(withinBand)} of the items fell within its band. ${fill}`;
}
