// The model written out as plainly as possible: a dense generator, Gaussian elimination, and every rate tried in
// every state. It shares no code with the solver.

export function actionsOf(scenario) {
  if (scenario.modes) {
    const modes = scenario.modes.map(({ rate, runningCost = 0 }) => ({ rate, runningCost }));
    return modes.sort((a, b) => a.rate - b.rate || a.runningCost - b.runningCost);
  }
  const { minRate = 0, maxRate } = scenario;
  // Rates inside the range too, which the solver says that it need not try. The line never stands still for long.
  const shares = minRate > 0 ? [0, 0.3, 0.7, 1] : [0, 1];
  return shares.map((share) => ({ rate: minRate + share * (maxRate - minRate), runningCost: 0 }));
}

export function allowedActions(scenario, n, i) {
  const actions = actionsOf(scenario);
  if (i === scenario.maxStock) return actions.slice(0, 1);
  return n > 0 && i === 0 ? actions.filter(({ rate }) => rate > 0) : actions;
}

/** The cost rate in a state, and its moves as [n, i, rate]. */
export function stepOf(scenario, n, i, { rate, runningCost }) {
  const { stockoutWaitCost = 0, lostSaleCost = 0, unitCost = 0, overstockCost = 0, overstockLevel = 0 } = scenario;
  const moves = [];
  let cost = scenario.holdingCost * i + scenario.waitingCost * n + (i === 0 ? stockoutWaitCost * n : 0) + runningCost;
  if (i > 0 && n < scenario.maxCustomers) moves.push([n + 1, i, scenario.arrivalRate]);
  else cost += scenario.arrivalRate * lostSaleCost;
  if (n > 0 && i > 0) moves.push([n - 1, i - 1, scenario.serviceRate]);
  if (i < scenario.maxStock) {
    moves.push([n, i + 1, rate]);
    cost += rate * (unitCost + (i > overstockLevel ? overstockCost : 0));
  }
  return { cost, moves };
}

/** r + Qu in one state. */
export function drift(scenario, values, n, i, action) {
  const { cost, moves } = stepOf(scenario, n, i, action);
  return moves.reduce((sum, [m, j, rate]) => sum + rate * (values[m][j] - values[n][i]), cost);
}

function solveLinear(matrix, right) {
  const rows = matrix.map((row, at) => [...row, right[at]]);
  for (let k = 0; k < rows.length; k++) {
    let pivot = k;
    for (let at = k; at < rows.length; at++) if (Math.abs(rows[at][k]) > Math.abs(rows[pivot][k])) pivot = at;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (const row of rows) {
      const factor = row === rows[k] ? 0 : row[k] / rows[k][k];
      if (factor !== 0) for (let at = k; at < row.length; at++) row[at] -= factor * rows[k][at];
    }
  }
  return rows.map((row, at) => row.at(-1) / row[at]);
}

function tableOf(scenario, at) {
  return Array.from({ length: scenario.maxCustomers + 1 }, (_, n) =>
    Array.from({ length: scenario.maxStock + 1 }, (_, i) => at(n, i)),
  );
}

/** The cost, values and stationary distribution of `policy[n][i]`, a table of actions. */
export function denseEvaluate(scenario, policy) {
  const width = scenario.maxStock + 1;
  const steps = tableOf(scenario, (n, i) => stepOf(scenario, n, i, policy[n][i])).flat();
  const generator = steps.map(({ moves }, state) => {
    const row = steps.map(() => 0);
    for (const [n, i, rate] of moves) {
      row[n * width + i] += rate;
      row[state] -= rate;
    }
    return row;
  });
  const alpha = scenario.criterion === 'discounted' ? scenario.discountRate : 0;
  // Without a discount, g takes the place of the value at (0, 0), which is 0.
  const system = generator.map((row, from) =>
    row.map((rate, to) => (alpha === 0 && to === 0 ? 1 : (from === to ? alpha : 0) - rate)),
  );
  const unknowns = solveLinear(
    system,
    steps.map((step) => step.cost),
  );
  const balance = generator.map((_, to) => generator.map((row) => (to === 0 ? 1 : row[to])));
  const shares = solveLinear(
    balance,
    steps.map((_, state) => (state === 0 ? 1 : 0)),
  );
  return {
    cost: unknowns[0],
    values: tableOf(scenario, (n, i) => (alpha === 0 && n + i === 0 ? 0 : unknowns[n * width + i])),
    distribution: tableOf(scenario, (n, i) => shares[n * width + i]),
  };
}

export function denseSolve(scenario) {
  let policy = tableOf(scenario, (n, i) => allowedActions(scenario, n, i).at(-1));
  for (;;) {
    const answer = denseEvaluate(scenario, policy);
    const better = tableOf(scenario, (n, i) => {
      const costOf = (action) => drift(scenario, answer.values, n, i, action);
      return allowedActions(scenario, n, i).reduce(
        (best, action) => (costOf(action) < costOf(best) - 1e-9 ? action : best),
        policy[n][i],
      );
    });
    if (JSON.stringify(better) === JSON.stringify(policy)) return { ...answer, policy };
    policy = better;
  }
}
