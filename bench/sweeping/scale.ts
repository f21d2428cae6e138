import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { columns, print } from '../../cli/terminal/output.js';
import type { Estimate, SweepRecord } from '../../lib/runs/storage/records.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { formatDuration } from '../../lib/wording/time.js';
import { CLI, inScratch, type Measurement, writePlantGrid } from '../measure.js';

const GRIDS: [number, number, number][] = [
  [50, 50, 40],
  [100, 100, 100],
];
/** Two workers on any machine, since each has memory of its own. */
const WORKERS = ['--workers', '2'];
const READERS = [
  ['results', 'latest', '--where', 'fillRate>=0.9', '--sort', '-cost', '--limit', '20'],
  ['results', 'latest', '--output', 'all.csv'],
  ['results', 'latest', '--output', 'all.parquet'],
  ['results', 'latest', '--sort', 'fillRate', '--output', 'all.csv'],
  ['sensitivity', 'latest'],
  ['report', 'latest', '--output', 'report.html'],
];

/** Time and memory at 100,000 and 1,000,000 scenarios, of the sweep and of every command that reads it. */
export function run(): Promise<void> {
  return inScratch((folder, measure) => {
    const [small, large] = GRIDS.map((steps) => {
      const store = `store-${steps.join('x')}`;
      const sweep = [CLI, 'sweep', writePlantGrid(folder, steps), ...WORKERS, '--store', store, '--json'];
      const estimate: Estimate = JSON.parse(measure(...sweep, '--dry-run').stdout);
      const measured = measure(...sweep);
      const { counts }: SweepRecord = JSON.parse(measured.stdout);
      if (counts.solved !== counts.total) throw new Error(`Only ${counts.solved} of ${counts.total} were solved.`);
      return { ...measured, store, estimate, total: counts.total, bytes: bytesBelow(join(folder, store)) };
    });
    const sweeps = [small, large].map((sweep) => [
      formatNumber(sweep.total),
      ...timeAndMemory(sweep),
      formatNumber(sweep.bytes / sweep.total, 3),
      `${formatDuration(sweep.estimate.seconds)} (${(sweep.estimate.seconds / sweep.seconds).toFixed(2)}×)`,
    ]);
    const ratios = [large.seconds / small.seconds, large.megabytes / small.megabytes];
    print(
      'Sweeps of plant scenarios, on two workers',
      ...columns(
        [
          ['Scenarios', 'Time', 'Peak memory', 'Bytes each', 'Dry run (target: 0.5× to 2×)'],
          ...sweeps,
          ['ratio', ...ratios.map((ratio) => `${ratio.toFixed(2)}×`)],
          ['target', '≤ 11×', '≤ 1.3×, 500 MB'],
        ],
        'rrrr',
      ),
    );
    const readers = READERS.map((words) => [
      words.join(' '),
      ...timeAndMemory(measure(CLI, ...words, '--store', large.store)),
    ]);
    print('', `Reading the ${formatNumber(large.total)} (target: under 500 MB each)`, ...columns(readers, 'lrr'));
  });
}

function timeAndMemory({ seconds, megabytes }: Measurement): string[] {
  return [`${seconds.toFixed(1)} s`, `${Math.round(megabytes)} MB`];
}

function bytesBelow(folder: string): number {
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) =>
    statSync(join(folder, path)),
  );
  return entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
}
