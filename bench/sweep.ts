import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { columns, print } from '../cli/terminal/output.js';
import { formatNumber, formatPercent } from '../lib/wording/numbers.js';
import { FOR_NODE } from '../scripts/build/bundle.js';
import { CLI, inScratch, writePlantGrid } from './measure.js';

const STEPS: [number, number, number] = [30, 32, 25];
const ROUNDS = 3;
/** Two processes that share nothing show what a second core is worth on this machine. Each prints its own time. */
const TWO_ALONE = `for (const _ of [1, 2]) child_process.spawn(process.execPath, process.argv.slice(1), { stdio: 'inherit' })`;

/** The share of a sweep's time that is not solving, and the gain from a second worker. */
export function run(): Promise<void> {
  return inScratch(async (folder, measure) => {
    // Bundled like the command, because the solver is slower under tsx and that would flatter the share.
    const entryPoints = [fileURLToPath(new URL('solving-alone.ts', import.meta.url))];
    await build({ ...FOR_NODE, entryPoints, bundle: true, format: 'esm', outfile: join(folder, 'alone.mjs') });
    const file = writePlantGrid(folder, STEPS);
    const rounds = Array.from({ length: ROUNDS }, () => [
      Number(measure('alone.mjs', file).stdout),
      Math.max(...measure('-e', TWO_ALONE, 'alone.mjs', file).stdout.trim().split('\n').map(Number)),
      ...['1', '2'].map((workers) => measure(CLI, 'sweep', file, '--workers', workers).seconds),
    ]);
    const [solving, pair, one, two] = [0, 1, 2, 3].map((at) => Math.min(...rounds.map((round) => round[at])));
    const scenarios = STEPS[0] * STEPS[1] * STEPS[2];
    const seconds = (value: number): string => `${value.toFixed(2)} s`;
    print(
      `A sweep of ${formatNumber(scenarios)} plant scenarios: the whole command, best of ${ROUNDS}`,
      ...columns(
        [
          ['The solves alone', seconds(solving), `${formatNumber((1000 * solving) / scenarios, 2)} ms each`],
          [
            'Twice, side by side',
            seconds(pair),
            `${((2 * solving) / pair).toFixed(2)}× is what a second core gives here`,
          ],
          ['One worker', seconds(one), `${formatPercent(1 - solving / one)} is not solving (target: at most 25%)`],
          ['Two workers', seconds(two), `${(one / two).toFixed(2)}× one worker (target: at least 1.7×)`],
        ],
        'lr',
      ),
    );
  });
}
