import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { holds, mayMatch, parseConditions } from '../../../lib/runs/results/filter.js';
import { rowColumns } from '../../../lib/runs/storage/columns.js';
import { InputError } from '../../../lib/vocabulary/errors.js';

const columns = rowColumns({ regret: false, columns: [{ name: 'lead <= 2 days', type: 'text', varied: false }] });
const parse = (text) => parseConditions([text], columns)[0];

describe('a condition', () => {
  it.each([
    ['fillRate>=0.95', 'fillRate', '>=', 0.95],
    [' fill rate  >=  95.1% ', 'fillRate', '>=', 0.951],
    ['cost==-1e3', 'cost', '=', -1000],
    ['cost<>.5', 'cost', '!=', 0.5],
    ['label=00123', 'label', '=', '00123'],
    ['label="null"', 'label', '=', 'null'],
    ["label='=1+1'", 'label', '=', '=1+1'],
    ['label=null', 'label', '=', null],
    ['label~Bolt', 'label', '~', 'bolt'],
    ['lead <= 2 days=yes', 'lead <= 2 days', '=', 'yes'],
  ])('%s is read', (text, column, operator, value) => {
    expect(parse(text)).toEqual({ column, operator, value });
  });

  it('with * looks in the text that names a row, and not in its status or its error', () => {
    expect(parse('*~Bolt')).toMatchObject({ operator: '~', value: 'bolt', among: ['label', 'lead <= 2 days'] });
  });

  it.each([
    ['fillRate', 'is not a condition'],
    ['filRate>1', 'Did you mean fillRate?'],
    ['constructor=1', 'has no column'],
    ['cost>', 'has no value'],
    ['cost>cheap', 'with a number'],
    ['cost>0,5', 'with a number'],
    ['cost>1e999', 'with a number'],
    ['cost=>5', 'with a number'],
    ['cost<null', '=null'],
    ['cost~5', 'holds numbers'],
    ['status=succeeded', 'solved or failed'],
  ])('%s is refused with the fix', (text, fix) => {
    expect(() => parse(text)).toThrow(fix);
  });

  it('of any text is either usable or an input error that names `where`', () => {
    const word = fc.oneof(
      fc.constantFrom('cost', 'label', 'status', '__proto__', '<', '=', '!', '~', '"', '%', 'null', 'NaN', '-', ' '),
      fc.double().map(String),
      fc.string({ unit: 'binary', maxLength: 4 }),
    );
    const isSound = (words) => {
      try {
        const { column, value } = parse(words.join(''));
        return columns.some(({ name }) => name === column) && (typeof value !== 'number' || Number.isFinite(value));
      } catch (error) {
        return error instanceof InputError && error.key === 'where';
      }
    };
    fc.assert(fc.property(fc.array(word, { maxLength: 5 }), isSound), { seed: 1, numRuns: 3000 });
  });

  it('never skips a batch that has a matching cell', () => {
    const cell = fc.option(fc.integer({ min: 0, max: 5 }));
    const operator = fc.constantFrom('<', '<=', '=', '!=', '>=', '>');
    const property = fc.property(fc.array(cell, { minLength: 1, maxLength: 4 }), operator, cell, (cells, op, value) => {
      fc.pre(value !== null || op === '=' || op === '!=');
      const filled = cells.filter((item) => item !== null).sort();
      const ranges = { cost: [filled[0] ?? null, filled.at(-1) ?? null, cells.length - filled.length] };
      const condition = parse(`cost${op}${value}`);
      return mayMatch([condition], { ranges }) || !cells.some((item) => holds(condition, item));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
