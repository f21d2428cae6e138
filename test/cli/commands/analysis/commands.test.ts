import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, stockrate } from '../../../support/commands/command.js';
import { withModes } from '../../../support/oracles/given-policy.js';
import { discountedPaper } from '../../../support/plants/paper.js';
import { PLANT_COST, plant } from '../../../support/plants/plant.js';
import { expectClose } from '../../../support/plants/scenarios.js';

const files = { 'plant.json': plant, 'paper.json': discountedPaper, 'modes.json': withModes(plant, [0], [4]) };
const inFolder = (extra = {}) => {
  const folder = scratchFolder({ ...files, ...extra });
  return { folder, run: (line) => stockrate(folder, ...line.split(' ')) };
};

test('solve traces value iteration, and says how far ε left it from the answer', () => {
  const { stdout, stderr } = inFolder().run(
    'solve paper.json --method value-iteration --epsilon 0.001 --trace-state 2,1',
  );
  expect(stdout).toMatch(/Value iteration took \d+ steps\.\n +Step +v\(0, 0\) +Lower bound +Upper bound +v\(2, 1\)\n/);
  expect(stderr).toMatch(/this policy costs 0\.09532545/);
});

test('a run that does not converge exits with 1, and names the flags to change', () => {
  const { status, stderr } = inFolder().run('solve plant.json --method value-iteration --max-iterations 5');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/--method policy-iteration.*--max-iterations/)]);
});

test('evaluate reads what solve wrote, and thresholds in YAML with quotes and a byte-order mark', () => {
  const { folder, run } = inFolder({ 'rule.yaml': '\ufeffthresholds: ["7"]\r\n' });
  writeFileSync(join(folder, 'best.json'), run('solve plant.json --json').stdout);
  expectClose(run('evaluate plant.json --policy best.json --json').json().cost, PLANT_COST, 1e-6);
  expect(run('evaluate plant.json --policy rule.yaml --set criterion=pathwise').stdout).toMatch(
    /rule\.yaml: 47\.6363 per unit time\nThe optimum costs 46\.6752, which saves 0\.9611 \(2%\)\.\n.*ε = 0\.9611/,
  );
});

test('compare says what watching the queue is worth, and why a constant rate is missing', () => {
  const { run } = inFolder();
  expect(run('compare plant.json').stdout).toMatch(
    /^Watching the queue saves 0\.9611 \(2%\)[\s\S]*rate 4 below 7 in stock +47\.6363/,
  );
  const { stdout, stderr } = run('compare modes.json');
  expect([stdout, stderr]).toEqual([
    expect.stringContaining('none is stable'),
    expect.stringContaining('grow without end'),
  ]);
});

test('simulate writes its first path as CSV beside the intervals', () => {
  const { folder, run } = inFolder();
  const { cost, paths } = run(
    'simulate plant.json --base-stock 7 --horizon 800 --paths 4 --output path.csv --json',
  ).json();
  expect(paths).toBe(4);
  expect(Math.abs(cost.mean - 47.636324983)).toBeLessThan(cost.upper - cost.lower);
  const lines = readFileSync(join(folder, 'path.csv'), 'utf8').trimEnd().split('\n');
  expect(lines.slice(0, 2)).toEqual([
    'time,event,customers,stock,rate,costRate,totalCost,averageCost',
    '0,start,0,0,4,212,0,212',
  ]);
  expect(lines.at(-1)).toMatch(/^800,end,/);
  expect(run('simulate plant.json --horizon 800').stdout).toMatch(/Cost +[\d.]+ +[\d.]+ to [\d.]+ +46\.675/);
});

test('steady-state shows the conditions, the margins and the product form', () => {
  const { stdout } = inFolder().run('steady-state plant.json --rate 1.5');
  expect(stdout).toMatch(/made at rate 1\.5 and drawn faster, at 3/);
  expect(stdout).toMatch(
    /by orders waiting\n +0 +40%[\s\S]*by stock\n +0 +50% +█+\n +1 +25%[\s\S]*The product form holds/,
  );
});

test.each([
  ['solve plant.json --epsilon 0.1', /--epsilon stops value iteration only/],
  ['solve plant.json --trace-state 2', /such as 2,1/],
  ['evaluate plant.json', /needs a policy/],
  ['evaluate plant.json --rate 2 --base-stock 3', /cannot be used with/],
  ['evaluate plant.json --rate 3.5', /^plant\.json: the policy is unstable/],
  ['evaluate plant.json --policy bad.json', /^bad\.json: the rate in state \(0 waiting, 1 in stock\) is 9/],
  ['simulate plant.json --full-rate 3', /Add --base-stock/],
  ['simulate plant.json --rate 4 --output path.csv', /unstable/],
  ['steady-state plant.json --set arrivalRate=6', /^plant\.json with --set: arrivalRate \(6\)/],
])('%s exits with 2, says why, and writes nothing', (line, message) => {
  const { folder, run } = inFolder({ 'bad.json': { rates: [[4, 9]] } });
  expect(run(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(readdirSync(folder)).toHaveLength(4);
});
