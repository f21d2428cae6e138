import { columns, print } from '../../cli/terminal/output.js';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { BASELINE, buildBaseline } from '../baseline.js';
import { CLI, inScratch, plant, writeJson, writePlantGrid } from '../measure.js';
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

/** Whole commands, beside the last release. */
export function run(): Promise<void> {
  return inScratch((folder, measure) => {
    const grid = writePlantGrid(folder, GRID);
    const hypercube = writeJson(folder, 'hypercube.json', HYPERCUBE);
    const baseline = buildBaseline(folder);
    let stores = 0;
    const timer = (cli: string, file: string) => (): number => {
      const { stdout, seconds } = measure(
        cli,
        'sweep',
        file,
        '--workers',
        '1',
        '--store',
        `store-${stores++}`,
        '--json',
      );
      const { counts }: SweepRecord = JSON.parse(stdout);
      if (counts.solved !== counts.total)
        throw new Error(`${file}: only ${counts.solved} of ${counts.total} were solved.`);
      return seconds;
    };
    const files = { 'A grid around the plant': grid, 'A Latin hypercube of five inputs': hypercube };
    const rows = Object.entries(files).map(([name, file]) => {
      const [ours, theirs] = bestOf([CLI, ...(baseline ? [baseline] : [])].map((cli) => timer(cli, file)));
      return [name, seconds(ours), ...(baseline ? [seconds(theirs), `${(theirs / ours).toFixed(2)}×`] : ['', ''])];
    });
    print(
      `Sweeps of 20,000 scenarios on one worker: the whole command, best of three`,
      ...columns([['', 'now', BASELINE, 'ratio'], ...rows], 'lrrr'),
    );
  });
}

function seconds(value: number): string {
  return `${value.toFixed(2)} s`;
}
