import { columns, print } from '../../cli/terminal/output.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { CLI, example, inScratch, type Measurement, plant, writeJson, writePlantGrid } from '../measure.js';

/** Two workers on any machine, since `robust` has one thread however many the sweep had. */
const WORKERS = ['--workers', '2'];

const SHOP = {
  base: example('shop'),
  design: 'latin-hypercube',
  samples: 10_000,
  vary: { arrivalRate: { from: 1.5, to: 2.5 }, setupCost: { from: 10, to: 60 }, holdingCost: { from: 0.04, to: 0.1 } },
};
/** Caps make a million scenarios quick to solve. `discover` reads the same cells either way. */
const MILLION = {
  base: { ...plant, maxCustomers: 5, maxStock: 7 },
  design: 'latin-hypercube',
  samples: 1_000_000,
  vary: {
    arrivalRate: { from: 2, to: 4 },
    serviceRate: { from: 4, to: 7 },
    maxRate: { from: 3, to: 6 },
    holdingCost: { from: 1, to: 4 },
    waitingCost: { from: 2, to: 8 },
    lostSaleCost: { from: 30, to: 90 },
  },
};

/** `robust` beside the sweep that it reads, and `discover` beside `sensitivity`. Each is the whole command, run once. */
export function run(): Promise<void> {
  return inScratch((folder, measure) => {
    measure(CLI, 'init', 'my-plant');
    const sweeps: [string, string][] = [
      ["The README's", 'my-plant/sweep.yaml'],
      ['Plant, grid', writePlantGrid(folder, [25, 20, 20])],
      ['Shop, with set-ups', writeJson(folder, 'shop.json', SHOP)],
      ['Plant, grid', writePlantGrid(folder, [50, 50, 40])],
      ['Plant with caps', writeJson(folder, 'million.json', MILLION)],
    ];
    const rows = sweeps.map(([name, file]) => {
      const sweep = measure(CLI, 'sweep', file, ...WORKERS, '--json');
      const goals = ['mean', 'worst'].map((by) => beside(measure(CLI, 'robust', 'latest', '--by', by), sweep));
      return [name, formatNumber(JSON.parse(sweep.stdout).counts.solved), `${sweep.seconds.toFixed(1)} s`, ...goals];
    });
    print(
      "robust, beside its sweep on two workers (target: at most 2× on the README's, and 1× on the large ones)",
      ...columns([['Sweep', 'Scenarios', 'Sweep', 'robust', 'robust --by worst'], ...rows], 'lrrrr'),
    );

    const sensitivity = measure(CLI, 'sensitivity', 'latest');
    const discover = measure(CLI, 'discover', 'latest', '--where', 'fillRate<0.85');
    const readers = Object.entries({ sensitivity, discover }).map(([name, run]) => [name, beside(run, sensitivity)]);
    print(
      '',
      `discover on ${formatNumber(MILLION.samples)} rows of six inputs (target: at most 3× sensitivity, under 500 MB)`,
      ...columns(readers, 'lr'),
    );
  });
}

function beside({ seconds, megabytes }: Measurement, peer: Measurement): string {
  return `${seconds.toFixed(1)} s (${(seconds / peer.seconds).toFixed(2)}×), ${Math.round(megabytes)} MB`;
}
