import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readScenarioFile } from '../../../cli/files/input-files.js';
import { readSweepFile } from '../../../cli/files/sweep-file.js';
import { InputError } from '../../../lib/vocabulary/errors.js';
import { scratchFolder } from '../../support/commands/command.js';
import { plant } from '../../support/plants/plant.js';

const vary = { unitCost: [1, 2] };

/** The refusal of a read in a folder of these files, with the folder's path taken out. */
async function refusal(files, read) {
  const folder = scratchFolder(files);
  mkdirSync(join(folder, 'folder'));
  const error = await read((name) => join(folder, name)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message.replaceAll(join(folder, '/'), '');
}

test.each([
  ['plant.jsn', [], 'plant.jsn: there is no such file. Did you mean plant.json?'],
  ['folder', [], 'folder: this is a folder.'],
  ['empty.yaml', [], 'empty.yaml: the file is empty.'],
  ['broken.yaml', [], 'broken.yaml: line 2: this is not valid YAML'],
  ['sweep.json', [], 'sweep.json: this is a sweep, not a scenario.'],
  ['plant.json', ['unitCost=cheap'], 'plant.json with --set: unitCost must be a number, 0 or more, but is "cheap".'],
  ['plant.json', ['lambda=2'], 'plant.json with --set: unknown key "lambda". Did you mean arrivalRate?'],
])('the scenario %s with %j is refused by name', async (name, overrides, start) => {
  const files = { 'plant.json': plant, 'empty.yaml': '', 'broken.yaml': 'a: 1\nb: ]\n', 'sweep.json': { vary } };
  expect((await refusal(files, (at) => readScenarioFile(at(name), overrides))).slice(0, start.length)).toBe(start);
});

test.each([
  [{ base: 'typo.json', vary }, 'typo.json: unknown key "holdngCost". Did you mean holdingCost?'],
  [{ base: 'typo.json', table: 'items.csv' }, 'typo.json: unknown key "holdngCost".'],
  [{ base: 'list.json', vary }, 'list.json: the input must be a scenario'],
  [{ base: { ...plant, maxRate: -1 }, vary }, 'sweep.json: base: maxRate must be a number above 0'],
  [{ base: 'absent.json', vary }, 'sweep.json: base: absent.json: there is no such file.'],
  [{ base: 'plant.json', table: 'absent.csv' }, 'sweep.json: table: absent.csv: there is no such file.'],
  [{ base: 'plant.json', vary: { unitCots: [1] } }, 'sweep.json: unknown key "vary.unitCots". Did you mean unitCost?'],
  [{ vary }, 'sweep.json: base is missing.'],
  [plant, 'sweep.json: this is a scenario, not a sweep.'],
])('the sweep %j is refused, naming the file at fault', async (sweep, start) => {
  const files = {
    'sweep.json': sweep,
    'plant.json': plant,
    'typo.json': { ...plant, holdngCost: 1 },
    'list.json': [1],
  };
  expect((await refusal(files, (at) => readSweepFile(at('sweep.json')))).slice(0, start.length)).toBe(start);
});

test("a sweep's files are found beside it and inlined, and flags override its keys", async () => {
  const folder = scratchFolder({ 'plant.json': { ...plant, unitCost: '8' }, 'items.csv': 'h\n1\n' });
  mkdirSync(join(folder, 'studies'));
  writeFileSync(join(folder, 'studies/week.yaml'), 'base: ../plant.json\ntable: ../items.csv\ndecimal: point\n');
  expect(await readSweepFile(join(folder, 'studies/week.yaml'), { set: ['maxStock=9'], decimal: 'comma' })).toEqual({
    name: 'week',
    set: ['maxStock'],
    base: { ...plant, maxStock: 9 },
    table: { fileName: 'items.csv', base64: btoa('h\n1\n') },
    decimal: 'comma',
  });
});
