import { kindOf } from '../../../vocabulary/keys/cells.js';
import { keyForSymbol } from '../../../vocabulary/keys.js';
import { suggest } from '../../../vocabulary/suggest.js';
import { columnLetters, type RawRow, textOf } from '../../rows.js';
import { isLonger } from '../units/periods.js';
import { isQualifier, type Unit, unitOf, wordsOf } from '../units/unit.js';
import { COLUMN_KEYS, type ColumnKey, dimensionOf, ITEM_COLUMN_KEYS, joined, phraseAtStart } from './vocabulary.js';

export interface HeaderCell {
  /** From 0, in the file. */
  position: number;
  text: string;
  /** The text before any bracket. */
  name: string;
  key?: ColumnKey;
  /** How it stands for its key. `exact` is a key's own name or symbol, with nothing but a bracket. */
  claim?: 'chosen' | 'exact' | 'letter' | 'name' | 'word' | 'duration' | 'loose';
  /** The column holds the time for one item or order, and its key is a rate. */
  isDuration?: boolean;
  /** The user named it as a level of the rule that is in use today. */
  level?: 'min' | 'max';
  /** The words that state the unit. */
  unitWords: string[];
  /** Why a column that might have given a key is only carried along. */
  passedOver?: { key: ColumnKey; reason: string; isDoubtful: boolean };
}

const LONGEST_HEADER = 200;

export function headerCells({ cells }: RawRow, isItems = false): HeaderCell[] {
  return Array.from(cells, (cell, position) => headerCell(textOf(cell), isItems, position));
}

export function headerCell(written: string, isItems = false, position = 0): HeaderCell {
  const spaced = written.slice(0, LONGEST_HEADER).replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ');
  const bare = spaced.normalize('NFKC').replace(/(?<=\S.*)[([].*|[.:*\p{Cf}]/gu, '');
  const [text, name] = [spaced.trim(), bare.trim()];
  return { position, text, name, unitWords: [], ...(/\p{L}/u.test(text) && meaningOf(text, name, isItems)) };
}

export const placeOf = ({ position, text }: HeaderCell): string => `column ${columnLetters(position)} (${text})`;

function meaningOf(text: string, name: string, isItems: boolean): Partial<HeaderCell> | undefined {
  const words = wordsOf(isItems ? text.replace(/^(case|carton|box|pack) cost/i, 'cost per $1') : text);
  const bracket = [...words, '('].indexOf('(');
  const [outside, inside] = [words.slice(0, bracket), words.slice(bracket)];
  const symbol = name.length <= 6 && keyForSymbol(name);
  if (symbol) return { key: symbol, claim: /^[a-z]$/i.test(name) ? 'letter' : 'exact', unitWords: inside };

  const core = outside.filter((word) => !isQualifier(word) || (word === 'ct' && outside[0] === word));
  const phrase = phraseAtStart(core, isItems);
  if (!phrase || phrase.sense === 'hint') return undefined;
  const rest = [...outside.filter((word) => !core.includes(word)), ',', ...core.slice(phrase.length)];
  if (kindOf(phrase.key) === 'text' ? rest.length > 1 : !isUnitAlone(rest, phrase.key)) return undefined;
  // A header may give the key's symbol in brackets, and the h of `Holding cost (h)` is not hours.
  const isSymbol = keyForSymbol(inside.slice(1, inside.indexOf(')')).join('')) === phrase.key;
  return {
    key: phrase.key,
    claim: phrase.sense === 'name' && rest.length === 1 ? 'exact' : phrase.sense,
    isDuration: phrase.sense === 'duration' || /^(cycle|c\/?t)$/.test(core.slice(0, phrase.length).join('')),
    unitWords: [...rest, ...(isSymbol ? inside.slice(inside.indexOf(')')) : inside)],
  };
}

/** `Demand per week` is the demand, but `Demand value`, `Demand week 1` and `Capacity cost` are something else. */
function isUnitAlone(words: string[], key: ColumnKey): boolean {
  const isShare = words.includes('%') && key === 'holdingCost';
  const named = words.slice(0, [...words, 'per'].indexOf('per'));
  const isOther = !isShare && named.some((word) => /^(cost|value|price|time|stock|lost|no|number|#)$/.test(word));
  return unitOf(words).unknown.length === 0 && !isOther && !/(?<!per) 1 (?!\/)/.test(` ${words.join(' ')} `);
}

/** Gives a column the key that the user chose for it. Whatever in its header looks like a unit is one. */
export function choose(cell: HeaderCell, key: ColumnKey): void {
  if (cell.key !== key) {
    const words = wordsOf(cell.text);
    // In `Min output` and `H` the first word is no unit of time.
    const isName = /^(min|\p{L})$/u.test(words[0] ?? '') && !['/', 'per'].includes(words[1]);
    // Nor is the lot of `Lot size` the unit of a count.
    const from = dimensionOf(key) === 'count' ? [...words, '('].indexOf('(') : Number(isName);
    cell.unitWords = words.slice(from).filter((word) => unitOf(['per', word]).unknown.length === 0);
    const isTime = words.some((word) => /^(time|between|interval)$/.test(word));
    cell.isDuration = dimensionOf(key) === 'rate' && (cell.isDuration || isTime);
  }
  Object.assign(cell, { key, claim: 'chosen' });
}

/** Whether the column is certainly meant for its key, whatever its unit and its cells say. */
export function isSure({ claim }: HeaderCell): boolean {
  return claim === 'chosen' || claim === 'exact' || claim === 'letter';
}

export const unitIn = ({ unitWords }: HeaderCell): Unit => unitOf(unitWords);

/** Whether a header is the one that the user named, in any case or spacing, with or without its bracket. */
export function isHeaded(cell: HeaderCell, wanted: string, part: 'text' | 'name' = 'text'): boolean {
  return cell[part] !== '' && (joined(cell[part]) || cell[part]) === (joined(wanted) || wanted);
}

/** The key that a header is close to, or that some of its words stand for. */
export function likelyKey({ name }: HeaderCell, isItems = false): ColumnKey | undefined {
  const keys = isItems ? ITEM_COLUMN_KEYS.filter((key) => kindOf(key) !== 'text') : COLUMN_KEYS;
  if (name.length < 3) return undefined;
  const near = name.length > 3 && suggest(name, [...keys, 'lambda', 'gamma', 'alpha', ...OFTEN_MISSPELT]);
  const words = wordsOf(near || name).filter((word) => !isQualifier(word) || /^[up]ph$/.test(word));
  for (let at = 0; at < words.length; at++) {
    const phrase = phraseAtStart(words.slice(at), isItems);
    if (phrase && kindOf(phrase.key) !== 'text' && (phrase.sense !== 'loose' || phrase.length === words.length))
      return phrase.key;
  }
  return near ? keyForSymbol(near) : keys.find((key) => joined(name).startsWith(key.toLowerCase()));
}

/** The keys that a header of no known words may stand for by its unit, as `Qty/hr` and `Std time (min)` may. */
export function keysByUnit({ text, name }: HeaderCell): ColumnKey[] {
  const words = wordsOf(text);
  const { per, time, perItems, currency, isPercent } = unitOf(words);
  if (/^(avg|average)?cost[$€£]?$|unitcost|(purchas|suppl|pack|case).*price/.test(joined(name))) return ['unitCost'];
  if (currency || isPercent || words.some((word) => /^(cost|price|value|lead)$/.test(word))) return [];
  if (per && !time && words.length > 1) return ['arrivalRate', 'maxRate'];
  // `Min` and `S` alone, or before a word, are no units of time.
  const isShort = time && !isLonger(time.period, 'minute') && (perItems || /time|\((min|sec)/i.test(text));
  return isShort || joined(name) === 'rate' ? ['maxRate'] : [];
}

const OFTEN_MISSPELT = ['demand', 'capacity', 'cycle time', 'carrying cost', 'changeover time', 'changeover cost'];
