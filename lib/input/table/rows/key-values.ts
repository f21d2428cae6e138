// One row's cells as the values of their keys, converted and checked.

import { scenarioSchema } from '../../../queue/model/scenario.js';
import { InputError } from '../../../vocabulary/errors.js';
import { isItemKey, itemKeysSchema } from '../../../vocabulary/item-keys.js';
import { type OrderSize, parseOrderSizes } from '../../../vocabulary/order-sizes.js';
import { quote } from '../../../vocabulary/problems.js';
import { booleanIn, isDiscontinued } from '../../booleans.js';
import { type Cell, cellOf, kindOf } from '../../key-cells.js';
import { readingsOf } from '../cell-number.js';
import { type Conversion, isMoney } from '../columns/conversions.js';
import { type HeaderCell, unitIn } from '../columns/header-cell.js';
import { type ColumnKey, dimensionOf } from '../columns/vocabulary.js';
import { isEmpty, NOT_CALCULATED, type RawCell, type RawRow, secondsOfDate, textOf } from '../sheet.js';
import type { Marks } from './cells.js';

export interface Fault {
  fault: string;
}

export interface RowContext {
  keyColumns: HeaderCell[];
  conversions: Map<HeaderCell, Conversion>;
  marks: Marks;
  base: Record<string, unknown>;
  /** The keys that nothing else supplies. */
  required: string[];
  /** Told of each way in which a cell was mended. */
  note(code: string, message: string): void;
}

export function isFault(value: unknown): value is Fault {
  return typeof value === 'object' && value !== null && 'fault' in value;
}

/** Reads one column's cell in any row: null where it is empty, and a fault where its key cannot take it. */
export function keyReader(column: HeaderCell, context: RowContext): (row: RawRow) => Cell | Fault {
  const key = column.key as ColumnKey;
  const kind = kindOf(key);
  const schema = isItemKey(key) ? itemKeysSchema.shape[key] : scenarioSchema.shape[key];
  const isRequired = context.required.includes(key);
  const readNumber = kind === 'number' ? numberReader(column, context) : undefined;
  return (row) => {
    const cell = row.cells[column.position];
    if (cell === undefined || isEmpty(cell)) {
      return isRequired ? { fault: `the cell is empty, and the base has no ${key}. Fill in one or the other.` } : null;
    }
    if (cell === NOT_CALCULATED) {
      context.note('not-calculated', 'A formula that is not yet calculated fails its row.');
      const fix = 'Recalculate the workbook (Ctrl+Shift+F9 in LibreOffice), and save it.';
      return { fault: `${quote(cell)}: the formula is not yet calculated. ${fix}` };
    }
    const text = textOf(cell).trim();
    const value = readNumber?.(cell, row) ?? (kind === 'sizes' ? sizesIn(cell, context) : wordIn(text, column));
    if (isFault(value)) return value;
    const issue = schema.safeParse(value).error?.issues[0];
    if (!issue) return cellOf(key, value);
    return { fault: `${key} ${issue.message}, but is ${quote(kind === 'sizes' ? text : value)}.` };
  };
}

function wordIn(text: string, { key = 'group', name }: HeaderCell): string | boolean | Fault {
  if (kindOf(key) !== 'boolean') return kindOf(key) === 'text' ? text : text.toLowerCase();
  const value = key === 'discontinued' ? isDiscontinued(text, name) : booleanIn(text);
  return value ?? { fault: `${quote(text)} is neither yes nor no. Type one of them.` };
}

function numberReader(column: HeaderCell, context: RowContext): (cell: RawCell, row: RawRow) => number | Fault {
  const key = column.key as ColumnKey;
  const { marks } = context;
  const { factor, isInverse, shareOf, pack, isMargin, isInItems } = context.conversions.get(column) as Conversion;
  const { isPercent: inPercent, scale } = unitIn(column);
  const takesPercent = shareOf !== undefined || dimensionOf(key).startsWith('share');
  const basis = shareOf && basisReader(shareOf, context);
  const unitCost = isMargin ? basisReader('unitCost', context) : undefined;
  const meanSize = isInItems ? meanSizeReader(context) : undefined;
  return (cell, row) => {
    const read = numberIn(cell, marks);
    const text = typeof cell === 'number' ? '' : textOf(cell);
    if (read === undefined) {
      if (secondsOfDate(text) !== undefined) {
        return { fault: 'the cell is formatted as a time. Type a number, and put its unit in the header.' };
      }
      const form = marks.stated ? ` with a decimal ${marks.stated}` : '';
      const plain = context.required.includes(key) ? 'Type one.' : 'Type one, or empty the cell to use the base value.';
      const hasUnit = /^[\d.,]+ ?[\p{L}/]|\d:\d\d/u.test(text);
      const fix = hasUnit ? 'Type the number alone, and put its unit in the header.' : plain;
      return { fault: `${quote(text)} is not a number${form}. ${fix}` };
    }
    const hasSign = text.includes('%');
    if (hasSign && !takesPercent)
      return { fault: `${quote(text)} is a percentage, and ${key} is not. Type the amount itself.` };
    // A header in thousands describes what the format shows, not what the cell holds.
    let value = typeof cell === 'object' && cell.shownIn === scale ? read / (scale ?? 1) : read;
    // A target of 95 can only be 95%. Under a header in per cent, 0.95 can only be that too.
    const isPercent =
      key === 'minFillRate' ? !hasSign && value > 1 && (inPercent || value >= 50) : inPercent && !hasSign;
    if (isPercent) value /= 100;
    if (isPercent && !inPercent)
      context.note('whole-percent', `In ${quote(column.text)}, a number such as ${read} is read as ${read}%.`);
    if (basis && (hasSign || inPercent)) {
      const cost = /\p{Sc}/u.test(text) ? undefined : basis(row);
      const fault = `${quote(textOf(cell))} must be a percentage of the item's cost, and the row needs that cost.`;
      if (cost === undefined) return { fault: `${fault} Fill in both.` };
      value *= cost;
    } else if (basis && !/\p{Sc}/u.test(text) && value !== 0) {
      return { fault: `other cells of the column are percentages. Write ${read}% or, for an amount, $${read}.` };
    }
    if (isInverse && value <= 0) return { fault: `the time for one must be above 0, but is ${value}.` };
    value = (isInverse ? factor / value : factor * value) / (meanSize?.(row) ?? 1);
    const size = typeof pack === 'object' ? numberIn(row.cells[pack.position], marks) : (pack ?? 1);
    if (!size || size < 0)
      return { fault: `it is converted by ${quote(Object(pack).text)}, which must be a number above 0.` };
    value = (isMoney(column) ? value / size : value * size) + (unitCost?.(row) ?? 0);
    return value === read ? read : Number(value.toPrecision(15));
  };
}

function numberIn(cell: RawCell | undefined, { stated, likely = 'point' }: Marks): number | undefined {
  if (typeof cell !== 'string') return typeof cell === 'object' ? cell.value : cell;
  const readings = readingsOf(cell);
  return stated ? readings?.[stated] : (readings?.[likely] ?? readings?.point ?? readings?.comma);
}

function basisReader(shareOf: 'unitCost' | HeaderCell, context: RowContext): (row: RawRow) => number | undefined {
  if (shareOf !== 'unitCost') return ({ cells }) => numberIn(cells[shareOf.position], context.marks);
  const column = context.keyColumns.find(({ key }) => key === 'unitCost');
  const read = column && keyReader(column, context);
  return (row) => {
    const cost = read?.(row) ?? (context.base.unitCost || undefined);
    return typeof cost === 'number' ? cost : undefined;
  };
}

function meanSizeReader(context: RowContext): (row: RawRow) => number {
  const column = context.keyColumns.find(({ key }) => key === 'orderSizes');
  const ofBase = cellOf('orderSizes', context.base.orderSizes) ?? 1;
  return ({ cells }) => {
    const cell = column && cells[column.position];
    const sizes = sizesIn(cell === undefined || isEmpty(cell) ? ofBase : cell, context);
    if (isFault(sizes)) return 1;
    const sum = (of: (entry: OrderSize) => number): number => sizes.reduce((total, entry) => total + of(entry), 0);
    return sum(({ size, share }) => size * share) / sum(({ share }) => share) || 1;
  };
}

/** A spreadsheet takes a lone `6:30` for a time of day, and saves it as one. Its hours are then the size. */
function sizesIn(cell: RawCell, { note }: RowContext): OrderSize[] | Fault {
  const text = textOf(cell).trim();
  const hours = hoursIn(text);
  const mended = `A cell of order sizes that the spreadsheet made a time, such as ${hours}:30:00, is read as orders of ${hours}.`;
  if (hours) note('time-as-size', mended);
  else if (/^\d{4}-\d\d-\d\d|^\d*[.,]\d+$|[ap]m$/i.test(text)) {
    const fault = `${quote(text)} is not order sizes: the spreadsheet took them for a time or a date.`;
    return { fault: `${fault} Format the column as text, and type them again.` };
  }
  try {
    return parseOrderSizes(hours ? String(hours) : text);
  } catch (error) {
    if (error instanceof InputError) return { fault: error.message };
    throw error;
  }
}

function hoursIn(text: string): number | undefined {
  const clock = /^(\d+):[0-5]\d:00$|^(0?[1-9]|1[01]):[0-5]\d(?::00)? ?am$|^(12):[0-5]\d(?::00)? ?pm$/i.exec(text);
  if (clock) return Number(clock[1] ?? clock[2] ?? clock[3]);
  const seconds = /T\d\d:\d\d:00$/.test(text) ? secondsOfDate(text) : undefined;
  return seconds && Math.floor(seconds / 3600);
}
