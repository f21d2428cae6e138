import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LocalRunner } from '../../../cli/runner/local-runner.js';
import { createServices } from '../../../lib/api/services.js';
import { DirectoryStore } from '../../../lib/store/directory.js';
import { stockrateInBackground } from '../../support/commands/background.js';
import { scratchFolder, stockrate } from '../../support/commands/command.js';
import { smallPlant } from '../../support/sweeps/stepped-sweeps.js';

test("a large sweep's analysis is made on a thread, and a thread that dies is reported and can be tried again", async () => {
  const sweep = { base: smallPlant, batchSize: 1, vary: { holdingCost: { from: 1, to: 9, steps: 101 } } };
  const folder = scratchFolder({ 'sweep.json': sweep, 'dies.mjs': 'process.exit(7);' });
  const { id } = stockrate(folder, 'sweep', 'sweep.json', '--json', '--workers', '1').json();
  const storePath = join(folder, '.stockrate');
  const runner = new LocalRunner({ storePath, workerFile: join(folder, 'dies.mjs') });
  const services = createServices({ store: new DirectoryStore(storePath), runner });
  await expect(services.sensitivity(id)).rejects.toThrow(
    /sensitivity step .* failed: a worker crashed \(exit status 7\)/,
  );
  await runner.close();
  expect(stockrate(folder, 'sensitivity', id, '--json').json().counts.solved).toBe(101);
  expect(existsSync(join(storePath, 'sweeps', id, 'findings', 'sensitivity.json'))).toBe(true);
});

test('four processes that run a schedule at once start one sweep', async () => {
  const folder = scratchFolder({ 'plant.json': smallPlant, 'items.csv': 'sku,arrivalRate\nA,1\nB,2\n' });
  const create = ['schedule', 'create', 'w', 'items.csv', '--base', 'plant.json', '--cron', '@daily', '--keep', '9'];
  expect(stockrate(folder, ...create, '--json').json().keep).toBe(9);
  const runs = [1, 2, 3, 4].map(() =>
    stockrateInBackground(folder, 'schedule', 'run', 'w', '--json', '--workers', '1'),
  );
  const statuses = (await Promise.all(runs.map(({ ended }) => ended))).map(({ stdout }) => JSON.parse(stdout).status);
  expect(statuses.sort()).toEqual(['skipped', 'skipped', 'skipped', 'succeeded']);
  expect(stockrate(folder, 'list', '--json').json()).toHaveLength(1);
});
