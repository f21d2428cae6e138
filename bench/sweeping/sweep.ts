import { columns, print } from '../../cli/terminal/output.js';
import type { Estimate, SweepRecord } from '../../lib/runs/storage/records.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { BASELINE, buildBaseline } from '../baseline.js';
import { CLI, inScratch, type Measurement, plant, shop, writeJson, writePlantGrid } from '../measure.js';
import { bestOf } from '../timing.js';

const GRID: [number, number, number] = [25, 32, 25];
const HYPERCUBE = {
  base: plant,
  design: 'latin-hypercube',
  samples: 20_000,
  vary: {
    arrivalRate: { from: 2, to: 3.5 },
    serviceRate: { from: 4.5, to: 6 },
    maxRate: { from: 3.5, to: 5.5 },
    holdingCost: { from: 0.5, to: 5 },
    lostSaleCost: { from: 20, to: 140 },
  },
};
const between = (from: number, to: number, steps: number): object => ({ from, to, steps });
/** Each takes a few seconds. */
const REAL_PLANTS = {
  'The plant with set-ups': { base: { ...plant, setupTime: 1 }, vary: { setupCost: between(10, 90, 150) } },
  'The plant with steady production': {
    base: { ...plant, productionCv: 0.5 },
    vary: { holdingCost: between(1, 4, 120) },
  },
  'A shop with a fill-rate target': { base: shop, vary: { minFillRate: between(0.97, 0.995, 150) } },
};
/** Runs the rest of its arguments as a command twice, side by side, each with a store of its own. */
const TWICE = `for (const name of 'ab') child_process.spawn(process.execPath, [...process.argv.slice(1), '--store', name + process.pid],
  { stdio: 'ignore' }).on('exit', (status) => { if (status !== 0) process.exitCode = 1; })`;

type Measure = (...args: string[]) => Measurement;

/** Whole commands: beside the last release, on a second core, and beside their own dry runs. */
export function run(): Promise<void> {
  return inScratch((folder, measure) => {
    const grid = writePlantGrid(folder, GRID);
    const hypercube = writeJson(folder, 'hypercube.json', HYPERCUBE);
    const baseline = buildBaseline(folder);
    const sweep = sweeper(measure);
    const races = [
      { name: 'A grid around the plant', file: grid },
      { name: 'A Latin hypercube of five inputs', file: hypercube },
    ].map((race) => {
      const [ours, theirs] = bestOf(
        [CLI, ...(baseline ? [baseline] : [])].map((cli) => () => sweep(cli, race.file, 1)),
      );
      return { ...race, ours, theirs };
    });
    const rows = races.map(({ name, ours, theirs }) => [
      name,
      seconds(ours),
      ...(baseline ? [seconds(theirs), `${(theirs / ours).toFixed(2)}×`] : ['', '']),
    ]);
    print(
      `Sweeps of 20,000 scenarios on one worker: the whole command, best of three`,
      ...columns([['', 'now', BASELINE, 'ratio'], ...rows], 'lrrr'),
    );

    for (const times of [2, 8]) {
      const steps: typeof GRID = [times * GRID[0], GRID[1], GRID[2]];
      secondCore(measure, sweep, writePlantGrid(folder, steps), steps[0] * steps[1] * steps[2]);
    }
    const plants = Object.entries(REAL_PLANTS).map(([name, spec], at) => {
      const file = writeJson(folder, `real-${at}.json`, spec);
      return { name, file, ours: sweep(CLI, file, 1) };
    });
    dryRuns(measure, [...races, ...plants]);
  });
}

/** A function that runs a sweep in a new store, and returns its seconds. */
function sweeper(measure: Measure): (cli: string, file: string, workers: number) => number {
  let stores = 0;
  return (cli, file, workers) => {
    const measured = measure(cli, 'sweep', file, '--workers', `${workers}`, '--store', `store-${stores++}`, '--json');
    const { counts }: SweepRecord = JSON.parse(measured.stdout);
    if (counts.solved !== counts.total)
      throw new Error(`${file}: only ${counts.solved} of ${counts.total} were solved.`);
    return measured.seconds;
  };
}

function secondCore(measure: Measure, sweep: ReturnType<typeof sweeper>, file: string, scenarios: number): void {
  const [one, pair, two] = bestOf([
    () => sweep(CLI, file, 1),
    () => measure('-e', TWICE, CLI, 'sweep', file, '--workers', '1').seconds,
    () => sweep(CLI, file, 2),
  ]);
  const [byProcesses, byWorkers] = [(2 * one) / pair, one / two];
  const share = `${((100 * byWorkers) / byProcesses).toFixed(0)}% of the processes' gain (target 90%)`;
  const rows = [
    ['One worker', seconds(one)],
    ['The same twice, in two processes', seconds(pair), `${byProcesses.toFixed(2)}×`],
    ['Two workers', seconds(two), `${byWorkers.toFixed(2)}×`, share],
  ];
  print('', `A second core, on a grid of ${formatNumber(scenarios)}: best of three`, ...columns(rows, 'lrrl'));
}

function dryRuns(measure: Measure, sweeps: { name: string; file: string; ours: number }[]): void {
  const rows = sweeps.map(({ name, file, ours }) => {
    const estimate: Estimate = JSON.parse(measure(CLI, 'sweep', file, '--workers', '1', '--dry-run', '--json').stdout);
    const ratio = `${(estimate.seconds / ours).toFixed(2)}×`;
    return [name, formatNumber(estimate.scenarios), seconds(ours), seconds(estimate.seconds), ratio];
  });
  const header = ['', 'scenarios', 'run', 'dry run', 'ratio'];
  print('', 'The dry run (target: 0.5× to 2×)', ...columns([header, ...rows], 'lrrrr'));
}

function seconds(value: number): string {
  return `${value.toFixed(2)} s`;
}
