/** Φ(x) to about 1e-15, by the series ½ + φ(x)·(x + x³/3 + x⁵/(3·5) + …) (Marsaglia, 2004). */
export function normalProbability(x: number): number {
  if (Math.abs(x) > 8) return x > 0 ? 1 : 0;
  let sum = 0;
  for (let term = x, odd = 3; sum + term !== sum; term *= (x * x) / odd, odd += 2) sum += term;
  return Math.min(1, Math.max(0, 0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI)));
}

// Peter Acklam's rational approximations, highest power first. Their relative error is about 1e-9.
const CENTRE_TOP = [
  -39.69683028665376, 220.9460984245205, -275.9285104469687, 138.357751867269, -30.66479806614716, 2.506628277459239,
];
const CENTRE_BOTTOM = [
  -54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1,
];
const TAIL_TOP = [
  -0.007784894002430293, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968,
  2.938163982698783,
];
const TAIL_BOTTOM = [0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1];
const TAIL = 0.02425;

/** The x with Φ(x) = probability. */
export function normalQuantile(probability: number): number {
  const tail = Math.min(probability, 1 - probability);
  if (tail >= TAIL) {
    const offset = probability - 0.5;
    return (offset * polynomial(CENTRE_TOP, offset * offset)) / polynomial(CENTRE_BOTTOM, offset * offset);
  }
  const root = Math.sqrt(-2 * Math.log(Math.max(tail, Number.MIN_VALUE)));
  const lower = polynomial(TAIL_TOP, root) / polynomial(TAIL_BOTTOM, root);
  return probability < 0.5 ? lower : -lower;
}

function polynomial(coefficients: number[], x: number): number {
  let sum = 0;
  for (const coefficient of coefficients) sum = sum * x + coefficient;
  return sum;
}

/** The z-score that tells a variance from chance, which passes it about once in 700 times on either side. */
export const TELLING_Z = 3;

/**
 * The z-score of a variance over its expected value. The cube root of such a ratio is nearly normal (Wilson and Hilferty,
 * 1931), with a variance of `noise`: 2 / (9·n) for χ² with n degrees of freedom.
 */
export function zOfVariance(ratio: number, noise: number): number {
  return (Math.cbrt(ratio) - 1 + noise) / Math.sqrt(noise);
}
