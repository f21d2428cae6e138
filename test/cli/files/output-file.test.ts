import { cpSync, linkSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, scratchFolder, stockrate } from '../../support/commands/command.js';
import { ITEMS, ordersOn } from '../../support/inputs/order-logs.js';

const PLANT = { arrivalRate: 1, maxRate: 5, holdingCost: 1, lostSaleCost: 9, shipFromStock: true };

function inFolder(files) {
  const folder = scratchFolder(files);
  const at = (name) => join(folder, name);
  const run = (line) => stockrate(folder, ...line.split(' '));
  const expectKept = (command, name) => {
    const before = readFileSync(at(name));
    expect(run(`${command} --output ${name}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not overwritten'),
    });
    expect(readFileSync(at(name))).toEqual(before);
  };
  return { at, run, expectKept };
}

it('keeps a file that the command reads, however its path is spelt', () => {
  const { at, expectKept } = inFolder({ 'log.csv': ordersOn(0, 20, 1), 'plant.json': PLANT });
  symlinkSync('log.csv', at('link.csv'));
  linkSync(at('log.csv'), at('hard.csv'));
  mkdirSync(at('sub'));
  for (const name of ['sub/../log.csv', 'link.csv', 'hard.csv']) expectKept('fit log.csv', name);
  expectKept('simulate plant.json', './plant.json');
});

it("keeps a plan's log and table, even renamed or added to, and writes its own files again", () => {
  const { at, run, expectKept } = inFolder({ 'log.csv': ordersOn(0, 20, 1), 'items.csv': ITEMS });
  run('plan log.csv --items items.csv');
  expectKept('rules latest', 'log.csv');
  writeFileSync(at('items.csv'), ITEMS.replace('\n', ',Remark,Owner\n'));
  expectKept('results latest', 'items.csv');
  renameSync(at('log.csv'), at('moved'));
  expectKept('report latest', 'moved');
  expectKept('results latest', '.stockrate/store.json');
  mkdirSync(at('out'));
  for (const line of ['rules latest --output out/log.csv', 'results latest --output out/items.csv'])
    expect([run(line).status, run(line).status]).toEqual([0, 0]);
});

it("keeps a sweep's file and its base, and writes a rule over an earlier one", () => {
  const { run, expectKept } = inFolder({
    'plant.json': PLANT,
    'study.json': { base: 'plant.json', vary: { arrivalRate: [1, 2] } },
  });
  run('sweep study.json');
  expectKept('robust latest', 'plant.json');
  expectKept('results latest', 'study.json');
  expect([1, 2].map(() => run('robust latest --output rule.json').status)).toEqual([0, 0]);
});

it('keeps the files of a run that the first release stored', () => {
  const { at, expectKept } = inFolder({});
  cpSync(join(ROOT, 'test/fixtures/store-format-2'), at('.stockrate'), { recursive: true });
  for (const name of ['orders.csv', 'items.csv']) {
    cpSync(at(`.stockrate/inputs/${name}`), at(name));
    expectKept('rules wnfqs5qg7cqv', name);
  }
});
