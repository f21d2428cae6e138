// The last release, built from the git history, so that what got slower shows.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { print } from '../cli/terminal/output.js';

export const BASELINE = '59313ed';

/** Builds that commit's command below `folder` and returns its path. Undefined, with a notice, if the history lacks it. */
export function buildBaseline(folder: string): string | undefined {
  if (spawnSync('git', ['cat-file', '-e', `${BASELINE}^{commit}`]).status !== 0) {
    print(
      `Git does not find commit ${BASELINE} here, so there is no ratio to it.`,
      'In a shallow clone, run git fetch --unshallow. A copy without .git has no history.',
      '',
    );
    return undefined;
  }
  const tree = join(folder, BASELINE);
  mkdirSync(tree);
  // An index of its own leaves the repository as it is.
  const env = { ...process.env, GIT_INDEX_FILE: join(folder, 'baseline-index') };
  execFileSync('git', ['read-tree', BASELINE], { env });
  execFileSync('git', ['checkout-index', '--all', `--prefix=${tree}/`], { env });
  execFileSync(process.execPath, ['scripts/install.mjs'], { cwd: tree, stdio: 'ignore' });
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts', '--quiet', 'node'], { cwd: tree });
  return join(tree, 'dist/cli.cjs');
}
