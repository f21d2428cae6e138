import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { columns, widthOf } from '../../../cli/terminal/output.js';
import { scratchFolder, stockrate } from '../../support/commands/command.js';
import { smallPlant } from '../../support/sweeps/stepped-sweeps.js';

test('columns line up around wide letters, combining accents and emoji', () => {
  const rows = [
    ['Bolts', '1'],
    ['螺栓', '22'],
    ['e\u0301crou', '万'],
    ['👩‍🔧', '333'],
  ];
  expect(columns(rows, 'lr', '')).toEqual(['Bolts    1', '螺栓    22', 'e\u0301crou   万', '👩‍🔧     333']);
});

test('the short cut for narrow text agrees with string-width on every character', () => {
  const characters = Array.from({ length: 0x2700 }, (_, code) => String.fromCharCode(code));
  expect(characters.filter((one) => widthOf(one) !== stringWidth(one))).toEqual([]);
});

test('the built command can load string-width when it meets wide text', () => {
  const folder = scratchFolder({ 'sweep.json': { name: '需要予測', base: smallPlant, vary: {} } });
  stockrate(folder, 'sweep', 'sweep.json', '--workers', '1');
  expect(stockrate(folder, 'list')).toMatchObject({ status: 0, stdout: expect.stringContaining('需要予測') });
});
