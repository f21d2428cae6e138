import { type SteadyState, steadyState } from '../../../lib/queue/analysis/steady-state/steady-state.js';
import type { Scenario } from '../../../lib/queue/model/scenario.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { blaming } from '../../files/input-files.js';
import type { GlobalOptions } from '../../options.js';
import { bar, columns, printResult } from '../../terminal/output.js';
import { metricLines } from '../solve/advice.js';
import { type PolicyFlags, readPolicyFlags } from './policy-flags.js';

const MOST_BARS = 14;
/** At each end of a histogram, counts that together take less of the time than this share one bar. */
const TAIL = 0.005;

export async function runSteadyState(file: string, flags: PolicyFlags & GlobalOptions): Promise<void> {
  const { set = [], json } = flags;
  const { scenario, policy, name } = await readPolicyFlags(file, flags);
  const result = blaming(file, set, () => steadyState(scenario, policy));
  printResult(json, result, () => [
    `The system is stable under ${name}.`,
    ...stabilityLines(scenario, result),
    '',
    ...queueHistogram(scenario, result),
    ...histogram('Share of time by stock', result.stock, scenario.maxStock),
    '',
    ...metricLines(result.metrics, scenario),
    '',
    ...productFormLines(result),
    'For the share of time in every state, add --json.',
  ]);
}

function queueHistogram({ shipFromStock, backorders, maxCustomers }: Scenario, { customers }: SteadyState): string[] {
  if (shipFromStock && !backorders) return [];
  return [
    ...histogram(`Share of time by ${shipFromStock ? 'items owed' : 'orders waiting'}`, customers, maxCustomers),
    '',
  ];
}

function stabilityLines(scenario: Scenario, { stability }: SteadyState): string[] {
  const [load, made, drawn] = [stability.load, stability.highStockRate, stability.drawRate].map((value) =>
    formatNumber(value, 6),
  );
  return [
    `  ${queueLine(scenario, load)}`,
    scenario.maxStock === undefined
      ? `  Stock: when it is high, items are made at rate ${made} and drawn faster, at ${drawn}.`
      : `  Stock: it is capped at ${formatNumber(scenario.maxStock)}.`,
  ];
}

function queueLine({ shipFromStock, backorders, maxCustomers }: Scenario, load: string): string {
  const cap = maxCustomers === undefined ? undefined : formatNumber(maxCustomers);
  if (shipFromStock) {
    const share = `Demand is ${load} times the full rate.`;
    if (!backorders) return `Orders: none waits, since demand that finds no stock is lost. ${share}`;
    return `Back orders: ${cap ? `they are capped at ${cap}` : 'the line catches up with them'}. ${share}`;
  }
  if (cap) return `Queue: it is capped at ${cap}. The load λ/μ is ${load}.`;
  return `Queue: the load λ/μ is ${load}, which is below 1${backorders ? ', and the line catches up with back orders' : ''}.`;
}

function productFormLines({ productForm, noProductForm }: SteadyState): string[] {
  if (!productForm)
    return [`There is no product form, because ${noProductForm}.`, 'The shares above come from a linear solve.'];
  return [
    `The product form holds: P(n, i) = (1 − ρ)·ρⁿ·θ(i), with ρ = ${formatNumber(productForm.load, 6)} and θ the shares by stock.`,
    `A linear solve agrees with it to ${formatNumber(productForm.largestDifference, 1)} in every state.`,
  ];
}

/** Bars for a distribution over 0, 1, 2 and so on. Where it is wide, a bar stands for several counts. */
function histogram(title: string, shares: number[], cap: number | undefined): string[] {
  let [first, last] = [0, shares.length - 1];
  for (let below = shares[0]; below < TAIL; below += shares[first]) first++;
  for (let above = shares[last]; above < TAIL; above += shares[last]) last--;
  const step = Math.ceil((last - first + 1) / (MOST_BARS - 2));
  const starts = first > 0 ? [0] : [];
  for (let start = first; start <= last + step && start < shares.length; start += step) starts.push(start);

  const bins = starts.map((start, at) => {
    const end = starts[at + 1] ?? (cap ?? Number.POSITIVE_INFINITY) + 1;
    const range = Number.isFinite(end) ? `${start} to ${end - 1}` : `${start} or more`;
    const share = shares.slice(start, end).reduce((sum, part) => sum + part);
    return { label: end === start + 1 ? String(start) : range, share };
  });
  const tallest = Math.max(...bins.map(({ share }) => share));
  const rows = bins.map(({ label, share }) => [label, formatPercent(Math.min(1, share)), bar(share / tallest, 30)]);
  return [title, ...columns(rows, 'rr')];
}
