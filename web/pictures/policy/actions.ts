// The colour and the name of each thing that a rule can tell the line to do.

import type { RuleLines } from '../../../lib/queue/wording/rule-lines.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { AMBER, BLUE, GREEN, PINK, VERMILION } from '../picture.js';

export interface Action {
  label: string;
  colour: string;
}

const MIDDLE_COLOURS = [GREEN, PINK, VERMILION];

/** What a running line does at a rate. */
export function rateAction(rate: number, { lowest, faster, isSteady }: RuleLines): Action {
  if (rate === lowest) return { label: rate === 0 ? 'Stop' : `Lowest rate (${formatNumber(rate)})`, colour: AMBER };
  if (faster.length === 1)
    return { label: `${isSteady ? 'Steady' : 'Full'} rate (${formatNumber(rate)})`, colour: BLUE };
  const rank = faster.indexOf(rate) + 1;
  const mixed = `color-mix(in oklch, ${BLUE} ${Math.round((100 * rank) / faster.length)}%, ${AMBER})`;
  const middle = faster.length <= MIDDLE_COLOURS.length + 1 ? MIDDLE_COLOURS[rank - 1] : mixed;
  return { label: `Rate ${formatNumber(rate)}`, colour: rank === faster.length ? BLUE : middle };
}

/**
 * What to do in a state, whether the line rests or runs. Where it has several speeds the colours are needed for those,
 * and the start line alone shows where it starts.
 */
export function stateAction({ rate, starts }: { rate: number; starts?: boolean }, rule: RuleLines): Action {
  const running = rateAction(rate, rule);
  if (starts === undefined || rule.faster.length > 1) return running;
  if (rate === rule.lowest) return starts ? { label: 'Stop, and set up again', colour: PINK } : running;
  return starts
    ? { label: 'Start, or keep running', colour: BLUE }
    : { label: 'Keep running, or keep resting', colour: GREEN };
}

export function span([first, last]: [number, number]): string {
  return first === last ? formatNumber(first) : `${formatNumber(first)} to ${formatNumber(last)}`;
}
