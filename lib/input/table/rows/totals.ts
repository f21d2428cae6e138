// Tells a row of totals from an item. Words alone cannot: "Total Care 500" is an item, and a total may have no label.
// So a row that may be one is compared with each group of rows that it could sum up.

import { type RawCell, type RawRow, textOf, textsIn } from '../../rows.js';
import { numberIn } from '../cell-number.js';
import type { Layout } from '../columns/header.js';
import { formOf, type TotalWords, totalWords } from '../total-words.js';

const NAMED = /[\p{L}\d]/u;
const SPREAD = /^((std|st|standard)\.? ?dev(iation|p)?|variance)[.:]?$/i;
const EXTREME = /^(?:(min|minimum|lowest)|max|maximum|highest)[.:]?$/i;
/** The rows that are compared in one table, so that many doubtful rows cannot take quadratic time. */
const MOST_COMPARED = 3_000_000;
/** A total may be of the last run of items, of the last few, or of all. */
const MOST_RUNS = 8;

type Verdict = 'total' | 'doubtful' | 'item';
/** What each of a row's values is to the values of a group. */
type Relations = ('sum' | 'mean' | 'blank' | 'least' | 'most' | 'above' | 'below' | 'among' | 'same' | undefined)[];

/** Returns the function that judges `rows[at]`, given the `items` above it and where each of their runs starts. */
export function totalsJudge(layout: Layout, rows: RawRow[]): (at: number, items: RawRow[], runs: number[]) => Verdict {
  const [label, figures] = [layout.label, layout.figures()];
  const columns = layout.cells.filter((cell) => cell !== label);
  const demand = columns.findIndex(({ key }) => key === 'arrivalRate');
  const showsComma = (row: RawRow): boolean =>
    figures.some(({ position }) => /\d,(\d\d?|\d{4,})\b/.test(textOf(row.cells[position])));
  const marks = { likely: rows.slice(0, 1000).some(showsComma) ? 'comma' : 'point' } as const;
  const nameOf = (row?: RawRow): string => textOf(row?.cells[label?.position ?? 0]).trim();
  const forms = label && demand >= 0 ? rows.map((row) => formOf(nameOf(row)).replace(/a+/g, 'a')) : [];
  const demandOf = ({ cells }: RawRow): number =>
    (demand >= 0 && numberIn(cells[columns[demand].position], marks)) || 0;
  /** The demand of the items before each. */
  const demands = [0];
  let [compared, hasGroups] = [0, false];

  /** Of the label or, where there is none, of any cell. */
  const wordsIn = (row: RawRow): TotalWords | undefined =>
    label && NAMED.test(nameOf(row)) ? totalWords(nameOf(row)) : textsIn(row).map(totalWords).find(Boolean);

  /** For each column in which the group has numbers. A column without a key can only show a sum. */
  const relations = (row: RawRow, group: RawRow[], tolerance: number): Relations => {
    compared += group.length;
    return columns.map((column) => {
      const [key, position] = [figures.includes(column), column.position];
      const value = numberIn(row.cells[position], marks);
      const numbers = key || value ? group.map(({ cells }) => numberIn(cells[position], marks)) : [];
      const values = Float64Array.from(numbers.filter((each) => each !== undefined)).sort();
      const [sum, least, most] = [values.reduce((a, b) => a + b, 0), values[0], values[values.length - 1]];
      if (value === undefined) return key && values.length > 0 && values.length === group.length ? 'blank' : undefined;
      if (sum > 0 && Math.abs(sum - value) <= tolerance * sum) return 'sum';
      if (!key || values.length === 0) return undefined;
      if (value < least || value > most) return value > most ? 'above' : 'below';
      if (value === least || value === most) return least === most ? 'same' : value === least ? 'least' : 'most';
      return Math.abs(sum / values.length - value) <= 4 * tolerance * value ? 'mean' : 'among';
    });
  };

  /** The rows from `at` on, while they pass a test. */
  const stretch = (at: number, test: (at: number) => boolean): RawRow[] => {
    let end = at;
    while (end < rows.length && test(end)) end++;
    return rows.slice(at, end);
  };

  /**
   * A family's own row, as in a pivot table, has its items' sum for its demand, and in each other key's column the sum,
   * the mean or nothing. Small numbers do that by chance, so one column alone, or a value among the items', leaves doubt.
   */
  const addsUp = (row: RawRow, group: RawRow[], fewest: number): Verdict => {
    const found = group.length < fewest ? [] : relations(row, group, 1e-4);
    if (found[demand] !== 'sum' || found.includes('above') || found.includes('below')) return 'item';
    const signs = found.filter((relation) => relation && relation !== 'same');
    return signs.length > 1 && signs.every((relation) => /sum|mean|blank/.test(`${relation}`)) ? 'total' : 'doubtful';
  };

  return (at, items, runs) => {
    const [row, name, words] = [rows[at], nameOf(rows[at]), wordsIn(rows[at])];
    const [start, isUnnamed] = [runs[runs.length - 1], label !== undefined && !NAMED.test(name)];
    // SAP marks its totals with stars.
    if (row.isAggregate || words?.place === 'sure' || SPREAD.test(name)) return 'total';
    if (/^\*+$/.test(textOf(row.cells[0]).trim()) && (isUnnamed || !label)) return 'total';
    if (compared > MOST_COMPARED) return words ? 'doubtful' : 'item';
    demands[items.length] ??= demands[items.length - 1] + demandOf(items[items.length - 1]);
    const extreme = EXTREME.exec(name);
    if (!words && !isUnnamed && !extreme) {
      // Such a row is named unlike its items, which have codes.
      const isUnlike = (other: number): boolean => forms[other]?.includes('9') && forms[other] !== forms[at];
      const isSum = Math.abs(demandOf(row) - demands[items.length] + demands[start]) < 1e-4 * demandOf(row);
      const found = isSum ? addsUp(row, items.slice(start), isUnlike(at - 1) ? 2 : 3) : 'item';
      const ends = isUnlike(at - 1) ? found : found === 'total' ? 'doubtful' : 'item';
      const below = ends === 'item' && isUnlike(at + 1) ? stretch(at + 1, (next) => forms[next] === forms[at + 1]) : [];
      const leads = addsUp(row, below, hasGroups ? 1 : 2);
      hasGroups ||= leads === 'total';
      if (ends !== 'item' || leads !== 'item' || at < rows.length - 1) return ends === 'item' ? leads : ends;
    }
    const groups = [...new Set([...runs.slice(-MOST_RUNS - 1).reverse(), 0])].map((first) => items.slice(first));
    if (words && start === items.length) groups.push(stretch(at + 1, (next) => !wordsIn(rows[next])));
    if (words && at === 0) groups.push(rows.slice(1).filter((other) => wordsIn(other)?.place !== 'sure'));
    const fits = groups.flatMap((own) => (own[0] ? { size: own.length, found: relations(row, own, 0.005) } : []));
    const count = (kinds: RegExp, fit = fits[0]): number => fit?.found.filter((is) => kinds.test(`${is}`)).length ?? 0;
    const unlike = extreme?.[1] ? /sum|mean|most|above|below|among/ : /sum|mean|least|above|below|among/;
    if (extreme) return fits.some((fit) => fit.size > 1 && count(unlike, fit) === 0) ? 'total' : 'item';
    fits.sort((a, b) => count(/sum/, b) - count(/sum/, a) || count(/mean|same/, b) - count(/mean|same/, a));
    const [sums, means, others] = [/sum/, /mean|same/, /least|most|above|below|among/].map((kinds) => count(kinds));
    const [size, hasBlanks, exceeds] = [fits[0]?.size ?? 0, count(/blank/) > 0, count(/above/) > 0];
    const isProved = sums > 0 && size > 1 && (sums > 1 || hasBlanks);
    if (!words && isUnnamed) return sums > 0 && (size > 1 || hasBlanks) ? 'total' : 'item';
    if (!words) return isProved && size > 2 && others === 0 ? 'doubtful' : 'item';
    const isBare = size > 0 ? sums + means + others === 0 : row.cells.every((cell) => !numberIn(cell, marks));
    const isMean = words.kind === 'statistic' && means > 0 && (words.place !== 'start' || (others === 0 && size > 1));
    if (isUnnamed || isBare || isMean || /^(median|count)$/i.test(name)) return 'total';
    if (words.place === 'alone') return sums > 0 || hasBlanks || (exceeds && size > 1) ? 'total' : 'doubtful';
    if (words.place === 'end') return sums > 0 || hasBlanks ? 'total' : exceeds && size > 1 ? 'doubtful' : 'item';
    if (sums === 0) return hasBlanks && exceeds ? 'doubtful' : 'item';
    // "Total hinges" may stand below the heading "Hinges".
    const isGroup = (cell?: RawCell): boolean => textOf(cell).trim().toLowerCase().replace(/:$/, '') === words.rest;
    const namesGroup = rows.slice(Math.max(0, at - 200), at).some(({ cells }) => cells.some(isGroup));
    return isProved || namesGroup || (size > 1 && others === 0 && !/\d/.test(name)) ? 'total' : 'doubtful';
  };
}
