import { spawnSync } from 'node:child_process';
import { columns, print } from '../../cli/terminal/output.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { plant } from '../measure.js';
import { bestMilliseconds } from '../timing.js';
import { racePeer, solve } from './peer.js';

const CAPS = [
  [31, 15],
  [63, 31],
  [127, 63],
];
const HEAVY_TRAFFIC = { arrivalRate: 4.95, maxRate: 6.5, waitingCost: 0.2 };
const BUSY = { arrivalRate: 4.4, maxRate: 5.5, holdingCost: 0.4, maxCustomers: 90, maxStock: 37 };
const STARTS = 21;

/** One thread, and every call from scratch. */
export async function run(): Promise<void> {
  besidePeer();
  choosingTheGrid();
  heavyTraffic();
  startingUp();
}

function besidePeer(): void {
  const discounted = { criterion: 'discounted', discountRate: 0.05 } as const;
  const cases = CAPS.flatMap(([maxCustomers, maxStock]) => [
    [`caps ${maxCustomers} and ${maxStock}`, { ...plant, maxCustomers, maxStock }],
    [`caps ${maxCustomers} and ${maxStock}, discounted`, { ...plant, maxCustomers, maxStock, ...discounted }],
  ]);
  racePeer({
    title: "Solver, beside policy iteration on LAPACK's banded solver",
    script: 'bench/solving/lapack_peer.py',
    cases: { ...Object.fromEntries(cases), 'busy, caps 90 and 37': { ...plant, ...BUSY } },
    targets: { mean: 25, least: 12 },
  });
}

function choosingTheGrid(): void {
  const { grid } = solve(plant);
  const free = bestMilliseconds(() => solve(plant));
  const fixed = bestMilliseconds(() => solve({ ...plant, ...grid }));
  print('', 'Choosing the grid');
  print(
    `  the unbounded plant takes ${formatNumber(free, 3)} ms, and ${formatNumber(fixed, 3)} ms on its chosen grid ` +
      `(${grid.maxCustomers}, ${grid.maxStock}): ${(free / fixed).toFixed(2)}× (target 2× at most)`,
  );
}

function heavyTraffic(): void {
  const heavy = { ...plant, ...HEAVY_TRAFFIC };
  const { grid } = solve(heavy);
  const rows = [undefined, 500, 1000, 2000, 4000, 8000].map((levels) => {
    const scenario = levels ? { ...heavy, ...grid, maxCustomers: levels - 1 } : heavy;
    const milliseconds = bestMilliseconds(() => solve(scenario));
    const count = levels ?? grid.maxCustomers + 1;
    return [
      `${count}${levels ? '' : ' (chosen)'}`,
      formatNumber(milliseconds, 3),
      formatNumber((1000 * milliseconds) / count, 3),
    ];
  });
  print('', `Heavy traffic: load 0.99, stock up to ${grid.maxStock}`);
  print(...columns([['levels', 'ms', 'µs per level'], ...rows], 'lrr'));
}

function startingUp(): void {
  // Reading extra certificates slows every start of Node, which would flatter the ratio.
  const { NODE_EXTRA_CA_CERTS: _certificates, ...env } = process.env;
  const times: number[][] = [[], []];
  for (let start = 0; start < STARTS; start++) {
    for (const [at, words] of [
      ['-e', '0'],
      ['dist/cli.cjs', 'solve', 'examples/plant.yaml'],
    ].entries()) {
      const began = performance.now();
      if (spawnSync(process.execPath, words, { env }).status !== 0) throw new Error(`node ${words.join(' ')} failed.`);
      times[at].push(performance.now() - began);
    }
  }
  const [bare, command] = times.map((list) => list.sort((a, b) => a - b)[STARTS >> 1]);
  print('', `Starting up, median of ${STARTS}`);
  print(
    `  stockrate solve takes ${command.toFixed(0)} ms and node -e 0 takes ${bare.toFixed(0)} ms ` +
      `(target ${Math.max(3 * bare, bare + 150).toFixed(0)} ms at most)`,
  );
}
