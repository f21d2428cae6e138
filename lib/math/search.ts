const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Where a function with one valley is least, to within `tolerance`, by golden-section search (Kiefer, 1953). */
export function leastOf(cost: (at: number) => number, from: number, to: number, tolerance: number): number {
  let [low, high] = [from, to];
  if (!(high > low)) return low;
  let [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
  let [atLeft, atRight] = [cost(left), cost(right)];
  while (high - low > tolerance) {
    if (atLeft < atRight) {
      high = right;
      right = left;
      atRight = atLeft;
      left = high - GOLDEN * (high - low);
      atLeft = cost(left);
    } else {
      low = left;
      left = right;
      atLeft = atRight;
      right = low + GOLDEN * (high - low);
      atRight = cost(right);
    }
  }
  return low === from ? from : high === to ? to : (low + high) / 2;
}
