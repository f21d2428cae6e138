import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder, stockrate } from '../../../support/commands/command.js';
import { plant } from '../../../support/plants/plant.js';

const SHOP = join(ROOT, 'examples/shop.yaml');
/** From the independent solver behind test/fixtures/real-plants.json. */
const SHOP_COST = 9.14184649227362;
const OWING = ['--set', 'backorders=true', '--set', 'waitingCost=0.5'];

test('solve gives the two levels, the set-ups and the run length', () => {
  const { stdout, status } = stockrate(ROOT, 'solve', SHOP);
  expect(status).toBe(0);
  expect(stdout).toContain('Start the line when stock falls to 73. Run until 177.');
  expect(stdout).toContain('Expect 0.0633 set-ups per unit time, or one every 15.8. A run makes about 199 items.');
  expect(stdout).not.toMatch(/waiting|not proved|e\+30/);
});

test('a plant without set-ups gets no word of them', () => {
  const folder = scratchFolder({ 'plant.json': plant });
  for (const command of [
    ['solve'],
    ['evaluate', '--min', '6', '--max', '7'],
    ['steady-state'],
    ['simulate', '--horizon', '50'],
  ]) {
    expect(stockrate(folder, ...command, 'plant.json').stdout).not.toMatch(/set-up|in a run/i);
  }
});

test('solve says what a target costs, and how far the rule can be from the best', () => {
  const { stdout } = stockrate(ROOT, 'solve', SHOP, '--set', 'lostSaleCost=0', '--set', 'minFillRate=0.95');
  expect(stdout).toMatch(/target of 95% acts like a further charge of [\d.]+ on each unit of demand/);
  expect(stdout).toMatch(/not proved optimal\. No rule costs less than 6\.7\d+, so at most 0\.\d+% is left to save/);
});

test('evaluate prices --min and --max', () => {
  const { cost, gap } = stockrate(ROOT, 'evaluate', SHOP, '--min', '73', '--max', '177', '--json').json();
  expect([cost, gap]).toEqual([expect.closeTo(SHOP_COST, 4), expect.closeTo(0, 4)]);
  expect(stockrate(ROOT, 'evaluate', SHOP, ...OWING, '--min', '-9', '--max', '90').stdout).toMatch(
    /^Cost of min -9 and max 90/,
  );
});

test.each([
  [SHOP, []],
  [SHOP, OWING],
  [join(ROOT, 'examples/plant.yaml'), ['--set', 'setupCost=50', '--set', 'setupTime=1']],
])('evaluate --policy reads what solve --json prints (%#)', (file, flags) => {
  const folder = scratchFolder();
  const solved = stockrate(folder, 'solve', file, ...flags, '--json');
  writeFileSync(join(folder, 'policy.json'), solved.stdout);
  const { cost, warnings } = stockrate(folder, 'evaluate', file, ...flags, '--policy', 'policy.json', '--json').json();
  expect([cost, warnings]).toEqual([expect.closeTo(solved.json().cost, 3), []]);
});

test.each([
  [['--min', '3'], /--min needs --max/],
  [['--min', '2.5', '--max', '4'], /whole number/],
  [['--min', '1', '--max', '4', '--rate', '3'], /cannot be used with/],
])('faulty levels are refused: %j', (flags, message) => {
  expect(stockrate(ROOT, 'evaluate', SHOP, ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('steady-state says why there is no product form, and gives the shares', () => {
  const flags = [SHOP, ...OWING, '--min', '35', '--max', '139'];
  expect(stockrate(ROOT, 'steady-state', ...flags).stdout).toMatch(
    /by items owed[\s\S]*no product form, because orders are shipped/,
  );
  const { distribution, stock, stability } = stockrate(ROOT, 'steady-state', ...flags, '--json').json();
  expect(distribution[1]).toHaveLength(1);
  expect(stock[0]).toBeCloseTo(0.092982497, 4);
  expect(stability).toMatchObject({ stable: true, load: expect.closeTo(13 / 40, 12) });
});

test('simulate shows the set-ups, and writes what the line is doing', () => {
  const folder = scratchFolder();
  const { stdout } = stockrate(
    folder,
    'simulate',
    SHOP,
    '--min',
    '73',
    '--max',
    '177',
    '--horizon',
    '300',
    '--output',
    'p.csv',
  );
  expect(stdout).toMatch(/Set-ups per unit time .* 0\.06327/);
  expect(readFileSync(join(folder, 'p.csv'), 'utf8')).toMatch(/^time,.*,line\n0,start,0,0,.*,setting-up\n/);
});

test('compare takes a table, and a refused row stops no other', () => {
  const folder = scratchFolder({ 'plant.json': plant, 'items.csv': 'label,arrivalRate\nBolt,3\nNut,9\n' });
  const items = stockrate(folder, 'compare', 'items.csv', '--base', 'plant.json', '--json').json();
  expect(items).toMatchObject([
    {
      label: 'Bolt',
      minMax: { min: 6, max: 7, cost: expect.closeTo(47.636325, 5), saving: expect.closeTo(0.96114, 4) },
    },
    { label: 'Nut', error: expect.stringMatching(/line 3: arrivalRate \(9\) must be below/) },
  ]);
  const { stdout, stderr, status } = stockrate(folder, 'compare', 'items.csv', '--base', 'plant.json');
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringMatching(/Bolt +46.68 +6 +7 +47.64 +2.0%/),
    expect.stringMatching(/Nut: /),
  ]);
});
