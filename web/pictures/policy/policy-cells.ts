/** A policy to draw, with how often each state occurs where that is known. */
export interface PolicyTable {
  /** `rates[n][i]`, for the rows that are advice. */
  rates: number[][];
  thresholds: number[];
  /** The stationary distribution: state (n, i) is at n·rates[0].length + i. */
  distribution?: ArrayLike<number> | null;
}

/** A block of states, both ends included. It is one state unless the map is too large for that. */
export interface PolicyCell {
  customers: [number, number];
  stock: [number, number];
  rate: number;
  share: number;
}

const FEWEST_CUSTOMERS = 11;
const FEWEST_STOCK = 5;
const UNSHADED_CUSTOMERS = 21;
const MOST_CELLS_A_SIDE = 44;
const SHARE_SHOWN = 0.995;

/** The part of a policy worth seeing: the states that occur, and room above the highest threshold among them. */
export function policyCells({ rates, thresholds, distribution }: PolicyTable): {
  rows: number;
  columns: number;
  cells: PolicyCell[];
} {
  const width = rates[0].length;
  const byCustomers = new Float64Array(rates.length);
  const byStock = new Float64Array(width);
  for (let state = 0; distribution && state < rates.length * width; state++) {
    byCustomers[Math.floor(state / width)] += distribution[state];
    byStock[state % width] += distribution[state];
  }
  const rows = Math.min(
    rates.length,
    distribution ? Math.max(FEWEST_CUSTOMERS, reach(byCustomers)) : UNSHADED_CUSTOMERS,
  );
  const highest = thresholds.slice(0, rows).reduce((most, threshold) => Math.max(most, threshold), 0);
  const columns = Math.min(width, Math.max(FEWEST_STOCK, Math.ceil(highest * 1.1) + 2, reach(byStock)));

  const cells: PolicyCell[] = [];
  for (const customers of blocks(rows)) {
    for (const stock of blocks(columns)) {
      let share = 0;
      for (let n = customers[0]; distribution && n <= customers[1]; n++) {
        for (let i = stock[0]; i <= stock[1]; i++) share += distribution[n * width + i];
      }
      cells.push({ customers, stock, share, rate: rates[middle(customers)][middle(stock)] });
    }
  }
  return { rows, columns, cells };
}

/** How many leading entries hold nearly all of the probability. */
function reach(shares: Float64Array): number {
  let left = shares.reduce((sum, share) => sum + share, 0) * SHARE_SHOWN;
  let count = 0;
  while (left > 0 && count < shares.length) left -= shares[count++];
  return count;
}

function blocks(count: number): [number, number][] {
  const size = Math.ceil(count / MOST_CELLS_A_SIDE);
  return Array.from({ length: Math.ceil(count / size) }, (_, at) => [at * size, Math.min(count, (at + 1) * size) - 1]);
}

function middle([first, last]: [number, number]): number {
  return (first + last) >> 1;
}
