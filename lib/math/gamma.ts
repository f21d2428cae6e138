/** ψ(x + rise) − ψ(x), where ψ is the slope of ln Γ and x is above 0. By its recurrence up to 3, and then its asymptotic series. To about 1e-5. */
export function digammaRise(x: number, rise: number): number {
  let low = x;
  let high = x + rise;
  let sum = 0;
  for (; low < 3; low++, high++) sum += rise / (low * high);
  return sum + Math.log(high / low) + tail(1 / low) - tail(1 / high);
}

/** ln x − ψ(x), from 1/x. */
function tail(inverse: number): number {
  const square = inverse * inverse;
  return inverse / 2 + square * (1 / 12 - square / 120);
}
