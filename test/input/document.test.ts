import fc from 'fast-check';
import { dump } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { parseDocument } from '../../lib/input/document.js';
import { withNumbers } from '../../lib/input/numbers.js';
import { withOverrides } from '../../lib/input/overrides.js';
import { InputError, LimitError } from '../../lib/vocabulary/errors.js';

const parse = (text) => parseDocument(Buffer.from(text));
const value = { name: 'Größe – 5 €', arrivalRate: 3, modes: [{ rate: 0.5 }] };
const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1');

describe.each([
  ['JSON', JSON.stringify(value, null, '\t')],
  ['YAML', dump(value)],
])('%s', (_, text) => {
  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', utf16(`\ufeff${text}`)],
    ['big-endian UTF-16', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 without a mark', utf16(text)],
    ['Windows-1252', windows1252(text)],
    ['a code fence', Buffer.from(`\`\`\`yaml\n${text}\n\`\`\`\n`)],
    ['a // comment', Buffer.from(`// exported\n${text}`)],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['no-break spaces', Buffer.from(text.replaceAll(': ', ':\u00a0'))],
  ])('opens with %s', (_, bytes) => {
    expect(parseDocument(bytes)).toEqual(value);
  });
});

test('aliases, merges, document markers and a pointer for editors are understood', () => {
  expect(parse('---\n$schema: x\na: &r { from: 1, to: 2 }\nb: { <<: *r, to: 3 }\n---\n')).toEqual({
    a: { from: 1, to: 2 },
    b: { from: 1, to: 3 },
  });
});

test.each([
  ['', /the file is empty/],
  ['# only a comment\n', /the file is empty/],
  ['a: "C:\\Users"\n', /^line 1: .*with \/ between/],
  ['a: 1\nb: 2\n  c: 3\n', /^line 3: this is not valid YAML/],
  ['a:\n\tb: 1\n', /^line 2: .*Indent with spaces/],
  ['a: 1\nb: [1, 2\n', /^line 2: .*bracket/],
  ['{\n "a": 1\n "b": 2\n}', /^line [23]: this is not valid JSON.*commas/],
  ['a: 1\nb: 2\na: 3\n', /^line 3: .*"a: 3".*given twice/],
  ['{"v": {"a": 1,\n"\\u0061": 2}}', /^line 2: the key "a" is given twice/],
  ['a: 1\n---\na: 2\n', /a second document/],
  ['a: *nothing\n', /^line 1: .*"nothing".*Add its anchor/],
  ['a\0\0\0\0b', /not a text file/],
])('%j is refused with its line and a fix', (text, message) => {
  expect(() => parse(text)).toThrow(InputError);
  expect(() => parse(text)).toThrow(message);
});

test('a list may close at the indent of its key, and a date or a yes stays text', () => {
  expect(parse('a: [\n  1,\n  010\n]\nb: 2027-01-31\nc: yes\nd: 1:50\ne: 1e3\nf: .5')).toEqual({
    a: [1, 10],
    b: '2027-01-31',
    c: 'yes',
    d: '1:50',
    e: 1000,
    f: 0.5,
  });
});

test('another code page is harmless in a comment', () => {
  expect(parseDocument(Buffer.from('a: 1 # \xc1\xee\xeb\xf2\x81', 'latin1'))).toEqual({ a: 1 });
});

test('one key in two groups, or inside a string, is no repeat', () => {
  const text = '{"a": {"k": 1}, "b": {"k": "\\"k\\": {"}, "k": ["k", "k"]}';
  expect(parse(text)).toEqual(JSON.parse(text));
});

test.each([
  ['JSON', (depth) => '['.repeat(depth) + ']'.repeat(depth)],
  ['YAML', (depth) => `${'- '.repeat(depth)}x`],
])('%s may be nested 32 deep and no deeper', (_, nested) => {
  expect([parse(nested(32))].flat(31)[0]).toBeInstanceOf(Array);
  expect(() => parse(nested(33))).toThrow(LimitError);
});

test('an alias that holds itself is refused', () => {
  expect(() => parse('a: &a [*a]')).toThrow(LimitError);
});

test('any text gives a value or an input error', () => {
  const piece = fc.constantFrom(
    ...'[]{}:,-?#&*!|>\'"%@\t\n '.split(''),
    'a',
    '1',
    ': ',
    '<<',
    '---',
    '&a ',
    '*a',
    '!!set ',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 25 }), (pieces) => {
      try {
        expect(parse(pieces.join(''))).not.toBeUndefined();
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('quoted numbers become numbers, and other text is left to be refused', () => {
  const scenario = { arrivalRate: ' 3.5 ', maxStock: '1e2', holdingCost: '1,5', unitCost: '', modes: [{ rate: '.5' }] };
  expect(withNumbers(scenario)).toEqual({ ...scenario, arrivalRate: 3.5, maxStock: 100, modes: [{ rate: 0.5 }] });
});

test('--set changes a key, a mode or a list, removes a key, and leaves the original alone', () => {
  const scenario = { maxStock: 5, modes: [{ rate: 0 }, { rate: 4 }] };
  expect(withOverrides(scenario, ['maxStock=', 'modes.1.rate=5', 'criterion = discounted'])).toEqual({
    modes: [{ rate: 0 }, { rate: 5 }],
    criterion: 'discounted',
  });
  expect(withOverrides(scenario, ['modes=[{ rate: 2 }]']).modes).toEqual([{ rate: 2 }]);
  expect(scenario).toEqual({ maxStock: 5, modes: [{ rate: 0 }, { rate: 4 }] });
  expect(() => withOverrides(scenario, ['modes.2.rate=1'])).toThrow(/the last is 1/);
  expect(() => withOverrides(scenario, ['maxStock'])).toThrow(/is not key=value/);
});
