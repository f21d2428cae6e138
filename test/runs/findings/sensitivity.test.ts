import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DirectoryStore } from '../../../lib/store/directory.js';
import { scratchFolder, stockrate } from '../../support/commands/command.js';
import { plant } from '../../support/plants/plant.js';
import { sensitivityOf } from '../../support/sweeps/findings.js';

test("a finished sweep's analysis is kept, and worked out again if the copy is damaged", async () => {
  const folder = scratchFolder({ 'sweep.json': { base: plant, vary: { holdingCost: [1, 2, 4], unitCost: [7, 8] } } });
  const { id } = stockrate(folder, 'sweep', 'sweep.json', '--json', '--workers', '1').json();
  const root = join(folder, '.stockrate');
  const store = new DirectoryStore(root);
  const first = await sensitivityOf(store, id);
  expect(first.outputs.cost.ranking.map(({ key }) => key)).toEqual(['holdingCost', 'unitCost']);

  const kept = join(root, 'sweeps', id, 'findings', 'sensitivity.json');
  writeFileSync(kept, readFileSync(kept).subarray(0, 100));
  expect(await sensitivityOf(store, id)).toEqual(first);

  const results = join(root, 'results', `sweep=${id}`);
  for (const name of readdirSync(results)) rmSync(join(results, name));
  expect(await sensitivityOf(store, id)).toEqual(first);
});
