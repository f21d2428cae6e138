// What a planner should know before trusting one item's rule.

import { MEAN_RATE_REMARK } from '../../demand/fitting/notes.js';
import type { FittedItem } from '../../forecast/fitted-log.js';
import { normalProbability } from '../../math/normal.js';
import { hasCycles } from '../../policy/cycles/rule-table.js';
import { demandRateOf, hasSetups, modesOf, type Scenario } from '../../queue/model/scenario.js';
import type { Warning } from '../../vocabulary/errors.js';
import { formatNumber, formatPercent } from '../../wording/numbers.js';
import { HIGHEST_LOAD, loadOf } from '../item/demand.js';
import type { PlannedRule } from '../item/rule.js';

/** The forecast's difference from the mean that is worth saying. */
const NOTABLE_SHIFT = 0.1;
/** With this drift, one item in six sells twice its usual amount or more. */
const WIDE_DRIFT = 0.7;
const NOTABLE_CHANCE = 0.1;
const NOTABLE_SURPLUS = 0.01;
const LOW_FILL = 0.8;

export function notesOn(scenario: Scenario, item: FittedItem, rule: PlannedRule): Warning[] {
  const shift = item.pace * item.scale;
  const isShifted = Math.abs(shift - 1) > NOTABLE_SHIFT;
  const [demand, mean] = [demandRateOf(scenario), item.quantity / item.days].map((rate) => formatNumber(rate, 3));
  const notes: Record<string, string | false | undefined> = {
    'make-nothing': rule.max <= 0 && rule.min < 0 && !scenario.backorders && whyNothing(scenario),
    'slow-line': lineNote(scenario, item),
    'low-fill':
      rule.max > 0 &&
      rule.fillRate < LOW_FILL &&
      scenario.minFillRate === undefined &&
      `Low fill: the cheapest rule fills only ${formatPercent(rule.fillRate)} from stock. Set minFillRate if you need more.`,
    'above-target':
      scenario.lostSaleCost > 0 &&
      rule.fillRate > (scenario.minFillRate ?? 1) + NOTABLE_SURPLUS &&
      `Above the target: minFillRate is a floor, and at this lostSaleCost it pays to fill ${formatPercent(rule.fillRate)}. For the least stock that meets the target, leave lostSaleCost out (--column lostSaleCost=).`,
    'slower-mode':
      rule.rate > 0 &&
      modesOf(scenario).some(({ rate }) => rate > rule.rate * (1 + 1e-9)) &&
      `The rule is for running the line at rate ${formatNumber(rule.rate)}, which is not its fastest.`,
    'no-setup':
      rule.max > 0 &&
      !hasSetups(scenario) &&
      'No set-up: the line restarts after every order. If a start costs money or time, give setupCost or setupTime.',
    'recent-demand':
      isShifted &&
      `Recent weeks were ${shift > 1 ? 'busier' : 'quieter'}, so the rule is for ${demand} items a day and not for the mean of ${mean}.`,
    'uncertain-demand':
      item.drift >= WIDE_DRIFT &&
      `Uncertain demand: it may well turn out ${formatNumber(Math.exp(item.drift), 2)} times higher or lower, and the fill rate then falls short. Plan again each month.`,
    'mean-demand':
      !hasCycles(scenario) &&
      (scenario.shipFromStock
        ? 'The line never stops, so the rule is for the expected demand, with no allowance for drift.'
        : 'With a service step each item counts as an order, the rule allows for no drift, and it is not back-tested.'),
  };
  return [
    ...Object.entries(notes).flatMap(([code, message]) => (message ? { code, message } : [])),
    ...item.notes.map(({ code, message }) => ({
      code,
      message: isShifted ? message.replace(MEAN_RATE_REMARK, '') : message,
    })),
  ];
}

function whyNothing({ lostSaleCost, unitCost }: Scenario): string {
  const reason =
    lostSaleCost <= unitCost
      ? `losing a sale (lostSaleCost ${formatNumber(lostSaleCost)}) costs no more than making the item (unitCost ${formatNumber(unitCost)}). Beside unitCost, lostSaleCost is the whole price and not the margin`
      : 'set-ups and stock would cost more than losing every sale';
  return `Make nothing: ${reason}. To stock it anyway, set minFillRate.`;
}

function lineNote(scenario: Scenario, { drift }: FittedItem): string | undefined {
  const load = loadOf(scenario);
  const capacity = `${formatNumber(demandRateOf(scenario) / load, 3)} items a day`;
  if (load >= 1) {
    return `The line is too slow: it makes ${capacity}, and ${formatNumber(demandRateOf(scenario), 3)} are ordered. No rule makes up for that. Check that maxRate is per working day.`;
  }
  const chance = 1 - normalProbability((drift ** 2 / 2 - Math.log(load)) / drift);
  if (load < HIGHEST_LOAD && !(chance >= NOTABLE_CHANCE)) return undefined;
  return `A tight line: demand takes ${formatPercent(Number(load.toFixed(2)))} of its ${capacity}, and may outgrow it. The promise holds only while it does not.`;
}
