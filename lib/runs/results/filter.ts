import { InputError } from '../../vocabulary/errors.js';
import { ITEM_KEYS, isItemKey } from '../../vocabulary/item-keys.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { quote } from '../../vocabulary/problems.js';
import { foldName, suggest } from '../../vocabulary/suggest.js';
import type { BatchRecord } from '../storage/batch-records.js';
import type { Column } from '../storage/columns.js';
import { isShareColumn } from './column-wording.js';

export const MAX_CONDITIONS = 32;
export const MAX_CONDITION_LENGTH = 1000;

const OPERATOR = /^\s*(>=|<=|!=|<>|==|=|<|>|~)/;
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(e[+-]?\d+|%)?$/i;
const STATUSES = ['solved', 'failed'];

type Operator = '>=' | '<=' | '!=' | '=' | '<' | '>' | '~';

/** One condition on a row. As in SQL, an empty cell meets none but `=null`. */
export interface Condition {
  column: string;
  operator: Operator;
  value: Cell;
  /** Where `column` is `*`: it holds if it does in any of these. */
  among?: string[];
}

/** The column that a user's word means, in any case or spacing. `key` names the option, for the error. */
export function findColumn(word: string, columns: Column[], key: string): Column {
  const column =
    columns.find(({ name }) => name === word) ?? columns.find(({ name }) => foldName(name) === foldName(word));
  if (column) return column;
  const names = columns.map(({ name }) => name);
  const guess = suggest(word, names);
  const fix = guess ? `Did you mean ${guess}?` : `Use one of: ${names.join(', ')}.`;
  throw new InputError({ key, message: `${key}: this sweep has no column ${quote(word)}. ${fix}` });
}

/** Reads conditions such as `fillRate>=0.95`, `status=failed`, `label~bolt`, `*~bolt` and `regret=null`. */
export function parseConditions(texts: string[], columns: Column[]): Condition[] {
  if (texts.length > MAX_CONDITIONS) {
    throw new InputError({ key: 'where', message: `where: give at most ${MAX_CONDITIONS} conditions.` });
  }
  return texts.map((text) => parseCondition(text, columns));
}

function parseCondition(text: string, columns: Column[]): Condition {
  const refuse = (reason: string): InputError =>
    new InputError({ key: 'where', message: `where: ${quote(text)} ${reason}` });
  if (text.length > MAX_CONDITION_LENGTH) throw refuse(`is longer than ${MAX_CONDITION_LENGTH} characters.`);
  // A column carried along from a table may have an operator in its own name.
  const named = columns.filter(({ name }) => text.startsWith(name) && OPERATOR.test(text.slice(name.length)));
  const split = named.length > 0 ? Math.max(...named.map(({ name }) => name.length)) : text.search(/[<>=!~]/);
  const match = split > 0 ? OPERATOR.exec(text.slice(split)) : null;
  if (!match) {
    throw refuse("is not a condition. Write a column, one of < <= = != >= > ~, and a value, in quotes: 'cost<50'.");
  }
  const name = text.slice(0, split).trim();
  const isSearch = name === '*' && match[1] === '~' && !columns.some((column) => column.name === name);
  const found: Column = isSearch ? { name, type: 'text', role: 'carried' } : findColumn(name, columns, 'where');
  const { name: column, type } = found;
  const operator = ({ '==': '=', '<>': '!=' }[match[1]] ?? match[1]) as Operator;
  const word = text.slice(split + match[0].length).trim();
  if (word === '') throw refuse(`has no value. Add one, or write ${column}=null for empty cells.`);
  if (word === 'null') {
    if (operator !== '=' && operator !== '!=') throw refuse('compares with null. Use =null or !=null.');
    return { column, operator, value: null };
  }
  const value = /^(["']).*\1$/s.test(word) ? word.slice(1, -1) : word;
  if (isSearch)
    return { column, operator, value: value.toLowerCase(), among: columns.filter(isName).map(({ name }) => name) };
  if (type === 'text') {
    if (column === 'status' && operator !== '~' && !STATUSES.includes(value)) {
      throw refuse('can never hold: a status is solved or failed.');
    }
    return { column, operator, value: operator === '~' ? value.toLowerCase() : value };
  }
  if (operator === '~') throw refuse(`looks for text, but ${column} holds numbers. Use one of < <= = != >= >.`);
  const [, digits, suffix = ''] = NUMBER.exec(value) ?? [];
  // No share is above 1, so `fillRate>=95` can only mean per cent.
  const isShare = isShareColumn(found) || (found.role === 'key' && column === 'minFillRate');
  const isPercent = suffix === '%' || (isShare && suffix === '' && Number(digits) > 1);
  const number = Number(digits + (isPercent ? 'e-2' : suffix));
  if (!Number.isFinite(number)) throw refuse(`must compare ${column} with a number, such as 0.95 or 95%.`);
  return { column, operator, value: number };
}

/** Text that says what a row is: its label, its location, supplier and the like, and what its table carried along. */
function isName({ name, type, role }: Column): boolean {
  return (
    type === 'text' && (name === 'label' || role === 'carried' || (isItemKey(name) && ITEM_KEYS[name].kind === 'text'))
  );
}

/** The columns that a condition reads. */
export function columnsIn({ column, among }: Condition): string[] {
  return among ?? [column];
}

export function holds({ operator, value }: Condition, cell: Cell): boolean {
  if (value === null) return (cell === null) === (operator === '=');
  if (cell === null) return false;
  switch (operator) {
    case '=':
      return cell === value;
    case '!=':
      return cell !== value;
    case '<':
      return cell < value;
    case '<=':
      return cell <= value;
    case '>':
      return cell > value;
    case '>=':
      return cell >= value;
    case '~':
      return String(cell).toLowerCase().includes(String(value));
  }
}

/** False only where a batch's column ranges prove that none of its rows meets every condition. */
export function mayMatch(conditions: Condition[], { ranges }: Pick<BatchRecord, 'ranges'>): boolean {
  return conditions.every((condition) => {
    if (!Object.hasOwn(ranges, condition.column)) return true;
    const [least, most, empty] = ranges[condition.column];
    const { operator, value } = condition;
    if (value === null) return operator === '=' ? empty > 0 : least !== null;
    if (least === null || most === null) return false;
    if (operator === '=') return least <= value && value <= most;
    return operator === '~' || holds(condition, least) || holds(condition, most);
  });
}
