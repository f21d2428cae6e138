// Stands in for dist/cli.cjs until the build replaces it: installs, builds, and then runs the command that was asked for.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

const root = new URL('..', import.meta.url);

console.error('Building stockrate for its first run…');
for (const step of [['scripts/install.mjs'], ['--import', 'tsx', 'scripts/build.ts', '--quiet']]) {
  const { status } = spawnSync(process.execPath, step, {
    cwd: root,
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) {
    console.error('The build failed. To try it again, run: npm run build');
    process.exit(1);
  }
}

const require = createRequire(import.meta.url);
const command = require.resolve('../dist/cli.cjs');
delete require.cache[command];
require(command);
