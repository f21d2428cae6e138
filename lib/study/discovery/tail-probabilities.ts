// Upper tails of the two distributions that say whether chance explains a box. They are summed term by term from the
// threshold outwards, so that a p of 1e-200 keeps its digits.

/** A term this small beside the sum no longer changes it. */
const NEGLIGIBLE = 1e-17;
/** From here on, Stirling's series is exact to rounding. */
const STIRLING_FROM = 30;

/** P(X ≥ hits), where X counts the successes in `draws` tries. */
export function binomialTail(hits: number, draws: number, chance: number): number {
  if (hits === 0 || chance >= 1) return 1;
  if (chance <= 0 || hits > draws) return 0;
  if (hits < draws * chance) return 1 - binomialTail(draws - hits + 1, draws, 1 - chance);
  const first = logChoose(draws, hits) + hits * Math.log(chance) + (draws - hits) * Math.log1p(-chance);
  const odds = chance / (1 - chance);
  return Math.min(1, Math.exp(first + logSum(hits, (count) => (odds * (draws - count)) / (count + 1))));
}

/** ln P(X ≥ hits), where X counts the marked among `draws` of `total` rows. It is 0 unless `hits` is above the mean. */
export function logHypergeometricTail(hits: number, draws: number, marked: number, total: number): number {
  if (hits * total <= draws * marked) return 0;
  const unmarked = total - marked;
  const first = logChoose(marked, hits) + logChoose(unmarked, draws - hits) - logChoose(total, draws);
  const ratio = (count: number): number =>
    ((marked - count) * (draws - count)) / ((count + 1) * (unmarked - draws + count + 1));
  return first + logSum(hits, ratio);
}

export function logChoose(count: number, taken: number): number {
  return logFactorial(count) - logFactorial(taken) - logFactorial(count - taken);
}

/** The logarithm of a falling series whose term at `from` is 1. `ratio` leads from one term to the next. */
function logSum(from: number, ratio: (count: number) => number): number {
  let sum = 0;
  for (let count = from, term = 1; term > NEGLIGIBLE * sum; term *= ratio(count++)) sum += term;
  return Math.log(sum);
}

function logFactorial(n: number): number {
  if (n < STIRLING_FROM) return n < 2 ? 0 : Math.log(n) + logFactorial(n - 1);
  const series = 1 / (12 * n) - 1 / (360 * n ** 3) + 1 / (1260 * n ** 5) - 1 / (1680 * n ** 7);
  return n * Math.log(n) - n + 0.5 * Math.log(2 * Math.PI * n) + series;
}
