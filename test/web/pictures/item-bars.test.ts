import { expect, test } from 'vitest';
import { textWidth } from '../../../web/pictures/frames.js';
import { nameInLines } from '../../../web/pictures/item-bars.js';

test.each([
  [{ label: '00102', description: 'Hinge 60 mm' }, ['00102 · Hinge 60 mm']],
  [{ label: null }, ['Scenario 4']],
  [
    { label: '00102', description: 'a concealed hinge with a soft close, in nickel' },
    ['00102', 'a concealed hinge with a…'],
  ],
])('a name that fits is whole, and only a description is cut: %j', (item, lines) => {
  expect(nameInLines({ index: 4, ...item }, 200)).toEqual(lines);
});

test.each(['X', '鋼', 'a b '])('a label of any length keeps its two ends, within the width: %s', (filler) => {
  const lines = nameInLines({ index: 0, label: `first${filler.repeat(300)}last` }, 200);
  expect(lines.join('|')).toMatch(/^first[^|]*\|[^|]+\|…[^|]*last$/);
  expect(textWidth(lines)).toBeLessThanOrEqual(200);
});
