/** ψ(x), the slope of ln Γ, for x above 0: by its recurrence up to 4, and then its asymptotic series. To about 1e-6. */
export function digamma(x: number): number {
  let [value, shift] = [x, 0];
  for (; value < 4; value++) shift += 1 / value;
  const square = 1 / (value * value);
  return Math.log(value) - 0.5 / value - square * (1 / 12 - square * (1 / 120 - square / 252)) - shift;
}
