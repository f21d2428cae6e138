import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { STARTER_FILES } from '../../../../cli/commands/init/starter-files.js';
import { readScenarioFile } from '../../../../cli/files/input-files.js';
import { readSweepFile } from '../../../../cli/files/sweep-file.js';
import { parseScenario } from '../../../../lib/queue/model/scenario.js';
import { DESIGNS } from '../../../../lib/study/study.js';
import { ROOT, scratchFolder, stockrate } from '../../../support/commands/command.js';
import { studyOf } from '../../../support/inputs/study.js';
import { plant } from '../../../support/plants/plant.js';

const schemaAt = (location) => new Ajv().compile(JSON.parse(readFileSync(location, 'utf8')));

test('init writes files that run, and that fit the schemas they point at', async () => {
  const folder = scratchFolder();
  const [scenario, sweep] = stockrate(folder, 'init', 'my plant', '--json')
    .json()
    .files.map((path) => join(folder, path));
  expect(await readScenarioFile(scenario)).toEqual(parseScenario(plant));
  expect((await studyOf(await readSweepFile(sweep))).study).toMatchObject({ total: 315, warnings: [] });
  for (const text of [scenario, sweep].map((path) => readFileSync(path, 'utf8'))) {
    expect(schemaAt(new URL(/\$schema=(.*)/.exec(text)[1]))(load(text))).toBe(true);
  }
  expect(parseScenario(load(STARTER_FILES['scenario.yaml'].replace(/^# (?=\w+: )/gm, '')))).toMatchObject({
    maxStock: 30,
  });
});

test('init writes nothing where either file exists', () => {
  const folder = scratchFolder({ 'sweep.yaml': 'mine' });
  expect(stockrate(folder, 'init')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^sweep.yaml already exists/),
  });
  expect(readdirSync(folder)).toEqual(['sweep.yaml']);
  expect(readFileSync(join(folder, 'sweep.yaml'), 'utf8')).toBe('mine');
});

test('the examples cover every design, prepare without a warning, and fit the schema for editors', async () => {
  const fits = schemaAt(join(ROOT, 'dist/schemas/sweep.json'));
  const designs = new Set();
  for (const name of readdirSync(join(ROOT, 'examples')).filter((file) => file.endsWith('.yaml'))) {
    const path = join(ROOT, 'examples', name);
    const written = load(readFileSync(path, 'utf8'));
    if (!written.base) continue;
    expect(fits(written), name).toBe(true);
    const { study } = await studyOf(await readSweepFile(path));
    expect(study.warnings, name).toEqual([]);
    designs.add(study.design);
  }
  expect(designs).toEqual(new Set(DESIGNS));
  expect(
    [{ vary: { 'modes.1.rate': [2] } }, { vary: { unitCots: [1] } }, { base: { maxRate: -1 } }].map((sweep) =>
      fits(sweep),
    ),
  ).toEqual([true, false, false]);
});
