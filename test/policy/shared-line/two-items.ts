// Two items with Poisson demand and lost sales on one line, solved exactly by value iteration. It uses nothing of the
// product. Every set-up takes whole days and every lot is a multiple of a day's output, so the line is only ever free at
// the start of a day, with nothing on order. A state is then the two stocks.

const DAYS = { all: 260, last: 80 };

function poisson(mean, top) {
  const chances = [Math.exp(-mean)];
  while (chances.length <= top) chances.push((chances.at(-1) * mean) / chances.length);
  return chances;
}

/** For `days` with no arrival, by the opening stock: the cost, and the chance of each closing stock. */
function waiting({ demand, holdingCost, lostSaleCost }, days, top) {
  const left = (stock, mean) => poisson(mean, stock).reduce((sum, chance, sold) => sum + chance * (stock - sold), 0);
  return Array.from({ length: top + 1 }, (_, stock) => {
    let cost = lostSaleCost * (demand * days - stock + left(stock, demand * days));
    for (let day = 1; day <= days; day++) cost += holdingCost * left(stock, demand * day);
    const chances = poisson(demand * days, stock).reverse();
    chances[0] = 1 - chances.slice(1).reduce((sum, chance) => sum + chance, 0);
    return { cost, chances, from: chances.findIndex((chance) => chance > 1e-10) };
  });
}

/** The least cost a day or, given `choose(stocks)` that returns a lot or nothing, the cost of that policy. */
export function exactCost(items, top, choose?) {
  const size = top + 1;
  const chosen =
    choose && Array.from({ length: size * size }, (_, state) => choose([Math.floor(state / size), state % size]));
  const lots = items.flatMap(({ maxRate }, item) =>
    Array.from({ length: Math.floor((0.7 * top) / maxRate) }, (_, days) => ({ item, quantity: (days + 1) * maxRate })),
  );
  const keyOf = (lot) => (lot ? `${lot.item} ${lot.quantity}` : '');
  const actions = [...new Map((chosen ?? [undefined, ...lots]).map((lot) => [keyOf(lot), lot]))].map(([key, lot]) => {
    const made = lot && items[lot.item];
    const days = made ? made.setupTime + lot.quantity / made.maxRate : 1;
    const added = items.map((_, item) => (lot?.item === item ? lot.quantity : 0));
    const states = [...Array(size * size).keys()].filter((state) => !chosen || keyOf(chosen[state]) === key);
    return {
      days,
      added,
      states,
      setupCost: made?.setupCost ?? 0,
      waits: items.map((item) => waiting(item, days, top)),
    };
  });
  const values = [new Float64Array(size * size)];
  const half = new Float64Array(size * size);
  for (let day = 1; day <= DAYS.all; day++) {
    const best = new Float64Array(size * size).fill(Number.POSITIVE_INFINITY);
    for (const { days, added, states, setupCost, waits } of actions) {
      const later = values[Math.max(0, day - days)];
      for (let a = 0; a < size; a++) {
        const row = Math.min(top, a + added[0]) * size;
        for (let b = 0; b < size; b++) {
          const { chances, from } = waits[1][b];
          let sum = 0;
          for (let left = from; left <= b; left++) sum += chances[left] * later[row + Math.min(top, left + added[1])];
          half[a * size + b] = sum;
        }
      }
      for (const state of states) {
        const a = Math.floor(state / size);
        const b = state % size;
        const { chances, from, cost } = waits[0][a];
        let sum = setupCost + cost + waits[1][b].cost;
        for (let left = from; left <= a; left++) sum += chances[left] * half[left * size + b];
        if (sum < best[state]) best[state] = sum;
      }
    }
    values.push(best);
  }
  return (values[DAYS.all][0] - values[DAYS.all - DAYS.last][0]) / DAYS.last;
}
