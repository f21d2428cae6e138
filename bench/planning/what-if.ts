import { columns, print } from '../../cli/terminal/output.js';
import type { Estimate } from '../../lib/runs/storage/records.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { CLI, inScratch, writeJson } from '../measure.js';
import { writeCatalogue } from './weekly-catalogue.js';

const SIZES = [
  { cases: 100, count: 500 },
  { cases: 10, count: 5000 },
  { cases: 100, count: 5000 },
];

export function run(): Promise<void> {
  return inScratch((folder, measure) => {
    const rows = SIZES.map(({ cases, count }) => {
      const { log, items } = writeCatalogue(folder, count);
      const vary = { 'scale.demand': { from: 0.8, to: 1.4 }, minFillRate: { from: 0.85, to: 0.99 } };
      const spec = { log, table: items, design: 'latin-hypercube', samples: cases, vary };
      const sweep = [CLI, 'sweep', writeJson(folder, 'what-if.json', spec), '--workers', '2', '--json'];
      const estimate: Estimate = JSON.parse(measure(...sweep, '--dry-run').stdout);
      const { seconds, megabytes } = measure(...sweep);
      return [cases, count, seconds, (1e6 * seconds) / cases / count, megabytes, estimate.seconds / seconds];
    });
    print(
      'What-ifs, on two workers: the whole command',
      ...columns(
        [
          ['Cases', 'Items', 'Seconds', 'µs for each case and item', 'Peak MB', 'Dry run over the run'],
          ...rows.map((row) => row.map((figure) => formatNumber(figure, 3))),
        ],
        'rrrrrr',
      ),
    );
  });
}
