import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';
import { columns, print } from '../cli/terminal/output.js';
import type * as Library from '../lib/index.js';
import { formatNumber } from '../lib/wording/numbers.js';
import { bestMilliseconds } from './timing.js';

const CAPS = [
  [31, 15],
  [63, 31],
  [127, 63],
];
const HEAVY_TRAFFIC = { arrivalRate: 4.95, maxRate: 6.5, waitingCost: 0.2 };
const ROUNDS = 3;
const STARTS = 21;

interface PeerTime {
  cost: number;
  ms: number;
}

// The built library, as users get it.
const { solve }: typeof Library = await import(pathToFileURL('dist/index.js').href);
const plant: Library.ScenarioInput = parse(readFileSync('examples/plant.yaml', 'utf8'));

/** One thread, and every call from scratch. */
export async function run(): Promise<void> {
  besidePeer();
  choosingTheGrid();
  heavyTraffic();
  startingUp();
}

function besidePeer(): void {
  const scenarios = CAPS.flatMap(([maxCustomers, maxStock]): Library.ScenarioInput[] => [
    { ...plant, maxCustomers, maxStock },
    { ...plant, maxCustomers, maxStock, criterion: 'discounted', discountRate: 0.05 },
  ]);
  // The peer is native code from its first call; this gives the JavaScript engine time to compile.
  bestMilliseconds(() => scenarios.slice(0, 2).map((scenario) => solve(scenario)), 2);
  const { ours, peer } = timeBoth(scenarios);
  const rows = scenarios.map((scenario, at) => {
    const row = [
      `${scenario.maxCustomers}, ${scenario.maxStock}`,
      scenario.criterion ?? 'average',
      formatNumber(ours[at], 3),
    ];
    if (!peer) return row;
    const { cost } = solve(scenario);
    if (!(Math.abs(cost / peer[at].cost - 1) < 1e-9)) throw new Error(`The peer finds ${peer[at].cost}, not ${cost}.`);
    return [...row, formatNumber(peer[at].ms, 3), `${(peer[at].ms / ours[at]).toFixed(1)}×`];
  });
  print("Solver, beside policy iteration on LAPACK's banded solver");
  print(...columns([['caps', 'criterion', 'ms', ...(peer ? ['peer ms', 'ratio'] : [])], ...rows], 'llrrr'));
  if (peer) {
    const ratios = ours.map((milliseconds, at) => peer[at].ms / milliseconds);
    const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
    print(`  geometric mean ${mean.toFixed(1)}× (target 10×), least ${Math.min(...ratios).toFixed(1)}× (target 4×)`);
  }
}

/** The two take turns, case by case, so that a machine whose speed drifts favours neither. Each keeps its best time. */
function timeBoth(scenarios: Library.ScenarioInput[]): { ours: number[]; peer?: PeerTime[] } {
  const ours = scenarios.map(() => Number.POSITIVE_INFINITY);
  let peer: PeerTime[] | undefined = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, scenario] of scenarios.entries()) {
      ours[at] = Math.min(
        ours[at],
        bestMilliseconds(() => solve(scenario)),
      );
      const time: PeerTime | undefined = peer && timePeer(scenario);
      if (!peer || !time) peer = undefined;
      else if (round === 0 || time.ms < peer[at].ms) peer[at] = time;
    }
  }
  return { ours, peer };
}

function timePeer(scenario: Library.ScenarioInput): PeerTime | undefined {
  // OpenBLAS is left free to pick its best kernel.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
  const { error, status, stdout, stderr } = spawnSync('python3', ['bench/lapack_peer.py'], {
    input: JSON.stringify([scenario]),
    encoding: 'utf8',
    env: { ...inherited, OPENBLAS_NUM_THREADS: '1' },
  });
  if (status === 0) return JSON.parse(stdout)[0];
  const reason = status === null && error ? 'python3 is missing' : stderr.trim().split('\n').at(-1);
  print(`The peer did not run (${reason}), so there are no ratios. It needs Python 3 and scipy: pip install scipy`);
  return undefined;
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
