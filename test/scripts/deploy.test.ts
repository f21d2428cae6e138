import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, scratchFolder } from '../support/commands/command.js';

/** With no credentials to find anywhere, and nothing but a closed loopback port to call. */
function run(script, ...args) {
  const home = scratchFolder();
  const env = {
    HOME: home,
    USERPROFILE: home,
    AWS_CONFIG_FILE: join(home, 'config'),
    AWS_SHARED_CREDENTIALS_FILE: join(home, 'credentials'),
    AWS_ENDPOINT_URL: process.env.AWS_ENDPOINT_URL,
    AWS_EC2_METADATA_DISABLED: 'true',
    PATH: home,
  };
  return spawnSync(process.execPath, ['--import', 'tsx', script, ...args], { cwd: ROOT, env, encoding: 'utf8' });
}

it('says how to get credentials when there are none', () => {
  const { status, stderr } = run('scripts/deploy.ts');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^No AWS credentials were found, so nothing was deployed.\nSign in with/);
});

it('refuses a bad setting before it looks for an account', () => {
  expect(run('scripts/deploy.ts', '--concurrency', 'ten')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(
      "'--concurrency <count>' argument 'ten' is invalid. It must be a whole number from 1 to 10,000.",
    ),
  });
});

it('says how to install moto when the emulator cannot find it', () => {
  expect(run('scripts/cloud-local.ts')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("pip install 'moto[server]'"),
  });
});
