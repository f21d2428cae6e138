// `npm run deploy`, with the real CDK command, into an empty account that has a new account's quota.
import { execFile } from 'node:child_process';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Account } from '../../scripts/emulator/account.js';
import { resourcesOf } from '../../scripts/emulator/template.js';
import { ROOT, scratchFolder } from '../support/commands/command.js';
import { PLANT_COST, plant } from '../support/plants/plant.js';
import { command } from './stack.js';

let account = null;
const denied = [];
beforeAll(async () => {
  account = await Account.open({
    quota: 10,
    requireSignature: true,
    onCall: (call) => call.allowed || denied.push(call),
  });
});
afterAll(() => account?.close());

/** The script alone: what `npm run deploy` does before it, the build, has been done for these tests. */
function deploy(...args) {
  const env = {
    ...process.env,
    AWS_ENDPOINT_URL: account.adminUrl,
    CDK_HOME: scratchFolder(),
    CDK_VALIDATION: 'false',
  };
  return new Promise((resolve, reject) => {
    execFile(
      process.execPath,
      ['--import', 'tsx', 'scripts/deploy.ts', ...args],
      { cwd: ROOT, env },
      (error, stdout, stderr) => (error ? reject(error) : resolve({ url: stdout.trim(), stderr })),
    );
  });
}

const deployed = (type) => resourcesOf(account.stack.template, `AWS::${type}`).map(({ properties }) => properties);
const settings = () => deployed('Lambda::Function').at(-1).Environment.Variables;

it('bootstraps, fits the concurrency to the quota, and prints a URL at which a sweep finishes', async () => {
  const { url, stderr } = await deploy('--max-scenarios', '500', '--alarm-email', 'ops@example.com');
  expect(stderr).toContain('not yet set up for the CDK');
  expect(stderr).toContain('allows 10 Lambda calls at once');
  expect(settings()).toMatchObject({ STOCKRATE_CONCURRENCY: '6', STOCKRATE_TOTAL_CONCURRENCY: '7' });

  const folder = scratchFolder({ 'sweep.json': { base: plant, vary: { arrivalRate: [2, plant.arrivalRate] } } });
  const sweep = await command(folder, 'sweep', 'sweep.json', '--json', '--remote', url);
  expect(sweep.status, sweep.stderr).toBe(0);
  expect(sweep.json()).toMatchObject({
    status: 'succeeded',
    findings: { cost: { most: { value: expect.closeTo(PLANT_COST, 4) } } },
  });
  expect(denied).toEqual([]);
});

it('keeps the options and the data of the first deployment, and follows a quota that has been raised', async () => {
  account.quota.limit = 1_000;
  const { url, stderr } = await deploy('--memory-size', '2048');
  expect(stderr).toContain('Keeping from the last deployment: --max-scenarios 500 --alarm-email ops@example.com');
  expect(settings()).toMatchObject({ STOCKRATE_MAX_SCENARIOS: '500', STOCKRATE_CONCURRENCY: '100' });
  expect(deployed('SNS::Subscription')).toMatchObject([{ Endpoint: 'ops@example.com' }]);
  expect(new Set(deployed('Lambda::Function').map(({ MemorySize }) => MemorySize))).toEqual(new Set([2048]));
  expect((await command(scratchFolder(), 'status', 'latest', '--json', '--remote', url)).json().status).toBe(
    'succeeded',
  );
});
