import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { CLI, scratchFolder, stockrate } from '../../../support/commands/command.js';
import { serving } from '../../../support/commands/server.js';
import { plant } from '../../../support/plants/plant.js';

const DEMAND = 'sku,arrivalRate\nBolt,3\nNut,2\n';

function planner(files, ...flags) {
  const folder = scratchFolder({ 'plant.json': plant, 'demand.csv': DEMAND, ...files });
  const run = (line) => stockrate(folder, ...line.split(' '), ...flags);
  return { folder, run, write: (name, text) => writeFileSync(join(folder, name), text) };
}

it.each(['here', 'with --remote'])('takes a planner from a table to what changed, %s', async (where) => {
  const { run, write } = planner({}, ...(where === 'here' ? [] : ['--remote', (await serving(scratchFolder())).url]));
  const created = run('schedule create weekly demand.csv --base plant.json --cron @weekly --time-zone Asia/Tokyo');
  expect(created.stdout).toMatch(/next run is on Sun \S+ 00:00 \(Asia\/Tokyo\)/);
  expect(run('schedule run weekly --json').json()).toMatchObject({ status: 'succeeded', counts: { solved: 2 } });
  write('demand.csv', 'sku,arrivalRate\nCog\u001b[2J,1\nBolt,3.8\n');
  expect(run('schedule run weekly').stdout).toMatch(/skipped.*stockrate input put demand\.csv/s);
  run('input put demand.csv');
  const { stdout } = run('schedule run weekly');
  expect(stdout).toMatch(/1 policy moved, 1 added, 1 removed.*Bolt +with no orders waiting, stock up to 9 \(was 6\)/s);
  expect(stdout).not.toContain('\u001b');
  write('empty.csv', '');
  run('input put demand.csv empty.csv');
  expect(run('schedule run weekly')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/demand\.csv: .*empty/),
  });
  const history = run('schedule history weekly --json').json();
  expect(history.map(({ status }) => status)).toEqual(['failed', 'succeeded', 'skipped', 'succeeded']);
  expect(run(`schedule history weekly ${history[1].id}`).stdout).toBe(stdout);
  expect(run('schedule delete weekly').status).toBe(0);
  expect(run('schedule list --json').json()).toEqual([]);
});

it('finds the input in whichever way it is given', () => {
  const { run } = planner({
    'items.json': { base: 'plant.json', table: 'demand.csv' },
    'named.json': { base: plant, table: 'Week-12.csv' },
    'study.json': { base: 'plant.json', vary: { holdingCost: [1, 2] } },
    'Week#12.csv': DEMAND,
  });
  const sweepOf = (line) => run(`schedule create s ${line} --cron @daily --replace --json`).json().sweep;
  expect(sweepOf('items.json --set unitCost=1')).toMatchObject({
    base: { ...plant, unitCost: 1 },
    table: 'demand.csv',
  });
  expect(sweepOf('plant.json --input Week#12.csv')).toMatchObject({ base: plant, table: 'Week-12.csv' });
  expect(sweepOf('named.json')).toMatchObject({ table: 'Week-12.csv' });
  expect(sweepOf('study.json')).toMatchObject({ base: 'plant.json', vary: { holdingCost: [1, 2] } });
  expect(run('input get Week-12.csv').stdout).toBe(DEMAND);
});

it('leaves the stored inputs as they were when it refuses a schedule', () => {
  const { run, write } = planner({ 'other.csv': DEMAND });
  run('input put demand.csv');
  write('demand.csv', 'sku,arrivalRate\nBolt,1\n');
  const create = (line) => run(`schedule create s ${line} --base plant.json`);
  expect(create('demand.csv --cron @daily')).toMatchObject({ status: 2, stderr: expect.stringContaining('--replace') });
  expect(create('demand.csv --cron @often --replace').status).toBe(2);
  expect(create('other.csv --cron @daily --set holdingCost=-1').status).toBe(2);
  expect(run('input list --json').json()).toEqual([{ name: 'demand.csv', size: DEMAND.length }]);
});

it('calls a killed run failed', async () => {
  const vary = { holdingCost: { from: 1, to: 9, steps: 500_000 } };
  const { folder, run } = planner({ 'long.json': { base: 'plant.json', vary } });
  run('schedule create s long.json --cron @daily');
  const child = spawn(process.execPath, [CLI, 'schedule', 'run', 's', '--workers', '1'], { cwd: folder });
  await once(child.stderr, 'data');
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(run('schedule history s --json').json()).toMatchObject([{ status: 'failed', fault: 'sweep' }]);
});

it("does not put a schedule's input into another store from a subfolder", () => {
  const { folder, run } = planner();
  run('schedule create s demand.csv --base plant.json --cron @daily');
  const below = join(folder, 'exports');
  mkdirSync(below);
  const refused = stockrate(below, 'input', 'put', '../demand.csv');
  expect(refused).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`--store "${join(folder, '.stockrate')}"`),
  });
  expect(readdirSync(below)).toEqual([]);
});
