import { mkdirSync, realpathSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder, stockrate } from '../../../support/commands/command.js';
import { smallPlant } from '../../../support/sweeps/stepped-sweeps.js';

const ITEMS = `sku,arrivalRate,"Size, packed"
00002,3,a
00001,2,b
0,1,c
4711,1.5,d
Twin,1,e
Twin,2,f
"null",2,g
Broken,x,h
`;

function sweptItems() {
  const folder = realpathSync(scratchFolder({ 'items.csv': ITEMS, 'plant.json': smallPlant }));
  const run = (...words) => stockrate(folder, ...words);
  return { folder, run, id: run('sweep', 'items.csv', '--base', 'plant.json', '--json').json().id };
}

it('finds a policy by its label, and says where an index is also a label', () => {
  const { run } = sweptItems();
  const policy = (...words) => run('policy', 'latest', ...words, '--json');
  for (const [words, index] of [
    [['00002'], 0],
    [['2'], 2],
    [['--label', '0'], 2],
    [['--index', '0'], 0],
    [['4711'], 3],
    [['null'], 6],
  ]) {
    const { stderr, json } = policy(...words);
    expect([words, json().index, stderr]).toEqual([words, index, '']);
  }
  for (const [words, message] of [
    [['Twin'], /Give the index of one: 4, 5/],
    [['twin'], /Labels that contain it: "Twin"/],
    [['Broken'], /Scenario 7 \(Broken\) .* failed/],
    [['0'], /index of one item, and the label of another. Give --index 0 or --label 0/],
    [['99'], /index from 0 to 7/],
    [[], /Say which scenario/],
    [['1', '--label', 'Twin'], /named twice/],
  ]) {
    expect(run('policy', 'latest', ...words)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  }
});

it('gives only the columns asked for, in that order, whatever it filters and sorts by', () => {
  const { run } = sweptItems();
  const query = ['--columns', 'Size, packed,LABEL', '--where', 'arrivalRate>=1.5', '--sort', '-cost', '--limit', '2'];
  const results = (...words) => run('results', 'latest', ...query, ...words);
  expect(results('--json').json()).toEqual([
    { 'Size, packed': 'a', label: '00002' },
    { 'Size, packed': 'b', label: '00001' },
  ]);
  expect(results('--format', 'csv').stdout).toBe('\ufeff"Size, packed",label\r\na,00002\r\nb,00001\r\n');
  expect(results().stdout).toBe('Size, packed  label\na             00002\nb             00001\n');
  expect(results('--output', 'two.parquet').status).toBe(0);
  expect(results('--columns', 'cots')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('mean cost?'),
  });
});

describe('the local store', () => {
  it('is named where a command finds nothing, along with one in a folder above', () => {
    const { folder, run } = sweptItems();
    const below = join(folder, 'week 2');
    mkdirSync(below);
    const above = expect.stringContaining(`there is a store at ${join(folder, '.stockrate')}`);
    const own = join(below, '.stockrate');
    expect(stockrate(below, 'list')).toMatchObject({ stdout: expect.stringContaining(own), stderr: above });
    expect(stockrate(below, 'status', 'latest').stderr).toContain(`Looked in ${own}`);
    for (const _ of ['makes a second store', 'uses it again']) {
      expect(stockrate(below, 'input', 'put', '../items.csv', '--json').stderr).toEqual(above);
    }
    const mistyped = run('input', 'put', 'items.csv', '--store', '.stockrat');
    expect(mistyped.stderr).toEqual(above);
    expect(mistyped.stderr).toContain('a new one was made');
    expect(run('input', 'put', 'items.csv').stderr).toBe('');
  });

  it('names a damaged sweep in the list, and deletes it', () => {
    const { folder, run, id } = sweptItems();
    truncateSync(join(folder, '.stockrate/records/sweeps', `${id}.json`), 40);
    expect(run('list')).toMatchObject({ status: 0, stderr: expect.stringContaining(`stockrate delete ${id}`) });
    expect(run('delete', id).status).toBe(0);
    expect(run('list')).toMatchObject({ stdout: expect.stringContaining('No sweeps yet'), stderr: '' });
  });
});
