// Reports and pivot tables spread over several cells what a plain log has in one. These put it back, row by row.
import { type Cells, type RowStream, textOf } from '../../input/rows.js';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { mayBeTotal } from './cell-words.js';
import type { Columns } from './columns.js';
import { isPlainDate, monthNamed } from './dates.js';
import { meaningsOf, plainHeader, plainWords } from './header-names.js';

/** It is given the rows in order, and each time from the top. */
type Change = (cells: Cells) => Cells;

export function reshaped(rows: RowStream, change: Change | undefined): RowStream {
  return change ? { ...rows, read: (visit) => rows.read((cells, line) => visit(change(cells), line)) } : rows;
}

const BESIDE_A_PART = /^((cal|calendar|iso|order|sales) )?(year (?=[mw]))?| (no|nr|num|number|name)$/g;
/** Such as 202701, 2027-01 or 01.2027, which under another header is a month. */
const NUMBERED_WEEK = /^(20\d\d)[-./]?([0-5]\d)$|^([0-5]?\d)[-./](20\d\d)$/;

const asWeek = (cell: Cells[number], mark = 'W'): string => textOf(cell).replace(NUMBERED_WEEK, `$1$4-${mark}$2$3`);
/** Some accounts have a period 13. */
const isNoMonth = (cell: Cells[number]): boolean => /^\d{4}-W(1[4-9]|[2-5]\d)$/.test(asWeek(cell));

/** A row of headers, with such numbers as months or, if any is past the months, as weeks. */
export function withPeriods(header: Cells): Cells {
  const numbered = header.filter((cell) => NUMBERED_WEEK.test(textOf(cell))).length;
  if (numbered < Math.max(3, header.length / 2) || 'date' in meaningsOf(textOf(header[0]))) return header;
  const mark = header.some(isNoMonth) ? 'W' : '';
  return header.map((cell) => (mark || /^[\d.]+$/.test(`${cell}`) ? asWeek(cell, mark) : cell));
}

/** Makes one date of a Year with a Month, a Week, or a Month and a Day. Undefined where the log has dates as it is. */
export function joinedDates(header: Cells, sample: Cells[]): Change | undefined {
  const names = header.map((cell) => plainHeader(textOf(cell)).replace(BESIDE_A_PART, ''));
  const find = (pattern: RegExp): number => names.findIndex((name) => pattern.test(name));
  const [year, month] = [find(/^(year|yr|jahr|annee|ano)$/), find(/^(month|mo|monat|mois|mes)$/)];
  const holds = (at: number, pattern: RegExp): boolean => sample.some((row) => pattern.test(textOf(row[at])));
  const isOfWeeks = sample.some((row) => isNoMonth(row[find(/^period$/)]));
  const week = find(isOfWeeks ? /^period$/ : /^(week|wk|kw|(kalender)?woche|semaine|semana)$/);
  const day = find(/^(day|tag|jour|dia)$/);
  if (holds(week, NUMBERED_WEEK)) return (cells) => cells.map((cell, at) => (at === week ? asWeek(cell) : cell));
  const hasDays = month >= 0 && holds(day, /^\d\d?$/);
  const at = hasDays ? day : week >= 0 ? week : month;
  if (at < 0 || !holds(year, /^\d{4}$/) || sample.some((row) => row.map(textOf).some(isPlainDate))) return undefined;
  const name = (hasDays ? [year, month, day] : [year, at]).map((part) => header[part]).join(' + ');
  const isItem = header.map((cell) => 'item' in meaningsOf(textOf(cell)));
  const [yearHeader, filled, firstRows] = [header[year], { year: '', month: '' }, new Map<string, string>()];
  return (cells) => {
    const [own, ofYear, ofMonth] = [at, year, month].map((part) => textOf(cells[part]));
    [filled.year, filled.month] = [ofYear || filled.year, ofMonth || filled.month];
    if (own === '' || (ofYear !== yearHeader && !/^\d{4}$/.test(filled.year))) return cells;
    const number = /\d+/.exec(own)?.[0].padStart(2, '0');
    const rest = hasDays ? `${filled.month}-${own}` : at === week ? `W${number ?? own}` : (number ?? own);
    const date = ofYear === yearHeader ? name : `${filled.year}-${rest}`;
    if (at === month && !firstRows.has(date)) {
      const labels = cells.filter((cell, part) => part !== at && (isItem[part] || /\p{L}/u.test(textOf(cell))));
      firstRows.set(date, `${filled.year} ${labels} ${monthNamed(plainWords(own)) || Number(number)}`);
      // In a year of the calendar, an item's November and December do not come before its January.
      if (/^(.*) 11\n\1 12\n\1 1$/.test([...firstRows.values()].slice(-3).join('\n'))) {
        const message = `January follows December within ${filled.year}, so ${quote(yearHeader)} is a fiscal year. Export each month with its year of the calendar, as in "2027-01".`;
        throw new InputError({ key: 'dateColumn', message });
      }
    }
    return cells.map((cell, part) => (part === at ? date : [year, month, week, day].includes(part) ? '' : cell));
  };
}

/** A pivot table or a report names an item or a location only once, in or above its rows. Undefined for any other log. */
export function repeatedLabels({ taken, across }: Columns, sample: Cells[]): Change | undefined {
  const end = taken.date ? taken.date.at + 1 : across[0].at;
  // A row of totals without a name may add up the prices too.
  const naming = [taken.location?.at, taken.item?.at];
  const mayName = (text: string, at: number): unknown => taken.date || naming.includes(at) || /\p{L}/u.test(text);
  const isDetail = (cells: Cells, at: number): boolean =>
    cells.slice(0, end).some((cell, next) => next > at && cell && mayName(`${cell}`, next) && !mayBeTotal(`${cell}`));
  const outer = [taken.location ?? [], taken.item ?? []].flat().flatMap(({ at }) => {
    const rows = sample.filter((row) => isDetail(row, at) || (row.length === at + 1 && !mayBeTotal(`${row[at]}`)));
    const [named, blank] = [rows.flatMap((row) => row[at] || []), rows.filter((row) => !row[at])];
    // A line with a description of its own is of an item that has no code.
    const isCodeless = at === taken.item?.at && blank.some((row) => row[taken.description?.at ?? -1]);
    const isOuter = blank.length > (taken.date ? 0.3 * rows.length : 0) && new Set(named).size === named.length;
    return rows[0]?.[at] && isOuter && !isCodeless ? { at, label: named[0] } : [];
  });
  if (outer.length === 0) return undefined;
  return (cells) => {
    for (const column of outer) {
      if ((cells[column.at] ?? '') !== '') column.label = cells[column.at] as string;
      else if (isDetail(cells, column.at)) cells[column.at] = column.label;
    }
    return cells;
  };
}
