// `stockrate fit` beside Python reading the same log, and on ten times the lines. The log is made up unless
// STOCKRATE_LOG, or the argument of `tsx bench/planning/fit.ts`, names a CSV file with ISO dates, which may be gzipped.
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { columns, print } from '../../cli/terminal/output.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { CLI, inScratch, type Measurement } from '../measure.js';
import { peerSeconds, writeLog } from './order-log.js';

const ROUNDS = 3;

export async function run(given = process.env.STOCKRATE_LOG): Promise<void> {
  await inScratch(async (folder, measure) => {
    const compare = (name: string, path: string, rounds: number): Measurement & { row: string[] } => {
      let [best, peer, lines] = [{ seconds: Infinity, megabytes: 0, stdout: '' }, Infinity, ''];
      for (let round = 0; round < rounds; round++) {
        const ours = measure(CLI, 'fit', path);
        if (ours.seconds < best.seconds) best = ours;
        lines = /of ([\d,]+) used/.exec(ours.stdout)?.[1] ?? '';
        peer = Math.min(peer, peerSeconds(path, /date "([^"]*)"/.exec(ours.stdout)?.[1] ?? ''));
      }
      const figures = [best.seconds, peer, best.seconds / peer, best.megabytes].map((figure) =>
        formatNumber(figure, 3),
      );
      return { ...best, row: [name, lines, ...figures] };
    };
    const real = given ? [compare('given', resolve(given), ROUNDS).row] : [];
    const once = compare('made up', await writeLog(join(folder, 'once.csv'), 1), ROUNDS);
    const tenfold = compare('ten times', await writeLog(join(folder, 'tenfold.csv'), 10), 1);
    print(
      "fit, beside Python's csv module with datetime.fromisoformat. Whole processes, on the clock.",
      ...columns([['Log', 'Lines', 'Seconds', 'Python', 'Ratio', 'Peak MB'], ...real, once.row, tenfold.row], 'lrrrrr'),
      `Ten times the lines take ${formatNumber(tenfold.seconds / once.seconds, 3)} times as long, and ${formatNumber(tenfold.megabytes / once.megabytes, 3)} times the memory.`,
    );
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await run(process.argv[2]);
