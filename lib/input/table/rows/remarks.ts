// What a sheet says outside its table, in titles, footnotes and blocks of assumptions.
import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { type RawRow, textsIn } from '../../rows.js';
import { readingsOf } from '../cell-number.js';
import { isPackSize } from '../columns/conversions.js';
import { type HeaderCell, headerCell, unitIn } from '../columns/header-cell.js';
import { timingOf } from '../columns/unit-fit.js';
import { dimensionOf, joined, LEVEL } from '../columns/vocabulary.js';
import type { ReadOptions } from '../options.js';
import { unitOf, wordsOf } from '../units/unit.js';

const MOST_SETTINGS = 3;
const LONGEST_REMARK = 500;
const STATED_PERIOD =
  /(?<!(?:hours?|hrs?|days?|shifts?) ?)(?:\bper |\/)(?:hour|hr|shift|day|week|wk|month|quarter|year|yr|annum)\b|\b(?:hourly|daily|weekly|monthly|quarterly|annual|yearly)(?= (?:demand|forecasts?|usage|figures|quantities|volumes?|sales|rates|units|consumption|capacit|values|data))|(?<=are )(?:weekly|monthly|annual)|(?<=(?:period|basis|time unit|unit of time):? )(?:hour|week|month|quarter|year)(?:ly)?$|(?<=times? (?:is |are )?|^\* ?)in (?:minute|hour|week|month)s\b/gi;
const STATED_SCALE = /\bin (?:thousands|millions|1,?000s?)\b|(?<![\d,.'])['’]?000['’]?s\b|\(['’]?000\)/i;
const STATED_PACK = /(?:\bin |(?<=\())(?:cases|cartons|boxes|pallets|packs|dozens)\b/i;
const OF_ALL = /\b(?:figures|values|numbers|data)\b|\beverything\b|^(?:all )?times\b/i;

/** A pair of cells such as `Holding cost` and `25%`, which its writer expects to count. It is not read. */
export type Setting = Warning & { key: string };

/** `taken` are the positions of the table's own columns. */
export function settingsIn(rows: RawRow[], where: string, isItems?: boolean, taken: number[] = []): Setting[] {
  const found: Setting[] = [];
  for (const { line, cells } of rows) {
    const texts = textsIn({ line, cells: cells.filter((_, at) => !taken.includes(at)) });
    for (const name of texts.filter((_, at) => readingsOf(texts[at + 1] ?? ''))) {
      const { key, claim, text } = headerCell(name, isItems);
      const message = `line ${line} gives ${quote(text)} ${where}, where it is not read. Give it a column, or use --set ${key}=VALUE.`;
      if (key && claim !== 'letter' && dimensionOf(key) !== 'none') found.push({ code: 'doubtful-row', key, message });
    }
  }
  return found.slice(0, MOST_SETTINGS);
}

/**
 * Gives the unit of a title or a footnote, such as `All figures per week`, to the columns that state none. One that does not
 * say which columns it is for is refused, unless it is the table's own period, which changes nothing.
 */
export function applyRemarks(remarks: RawRow[], all: HeaderCell[], options: ReadOptions): string[] {
  const [notes, columns] = [[] as string[], all.filter(({ key }) => key)];
  const levels = all.filter(({ key, level, text }) => options.isItems && !key && (level || LEVEL.test(text)));
  const counted = columns.filter((cell) => /^(rate|count)$/.test(dimensionOf(cell.key)) && !isPackSize(cell));
  const quantities = [...counted, ...levels];
  for (const { line, cells } of remarks) {
    const text = textsIn({ line, cells }).join(' ').slice(0, LONGEST_REMARK);
    const apply = (said: string, words: string[], fitting: HeaderCell[]): void => {
      for (const cell of fitting) cell.unitWords.push(',', ...words.slice(timingOf(cell)?.form === 'per' ? 0 : -1));
      const message = `Line ${line} says ${quote(said)}, which holds for ${fitting.map((cell) => quote(cell.text)).join(', ')}.`;
      if (fitting.length > 0) notes.push(message);
    };
    const refusal = (said: string): InputError => {
      const message = `line ${line} says ${quote(said)}, but not of which columns. Put each column's unit in its header, as in "${/^in (min|hour|week|month)/.test(said) ? 'Set-up time' : 'Capacity'} (${said.replace(/^in /, '')})".`;
      return new InputError({ key: 'table', message });
    };
    for (const part of ['scale', 'counts'] as const) {
      const said = (part === 'scale' ? STATED_SCALE : STATED_PACK).exec(text)?.[0];
      if (!said || quantities.length === 0 || quantities.some((cell) => unitIn(cell)[part])) continue;
      const isOfAll = /quantit|volume/i.test(text);
      if (!isOfAll && !/\bmin\b.+\bmax\b|levels/i.test(text)) throw refusal(said);
      apply(said, wordsOf(said.replace(/[()]/g, '')), isOfAll ? quantities : levels);
      // Today's rule is carried along as it stands, so its headers must say it.
      for (const cell of levels) if (cell.text === cell.name) cell.text += ` (${said.replace(/^in |[()]/gi, '')})`;
    }
    const periods = text.match(STATED_PERIOD) ?? [];
    const { per, time } = unitOf(wordsOf(periods[0] ?? ''));
    const [period, isLength] = [(per ?? time)?.period, /^in /i.test(periods[0] ?? '')];
    const unstated = columns.filter((cell) => timingOf(cell) && !timingOf(cell)?.span && !unitIn(cell).isPercent);
    const bare = unstated.filter((cell) => !isLength || timingOf(cell)?.form !== 'per');
    if (!periods[0] || !period || !bare.some((cell) => isLength || timingOf(cell)?.form === 'per')) continue;
    const isOfDemand = /demand|forecast|usage|sales|consumption/i.test(text) && !/capacit|cost|rate|all /i.test(text);
    const { key } = headerCell(text.replace(/(?<=time)s?( are)?/i, ''), isLength);
    const keys: unknown[] = isOfDemand ? ['arrivalRate', 'forecast'] : [key];
    const isNamed = ({ name }: HeaderCell): boolean => isLength && joined(text).includes(joined(name));
    const named = bare.filter(
      (own) => keys.includes(own.key) || isNamed(own) || (text[0] === '*' && /\*/.test(own.text)),
    );
    const meant = named.length > 0 || isOfDemand || key ? named : OF_ALL.test(text) && bare;
    if (meant && periods.length === 1) apply(periods[0], ['per', period], meant);
    else if (period !== options.timeUnit || periods.length > 1) throw refusal(periods[0]);
  }
  return notes;
}
