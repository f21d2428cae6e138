// A unit that every cell of a column states, as in `12 min` or `0:45:00`, is the column's.
import { InputError } from '../../../vocabulary/errors.js';
import { kindOf } from '../../../vocabulary/keys/cells.js';
import { quote } from '../../../vocabulary/problems.js';
import { type RawCell, type RawRow, sampleOf, secondsOfDate, textOf } from '../../rows.js';
import { readingsOf } from '../cell-number.js';
import { type HeaderCell, headerCell, unitIn } from '../columns/header-cell.js';
import { isUnit, periodIn, unitOf, wordsOf } from '../units/unit.js';

const NUMBER_AND_UNIT = /^(\p{Sc}? ?\d[\d.,]*(?: ?%)?) ?([\p{L}\p{Sc}/].{0,40})$/u;

type Lifted = { cells: RawCell[]; unitWords: string[] };

/** Moves such units to the columns, and leaves numbers in the cells. Where cells disagree, each fails its own row. */
export function liftUnits(columns: HeaderCell[], body: RawRow[]): Map<string, string> {
  const headers = columns
    .filter((column) => lift(column, body) || liftBeside(column, columns, body))
    .map(({ text }) => quote(text));
  return new Map(headers.length > 0 ? [['cell-units', `The cells give the unit of ${headers.join(', ')}.`]] : []);
}

function lift(column: HeaderCell, body: RawRow[]): boolean {
  if (!column.key || kindOf(column.key) !== 'number') return false;
  const { position } = column;
  for (const { cells } of column.key === 'reviewEvery' ? body : []) {
    const every = /^\p{L}+$/u.test(textOf(cells[position])) && periodIn(textOf(cells[position]))?.per;
    if (every) cells[position] = `${every.count} ${every.period}s`;
  }
  const isPlain = (cell?: RawCell): boolean => typeof cell === 'number' || /^[\d.,]+$/.test(textOf(cell));
  const hasFormats = body.some(({ cells }) => typeof cells[position] === 'object');
  if (!hasFormats && body.some(({ cells }) => isPlain(cells[position]))) return false;
  const rows = body.filter(({ cells }) => typeof cells[position] === 'number' || /\d/.test(textOf(cells[position])));
  const cells = rows.map((row) => row.cells[position] as RawCell);
  const lifted = cells.length > 0 ? (clockTimes(column, cells) ?? sameUnit(column, cells)) : undefined;
  for (const [at, cell] of cells.entries()) {
    if (lifted) rows[at].cells[position] = lifted.cells[at];
    else if (typeof cell === 'object' && cell.unit) rows[at].cells[position] = withUnit(cell);
  }
  column.unitWords = lifted?.unitWords ?? column.unitWords;
  return lifted !== undefined;
}

/** Takes the unit of Capacity from a column such as Capacity UOM. */
function liftBeside(column: HeaderCell, columns: HeaderCell[], body: RawRow[]): boolean {
  const isItsOwn = ({ name }: HeaderCell): boolean => {
    const stem = /^(.+) (?:uom|unit)$/i.exec(name)?.[1] ?? '\n';
    return name !== column.name && (column.name.startsWith(stem) || headerCell(stem, true).key === column.key);
  };
  const beside = column.key && kindOf(column.key) === 'number' ? columns.find(isItsOwn) : undefined;
  const [unit, ...others] = new Set(beside && sampleOf(beside, body, Infinity).map((text) => text.toLowerCase()));
  const message = `${quote(beside?.text)} gives the rows different units. Restate ${quote(column.text)} in one.`;
  if (others.length > 0 && [unit, ...others].some(isUnit)) throw new InputError({ key: 'table', message });
  const isStated = unit !== undefined && (isUnit(unit) || /^per \d/.test(unit));
  return isStated && column.unitWords.push(',', ...wordsOf(unit)) > 0;
}

function withUnit(cell: RawCell): string {
  return typeof cell === 'object' && cell.unit ? `${cell.shown} ${cell.unit}` : textOf(cell).trim();
}

function sameUnit(column: HeaderCell, cells: RawCell[]): Lifted | undefined {
  const partsOf = (cell: RawCell): string[] => NUMBER_AND_UNIT.exec(withUnit(cell))?.slice(1) ?? [];
  const [, unit] = partsOf(cells[0]);
  if (!unit || !isUnit(unit) || readingsOf(withUnit(cells[0]))) return undefined;
  const meaningOf = (text = '?'): string => JSON.stringify({ ...unitOf(wordsOf(text)), mayMeanPer: undefined });
  const parts = cells.map(partsOf);
  if (!parts.every(([, own]) => own === unit || meaningOf(own) === meaningOf(unit))) return undefined;
  const unitWords = [...column.unitWords, ',', ...wordsOf(unit)];
  // A unit that contradicts the header's shows as one that is unknown.
  if (unitOf(unitWords).unknown.length > unitIn(column).unknown.length) return undefined;
  return { unitWords, cells: cells.map((cell, at) => (typeof cell === 'object' ? cell : parts[at][0])) };
}

/** `1:30` is hours or minutes only as the header says, and a spreadsheet that is given it takes hours regardless. */
function clockTimes(column: HeaderCell, cells: RawCell[]): Lifted | undefined {
  if (!column.isDuration && column.key !== 'setupTime') return undefined;
  const stated = `${column.text} ${column.unitWords.join(':')}`;
  const isInMinutes = /(?<!h:)\b(mm?|min):s(s|ec)?\b/i.test(stated);
  const pairUnit = /\bh+:mm?\b(?!:s)/i.test(stated) ? 60 : isInMinutes ? 1 : undefined;
  const texts = cells.map((cell) => textOf(cell).trim());
  const seconds = texts.map((text) => {
    const [, first, second, third] = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/.exec(text) ?? [];
    const pair = 60 * Number(first) + Number(second);
    return secondsOfDate(text) ?? (third === undefined ? pair * Number(pairUnit) : 60 * pair + Number(third));
  });
  const expectsMinutes = pairUnit === 1 || /^(second|minute)$/.test(unitIn(column).time?.period ?? '');
  const isMistaken =
    expectsMinutes && texts.some((text) => /:.*:|-/.test(text)) && seconds.every((all) => all % 60 === 0);
  return isMistaken || seconds.some(Number.isNaN) ? undefined : { cells: seconds, unitWords: ['seconds'] };
}
