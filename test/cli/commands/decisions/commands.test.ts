import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder, stockrate } from '../../../support/commands/command.js';
import { smallPlant } from '../../../support/sweeps/stepped-sweeps.js';

function swept() {
  const vary = { arrivalRate: { from: 1.5, to: 4, steps: 6 }, maxRate: [3, 4, 5, 6], holdingCost: [2, 3] };
  const folder = scratchFolder({ 'plant.json': smallPlant, 'sweep.json': { base: smallPlant, vary } });
  expect(stockrate(folder, 'sweep', 'sweep.json', '--workers', '1').status).toBe(0);
  return (...words) => stockrate(folder, ...words);
}

test('discover says where, lets another box be taken, and refuses a bad query', () => {
  const run = swept();
  const ask = (...words) => run('discover', 'latest', '--where', 'fillRate<0.85', ...words);
  const { stdout } = ask();
  expect(stdout).toMatch(/^When arrivalRate is above [\d.]+.*of scenarios have fillRate below 0.85\./s);
  expect(stdout).toMatch(/Quasi-p.*← chosen.*stockrate results \w+ --where 'arrivalRate>=/s);
  const { marked, box } = ask('--box', '1', '--peel', '0.1', '--json').json();
  expect([marked, box.step]).toEqual([run('results', 'latest', '--where', 'fillRate<0.85', '--json').json().length, 1]);
  expect(run('discover', 'latest', '--where', 'cost<0')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^None of the 48/),
  });
  for (const [words, fault] of [
    [['--peel', '5'], 'peel must be a share'],
    [['--box', '99'], 'the path has the boxes 0 to'],
    [['--where', 'filRate<1'], 'Did you mean fillRate?'],
  ]) {
    expect(ask(...words)).toMatchObject({ status: 2, stderr: expect.stringContaining(fault) });
  }
  expect(run('discover', 'latest').status).toBe(2);
});

test('robust shows the rule, and writes a file that evaluate reads in the worst scenario', () => {
  const run = swept();
  expect(run('robust', 'latest').stdout).toMatch(/least mean regret.*0 waiting +█.*The base's rule.*worth measuring/s);
  const { regret } = run('robust', 'latest', '--by', 'worst', '--output', 'rule.json', '--json').json();
  const keys = Object.entries(regret.worstCase.inputs).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
  expect(run('evaluate', 'plant.json', '--policy', 'rule.json', ...keys, '--json').json().gap).toBeCloseTo(
    regret.worst,
    9,
  );
  expect(run('robust', 'latest', '--samples', '3')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('from 100 to'),
  });
});

test('a plan is searched like any table, and is told that one rule makes no sense', () => {
  const folder = scratchFolder();
  const [log, items] = ['orders.csv', 'order-items.csv'].map((name) => join(ROOT, 'examples', name));
  expect(stockrate(folder, 'plan', log, '--items', items, '--workers', '1').status).toBe(0);
  const rows = stockrate(folder, 'results', 'latest', '--json').json();
  const found = stockrate(folder, 'discover', 'latest', '--where', 'cost>2', '--json').json();
  expect(found).toMatchObject({
    marked: rows.filter(({ cost }) => cost > 2).length,
    inputs: expect.arrayContaining(['arrivalRate']),
  });
  const { status, stdout, stderr } = stockrate(folder, 'robust', 'latest', '--output', 'rule.json');
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringContaining('makes no'),
    expect.stringContaining('not written'),
  ]);
});
