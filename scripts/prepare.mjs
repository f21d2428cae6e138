// npm's `prepare`. Plain JavaScript: in a fresh clone nothing is installed yet.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { npm_command: command, npm_config_local_prefix: project } = process.env;

if (command === 'exec' && project && realpathSync(project) === realpathSync('.')) {
  // The first `npx stockrate` in a clone. npm hides what this script prints, so the build is left to the command.
  mkdirSync('dist', { recursive: true });
  writeFileSync('dist/cli.cjs', "#!/usr/bin/env node\nimport('../scripts/first-run.mjs');\n");
  chmodSync('dist/cli.cjs', 0o755);
} else {
  const { status } = spawnSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts', '--quiet'], {
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
}
