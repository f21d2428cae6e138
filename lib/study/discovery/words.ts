// A box, or the lack of one, in a planner's words.
import { formatList, formatNumber, plural } from '../../wording/numbers.js';
import type { Box, ChosenBox, Discovery, Limit } from './types.js';

/** What the marked scenarios do, as it follows "they": "fail", or "have fillRate below 0.9". */
export type Predicate = string;

/** What the words need to know of an input. */
export interface Scale {
  isWhole: boolean;
  /** The difference between its greatest and its least value. */
  range: number;
}

export const BOX_GUIDE =
  'Coverage is the share of the marked scenarios that a box holds, and density the share of its own that are marked. The chosen box is then widened where that costs no density, and loses any limit with a quasi-p value above 0.05.';

export function describeBox(box: Box, phrases: string[], predicate: Predicate): string {
  if (phrases.length === 0) {
    return `Chance explains every limit of this box. Of all scenarios, ${wholePercent(box.density)} ${predicate}.`;
  }
  const [density, coverage] = [box.density, box.coverage].map(wholePercent);
  const share =
    box.coverage === 1 ? 'There is no such scenario elsewhere.' : `That is ${coverage} of all such scenarios.`;
  return `When ${formatList(phrases)}, ${density} of scenarios ${predicate}. ${share}`;
}

export function describeNoBox(marked: number, scenarios: number, hasInputs: boolean, predicate: Predicate): string {
  const all = plural(scenarios, 'scenario');
  if (scenarios === 0) return 'No scenario can be judged, so there is no region to find.';
  if (marked === 0) return `None of the ${all} ${predicate}, so there is no region to find.`;
  if (marked === scenarios) return `All ${all} ${predicate}, so no region stands out.`;
  const some = `Of ${all}, ${formatNumber(marked)} (${wholePercent(marked / scenarios)}) ${predicate}`;
  if (!hasInputs) return `${some}, but no input differs between the scenarios, so none can tell them apart.`;
  return `${some}, but no region of the inputs holds more of them than chance would.`;
}

/** "above 3.3", "from 4 to 7", "average or pathwise". */
export function describeLimit({ from, to, values }: Omit<Limit, 'p'>, { isWhole, range }: Scale): string {
  if (values) return formatList(values, 'disjunction');
  // Enough digits to place a limit within a hundredth of its input's range.
  const show = (end: number): string =>
    formatNumber(end, Math.max(3, Math.min(15, 3 + Math.floor(Math.log10(Math.abs(end) / range || 1) + 0.5))));
  if (from !== undefined && to !== undefined) {
    if (from === to) return show(from);
    return isWhole ? `from ${show(from)} to ${show(to)}` : `between ${show(from)} and ${show(to)}`;
  }
  if (from !== undefined) return isWhole ? `${show(from)} or more` : `above ${show(from)}`;
  return isWhole ? `${show(to as number)} or less` : `below ${show(to as number)}`;
}

/** The limits of a box, kept and dropped, as rows of text under a head. */
export function limitRows({ limits, dropped }: ChosenBox): string[][] {
  const rowsOf = (some: ChosenBox['limits'], note: string): string[][] =>
    Object.entries(some).map(([name, { words, p }]) => [name, words + note, formatChance(p)]);
  return [['Input', 'Limit', 'Quasi-p'], ...rowsOf(limits, ''), ...rowsOf(dropped, ' (dropped: chance explains it)')];
}

export function describeSize({ scenarios, marked }: Discovery, box: Box): string {
  const share = `${formatNumber(box.marked)} of the ${formatNumber(marked)} that are marked`;
  return `${formatNumber(box.scenarios)} of ${plural(scenarios, 'scenario')}, with ${share}`;
}

/** A quasi-p value. One that is too small for a number to hold is not shown as 0. */
function formatChance(p: number): string {
  return p < 1e-300 ? '<1e-300' : formatNumber(p, 2);
}

/** Neither 0% nor 100% unless it is so. */
function wholePercent(share: number): string {
  if (share > 0 && share < 0.005) return 'under 1%';
  return share < 1 && share >= 0.995 ? 'over 99%' : `${Math.round(100 * share)}%`;
}
