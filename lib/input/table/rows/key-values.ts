// One row's cells as the values of their keys, converted and checked.
import { scenarioSchema } from '../../../queue/model/scenario.js';
import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { isItemKey, itemKeysSchema } from '../../../vocabulary/item-keys.js';
import { type Cell, cellOf, kindOf } from '../../../vocabulary/keys/cells.js';
import { momentOf, type OrderSize, parseOrderSizes } from '../../../vocabulary/order-sizes.js';
import { quote } from '../../../vocabulary/problems.js';
import { booleanIn, isDiscontinued } from '../../booleans.js';
import { isEmpty, NOT_CALCULATED, type RawCell, type RawRow, secondsOfDate, textOf } from '../../rows.js';
import { type Marks, markShownBy, numberIn, readingsOf } from '../cell-number.js';
import { type Conversion, type Conversions, isMoney } from '../columns/conversions.js';
import { type HeaderCell, placeOf, unitIn } from '../columns/header-cell.js';
import { type ColumnKey, dimensionOf } from '../columns/vocabulary.js';
import { optionHint } from '../options.js';

type Fault = { fault: string };

interface RowContext extends Conversions {
  keyColumns: HeaderCell[];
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

/**
 * The decimal mark of the key columns. `2,5` shows a comma and `1,234.5` a point, and such a cell settles `1,234`
 * anywhere in the file. Where no cell does, or cells disagree, the file is refused rather than guessed at.
 */
export function marksOf(rows: RawRow[], { byColumn }: Conversions, isPlain = false, warnings: Warning[]): Marks {
  const read = [...byColumn].flatMap(([cell, { shareOf, pack }]) => [cell, shareOf, pack]);
  const columns = read.filter((cell) => typeof cell === 'object');
  const first: Record<string, { text: string; where: string } | undefined> = {};
  for (const { line, cells } of rows) {
    for (const column of columns) {
      const text = cells[column.position];
      const readings = typeof text === 'string' && readingsOf(text);
      const shown = readings && markShownBy(readings);
      const kind = shown === 'either' && `${text}`.includes(',') ? 'grouped' : shown;
      if (kind) first[kind] ??= { text: `${text}`, where: `line ${line}, ${placeOf(column)}` };
    }
  }
  const { point, comma, grouped, either } = first;
  if (!point !== !comma) return { likely: point ? 'point' : 'comma' };
  if (isPlain && !comma && !grouped) return { likely: either && 'point' };
  const unclear = grouped ?? either;
  if (unclear) {
    const readings = readingsOf(unclear.text);
    const message = `${unclear.where}: ${quote(unclear.text)} could be ${readings?.point} or ${readings?.comma}. Say which mark is the decimal one: ${optionHint('decimal', 'point')} for ${readings?.point}, or --decimal comma for ${readings?.comma}.`;
    throw new InputError({ key: 'decimal', message });
  }
  const message = `${quote(point?.text)} at ${point?.where} has a decimal point, and ${quote(comma?.text)} at ${comma?.where} a decimal comma. Each is read as it stands.`;
  if (point) warnings.push({ code: 'mixed-decimals', message });
  return {};
}

/** Reads one column's cell in any row: null where it is empty, and a fault where its key cannot take it. */
export function keyReader(column: HeaderCell, context: RowContext): (row: RawRow) => Cell | Fault {
  const key = column.key as ColumnKey;
  const kind = kindOf(key);
  const schema = isItemKey(key) ? itemKeysSchema.shape[key] : scenarioSchema.shape[key];
  /** Most values come again, and the schema is slow. */
  const checked = new Set<unknown>();
  const readNumber = kind === 'number' ? numberReader(column, context) : undefined;
  const readWord = (text: string): string | boolean | Fault => {
    if (kind !== 'boolean') return kind === 'text' ? text : text.toLowerCase();
    const value = key === 'discontinued' ? isDiscontinued(text, column.name) : booleanIn(text);
    return value ?? { fault: `${quote(text)} is neither yes nor no. Type one of them.` };
  };
  return (row) => {
    const cell = row.cells[column.position];
    if (cell === undefined || isEmpty(cell)) {
      const fault = `the cell is empty, and the base has no ${key}. Fill in one or the other.`;
      return context.required.includes(key) ? { fault } : null;
    }
    if (cell === NOT_CALCULATED) {
      context.note('not-calculated', 'A formula that is not yet calculated fails its row.');
      const fix = 'Recalculate the workbook (Ctrl+Shift+F9 in LibreOffice), and save it.';
      return { fault: `${quote(cell)}: the formula is not yet calculated. ${fix}` };
    }
    const text = textOf(cell).trim();
    const value = readNumber?.(cell, row) ?? (kind === 'sizes' ? sizesIn(cell, context) : readWord(text));
    if (isFault(value)) return value;
    const issue = checked.has(value) ? undefined : schema.safeParse(value).error?.issues[0];
    if (issue) return { fault: `${key} ${issue.message}, but is ${quote(kind === 'sizes' ? text : value)}.` };
    if (checked.size < 1000) checked.add(value);
    return typeof value === 'number' ? value : cellOf(key, value);
  };
}

function numberReader(column: HeaderCell, context: RowContext): (cell: RawCell, row: RawRow) => number | Fault {
  const key = column.key as ColumnKey;
  const { marks } = context;
  const { factor, isInverse, shareOf, pack, isMargin, isInItems } = context.byColumn.get(column) as Conversion;
  const { isPercent: inPercent, scale } = unitIn(column);
  const takesPercent = shareOf !== undefined || dimensionOf(key).startsWith('share');
  const unitCost = shareOf === 'unitCost' || isMargin ? otherReader('unitCost', context) : undefined;
  const [sizes, isCost] = [isInItems && otherReader('orderSizes', context), isMoney(column)];
  // A price unit that is left empty is 1.
  const unstated = isCost && (unitIn(column).counts ?? 'items') === 'items' ? 1 : undefined;
  return (cell, row) => {
    const read = numberIn(cell, marks);
    const text = typeof cell === 'number' ? '' : textOf(cell);
    if (read === undefined) {
      const asTime = 'the cell is formatted as a time. Type a number, and put its unit in the header.';
      if (secondsOfDate(text) !== undefined) return { fault: asTime };
      const form = marks.stated ? ` with a decimal ${marks.stated}` : '';
      const plain = context.required.includes(key) ? 'Type one.' : 'Type one, or empty the cell to use the base value.';
      const hasUnit = /^[\d.,]+ ?[\p{L}/]|\d:\d\d/u.test(text);
      const fix = hasUnit ? 'Type the number alone, and put its unit in the header.' : plain;
      return { fault: `${quote(text)} is not a number${form}. ${fix}` };
    }
    const hasSign = text.includes('%');
    const fail = (fault: string): Fault => ({ fault: `${quote(textOf(cell))} ${fault}` });
    if (hasSign && !takesPercent) return fail(`is a percentage, and ${key} is not. Type the amount itself.`);
    // A header in thousands describes what the format shows, not what the cell holds.
    let value = typeof cell === 'object' && cell.shownIn === scale ? read / (scale ?? 1) : read;
    // A target of 95 can only be 95%. Under a header in per cent, 0.95 can only be that too.
    const isPercent = !hasSign && (key === 'minFillRate' ? value > 1 && (inPercent || value >= 50) : inPercent);
    if (isPercent) value /= 100;
    if (isPercent && !inPercent)
      context.note('whole-percent', `In ${quote(column.text)}, a number such as ${read} is read as ${read}%.`);
    if (shareOf && (hasSign || inPercent)) {
      const cost = shareOf === 'unitCost' ? unitCost?.(row) : numberIn(row.cells[shareOf.position], marks);
      const needs = "must be a percentage of the item's cost, and the row needs that cost. Fill in both.";
      if (typeof cost !== 'number' || /\p{Sc}/u.test(text)) return fail(needs);
      value *= cost;
    } else if (shareOf && !/\p{Sc}/u.test(text) && value !== 0) {
      return { fault: `other cells of the column are percentages. Write ${read}% or, for an amount, $${read}.` };
    }
    if (isInverse && value <= 0) return { fault: `the time for one must be above 0, but is ${value}.` };
    value = (isInverse ? factor / value : factor * value) / (sizes ? meanSizeOf(sizes(row)) : 1);
    const size = typeof pack === 'object' ? numberIn(row.cells[pack.position] || unstated, marks) : (pack ?? 1);
    if (!size || size < 0) return { fault: `${quote(Object(pack).text)} converts it, and must be a number above 0.` };
    value = (isCost ? value / size : value * size) + ((isMargin && Number(unitCost?.(row))) || 0);
    return value === read ? read : Number(value.toPrecision(15));
  };
}

/** Reads another key's value in a row, or else in the base. */
function otherReader(key: ColumnKey, context: RowContext): (row: RawRow) => Cell | Fault {
  const column = context.keyColumns.find((cell) => cell.key === key);
  const read = column && keyReader(column, context);
  return (row) => read?.(row) ?? (cellOf(key, context.base[key]) || null);
}

function meanSizeOf(cell: Cell | Fault): number {
  const sizes = typeof cell === 'string' ? parseOrderSizes(cell) : [];
  return momentOf(sizes, 1) / momentOf(sizes, 0) || 1;
}

/** A spreadsheet takes a lone `6:30` for a time of day, and saves it as one. Its hours are then the size. */
function sizesIn(cell: RawCell, { note }: RowContext): OrderSize[] | Fault {
  const text = textOf(cell).trim();
  const clock = /^(\d+):[0-5]\d:00$|^(0?[1-9]|1[01]):[0-5]\d(?::00)? ?am$|^(12):[0-5]\d(?::00)? ?pm$/i.exec(text);
  const hours = clock
    ? Number(clock.slice(1).join(''))
    : /T.*:00$/.test(text) && Math.floor(Number(secondsOfDate(text)) / 3600);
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
