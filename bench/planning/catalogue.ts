// `plan` and `today` on weekly series of bought items: beside statsforecast, and at ten times the size.
// STOCKRATE_PYTHON names a Python that has statsforecast.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { columns, print } from '../../cli/terminal/output.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { CLI, inScratch, type Measurement } from '../measure.js';
import { type Catalogue, writeCatalogue } from './weekly-catalogue.js';

const SERIES = 5990;
const ROUNDS = 3;
const PEER = fileURLToPath(new URL('./ets_peer.py', import.meta.url));

export function run(): Promise<void> {
  return inScratch((folder, measure) => {
    const plan = ({ log, items }: Catalogue, workers: number): Measurement =>
      measure(CLI, 'plan', log, '--items', items, '--workers', String(workers), '--json');
    const catalogue = writeCatalogue(folder, SERIES);
    const { stock, open, date } = catalogue;
    const rounds = Array.from({ length: ROUNDS }, () => [
      plan(catalogue, 1).seconds,
      measure(CLI, 'today', 'latest', '--stock', stock, '--open', open, '--date', date, '--json').seconds,
      SERIES * peerSeconds(join(folder, catalogue.log)),
    ]);
    const [ours, today, peer] = [0, 1, 2].map((at) => Math.min(...rounds.map((round) => round[at])));
    const short = (figure: number): string => formatNumber(figure, 3);
    print(
      `${formatNumber(SERIES)} weekly series, on one worker: the whole command, best of ${ROUNDS}`,
      `  plan takes ${short(ours)} s, and today ${short(today)} s, which is ${short(today / ours)} of that.`,
      Number.isNaN(peer)
        ? '  The peer did not run, so there is no ratio. It needs statsforecast.'
        : `  AutoETS() takes ${short(peer)} s for the forecast alone, which is ${short(peer / ours)} times as long.`,
    );

    const sizes = [4000, 40_000];
    const [small, large] = sizes.map((count) => plan(writeCatalogue(folder, count), 2));
    const rows = [small, large].map(({ seconds, megabytes }, at) => [sizes[at], seconds, megabytes].map(short));
    const ratios = [large.seconds / small.seconds, large.megabytes / small.megabytes].map(short);
    print(
      '',
      'plan, on two workers',
      ...columns([['Items', 'Seconds', 'Peak MB'], ...rows, ['Ratio', ...ratios]], 'rrr'),
    );
  });
}

/** For one series. Not a number if the peer cannot run. */
function peerSeconds(log: string): number {
  const { status, stdout } = spawnSync(process.env.STOCKRATE_PYTHON ?? 'python3', [PEER, log], { encoding: 'utf8' });
  return status === 0 ? Number(stdout) : Number.NaN;
}
