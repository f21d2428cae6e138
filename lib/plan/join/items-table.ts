// What a log cannot give: each item's supply and costs, from the base and the items table.

import type { Fit } from '../../demand/types.js';
import { headerCell } from '../../input/table/columns/header-cell.js';
import type { TableOptions } from '../../input/table/options.js';
import { readLabels, readTable, type Table } from '../../input/table.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { missingKeys } from '../../vocabulary/keys/required.js';
import { quote } from '../../vocabulary/problems.js';
import { capitalised } from '../../wording/labels.js';
import type { Goal } from '../goal.js';
import { betterLabel, checkForecasts } from './beside-the-log.js';

export interface ItemsFile {
  fileName: string;
  bytes: Uint8Array;
  options?: TableOptions;
}

const FROM_LOG = ['arrivalRate', 'orderSizes'];
const SHORTAGE_KEYS = ['lostSaleCost', 'minFillRate', 'backorders'];
const FIGURES: Record<string, { meaning: string; example: number }> = {
  maxRate: {
    meaning: 'the items that the line makes in a working day; or, for bought items, give leadTime',
    example: 500,
  },
  holdingCost: { meaning: 'what it costs to keep one item for a working day', example: 0.01 },
  lostSaleCost: {
    meaning: 'what it costs to lose the sale of one item; or give minFillRate, such as 0.95',
    example: 2,
  },
  unitCost: { meaning: 'what one item costs to make or buy, by which a stock budget is counted', example: 3 },
  waitingCost: { meaning: 'what it costs to keep one item owed for a working day', example: 0.1 },
  serviceRate: { meaning: 'the items that the service step handles in a working day', example: 1000 },
};

/** The base of a plan: it has no demand of its own, and is for the long run. By default it ships from stock, with fixed set-up times. */
export function planBase(given: Record<string, unknown>, warnings: Warning[]): Record<string, unknown> {
  const { arrivalRate, orderSizes, criterion, discountRate, ...base } = given;
  if (criterion === 'discounted') {
    const message = 'a plan has the least average cost a day, so criterion: discounted is not used.';
    warnings.push({ code: 'unused-key', message });
  }
  return {
    ...base,
    shipFromStock: base.shipFromStock ?? true,
    setupCv: base.setupCv ?? 0,
    ...(criterion && criterion !== 'discounted' ? { criterion } : {}),
  };
}

/** Rates and costs are converted to the log's working days. The items are named by the column that has the log's. */
export async function readItems(file: ItemsFile, base: Record<string, unknown>, fit: Fit): Promise<Table> {
  const { fileName, bytes, options = {} } = file;
  const named = FROM_LOG.find((key) => options.column?.[key]);
  if (named) throw new InputError({ key: 'column', message: `${named} comes from the log, so no column can give it.` });
  if (options.timeUnit !== undefined && options.timeUnit !== 'day') {
    const message = `a plan counts in working days, so timeUnit cannot be ${options.timeUnit}. State another unit in the column's header, as in "Capacity (per week)".`;
    throw new InputError({ key: 'timeUnit', message });
  }
  const unused = Object.fromEntries([...FROM_LOG, 'criterion', 'discountRate'].map((key) => [key, '']));
  const table = await readTable(bytes, fileName, {
    daysPerWeek: fit.calendar.weekdays.length,
    ...options,
    column: { ...options.column, ...unused },
    timeUnit: 'day',
    base,
    // Which rows need a rate depends on their supply.
    required: neededKeys(base).filter((key) => key !== 'maxRate'),
    isItems: true,
    needsNoKey: true,
  });
  const labelColumn = (options.labelColumn ?? options.column?.label) ? undefined : betterLabel(table, fit);
  if (labelColumn) return readItems({ ...file, options: { ...options, labelColumn } }, base, fit);
  checkForecasts(table, fit);
  if (options.column?.unitCost === undefined) checkLooseCost(table, base);
  for (const column of table.reading.carried) {
    if (FROM_LOG.some((key) => column.reason?.startsWith(`not ${key}`))) column.reason = 'the log gives the demand';
  }
  return table;
}

/** A column such as Cost makes a price of `lostSaleCost`. Where that is mostly less, it was meant as the margin. */
function checkLooseCost({ columns, rows }: Table, base: Record<string, unknown>): void {
  const [cost, lost] = ['unitCost', 'lostSaleCost'].map((name) => columns.findIndex(({ key }) => key === name));
  if (cost < 0 || headerCell(columns[cost].header, true).claim !== 'loose') return;
  const below = rows.filter(
    ({ cells }) => (Number(cells[lost] ?? base.lostSaleCost) || Infinity) < Number(cells[cost]),
  );
  const message = `lostSaleCost is mostly below ${quote(columns[cost].header)}, though beside a unit cost it is the whole price. Give the price, or give the margin in a column "Lost margin", or leave the cost out with --column unitCost=.`;
  if (2 * below.length > rows.length) throw new InputError({ key: 'lostSaleCost', message });
}

/** The items that a table lists, which a log must not take for fees. A fault of the table is for `readItems` to tell. */
export async function labelsIn({ bytes, options }: ItemsFile): Promise<string[]> {
  try {
    return await readLabels(bytes, { ...options, isItems: true, needsNoKey: true });
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function isGiven(key: string, base: Record<string, unknown>, table?: Table): boolean {
  return (base[key] ?? false) !== false || (table?.columns.some((column) => column.key === key) ?? false);
}

/** The figures that neither the base nor the table has for any item. */
export function missingFigures(base: Record<string, unknown>, table?: Table): string[] {
  const has = (key: string): boolean => isGiven(key, base, table);
  const lacks = (key: string): boolean => !has(key) && !(key === 'maxRate' && has('leadTime'));
  return [...neededKeys(base).filter(lacks), ...(SHORTAGE_KEYS.some(has) ? [] : ['lostSaleCost'])];
}

/** Refuses a plan that lacks a figure for all its items, and says how to give it. */
export function checkFigures(base: Record<string, unknown>, table?: Table, goal?: Goal): void {
  const has = (key: string): boolean => isGiven(key, base, table);
  const missing = [...missingFigures(base, table), ...(goal?.stockBudget && !has('unitCost') ? ['unitCost'] : [])];
  if (missing.length === 0) return;
  const width = Math.max(...missing.map(({ length }) => length));
  const message = [
    `The log gives the demand, but a rule also needs ${missing.length > 1 ? 'these figures' : 'this figure'}:`,
    ...missing.map((key) => `  ${key.padEnd(width)}  ${FIGURES[key].meaning}`),
    table
      ? `Add a column to ${table.reading.fileName}, or name one with --column ${missing[0]}=HEADER.`
      : `Give them for each item with --items FILE: a CSV or Excel table with the columns sku, ${missing.join(', ')}.`,
    ...(table?.warnings ?? []).flatMap(({ code, message }) => (code.endsWith('-column') ? capitalised(message) : [])),
    `Or give one value for all items, as in ${missing.map((key) => `--set ${key}=${FIGURES[key].example}`).join(' ')}`,
    ...(has('setupCost') || has('setupTime')
      ? []
      : ['If starting the line costs money or working days, give setupCost and setupTime too.']),
  ].join('\n');
  throw new InputError({ key: missing[0], message });
}

function neededKeys(base: Record<string, unknown>): string[] {
  return missingKeys({ ...base, arrivalRate: 1 });
}
