import type { RobustRule } from './types.js';

/**
 * The rule as a file for `evaluate --policy`. A table of rates suits only a line with those rates. So where the rates
 * vary and levels say it all, the file holds the levels alone, which suit every scenario of the sweep. Otherwise it says which
 * mode each rate stands for.
 */
export function policyFileOf({ policy, ratesVary, topRate, modeRates }: RobustRule): string {
  const { rates, thresholds, starts, startBelow = [] } = policy;
  const lowest = rates[0].at(-1);
  const isStepped =
    rates.every((row, n) => row.every((rate, stock) => rate === (stock < thresholds[n] ? topRate : lowest))) &&
    (starts ?? []).every((row, n) => row.every((isOn, stock) => isOn === stock < startBelow[n]));
  const written =
    ratesVary && isStepped
      ? { thresholds, ...(starts && { startBelow }) }
      : { ...policy, ...(ratesVary && { modeRates }) };
  return `${JSON.stringify({ policy: written })}\n`;
}
