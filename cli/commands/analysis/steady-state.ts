import { type SteadyState, steadyState } from '../../../lib/analysis/steady-state/steady-state.js';
import type { Scenario } from '../../../lib/model/scenario.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { blaming, readScenarioFile } from '../../files/input-files.js';
import type { GlobalOptions } from '../../options.js';
import { bar, columns, print, printJson, printWarnings } from '../../terminal/output.js';
import { metricLines } from '../solve/advice.js';
import { type PolicyFlags, readPolicyFlags } from './policy-flags.js';

const MOST_BARS = 14;
/** At each end of a histogram, counts that together take less of the time than this share one bar. */
const TAIL = 0.005;

export async function runSteadyState(file: string, flags: PolicyFlags & GlobalOptions): Promise<void> {
  const { set = [], json } = flags;
  const scenario = await readScenarioFile(file, set);
  const { policy, name } = await readPolicyFlags(scenario, flags);
  const result = blaming(file, set, () => steadyState(scenario, policy));
  if (json) printJson(result);
  else {
    print(
      `The system is stable under ${name}.`,
      ...stabilityLines(scenario, result),
      '',
      ...histogram('Share of time by orders waiting', result.customers, scenario.maxCustomers),
      '',
      ...histogram('Share of time by stock', result.stock, scenario.maxStock),
      '',
      ...metricLines(result.metrics),
      '',
      ...productFormLines(result),
      'For the share of time in every state, add --json.',
    );
  }
  printWarnings(result.warnings);
}

function stabilityLines({ maxCustomers, maxStock }: Scenario, { stability }: SteadyState): string[] {
  const [load, made, drawn] = [stability.load, stability.highStockRate, stability.drawRate].map((value) =>
    formatNumber(value, 6),
  );
  return [
    maxCustomers === undefined
      ? `  Queue: the load λ/μ is ${load}, which is below 1.`
      : `  Queue: it is capped at ${formatNumber(maxCustomers)}. The load λ/μ is ${load}.`,
    maxStock === undefined
      ? `  Stock: when it is high, items are made at rate ${made} and drawn faster, at ${drawn}.`
      : `  Stock: it is capped at ${formatNumber(maxStock)}.`,
  ];
}

function productFormLines({ productForm, noProductForm }: SteadyState): string[] {
  if (!productForm) return [`There is no product form, because ${noProductForm}.`];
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
