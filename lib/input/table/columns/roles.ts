// Settles what each column is: the label, a key, or something to carry along.
import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { kindOf } from '../../../vocabulary/keys/cells.js';
import { isScenarioKey, KEYS } from '../../../vocabulary/keys.js';
import { quote } from '../../../vocabulary/problems.js';
import { booleanIn, isDiscontinued } from '../../booleans.js';
import { columnLetters, isEmpty, type RawRow, sampleOf, textOf } from '../../rows.js';
import type { ReadOptions } from '../options.js';
import { columnHint, type Layout } from './header.js';
import { choose, type HeaderCell, isHeaded, isSure, keysByUnit, likelyKey, placeOf, unitIn } from './header-cell.js';
import { misfitOf } from './unit-fit.js';
import { type ColumnKey, ITEM_COLUMN_KEYS, joined, LEADING_LABELS, OTHER_LABELS, SURE_LABELS } from './vocabulary.js';

/** Columns that a planner may expect to change a key which another column gives. */
const MODIFIERS: Partial<Record<ColumnKey, RegExp>> = {
  maxRate:
    /\b(oee|efficiency|availability|uptime|downtime|yield|scrap|cavit(y|ies)|machines|base (quantity|qty)|(parts|pcs|pieces|units) ?(per |\/)(cycle|shot)|^uom$|^unit of measure$)\b/i,
  holdingCost: /\b(cost of capital|capital cost|wacc|interest|obsolescence|insurance)\b/i,
  leadTime: /\b(shipping|transit|gr processing|safety) (time|days)\b/i,
  unitCost: /^cost(ing)? lot size$/i,
  minOrder: /^(default )?(purchase|purchasing|order|buying) (uom|unit)/i,
};
/** Surest first. */
const CLAIMS: HeaderCell['claim'][] = ['chosen', 'exact', 'letter', 'name', 'word', 'duration', 'loose'];
const SHORTAGE_KEYS = ['lostSaleCost', 'minFillRate', 'backorders'];
const TODAYS_MIN = /^(min(imum)?(stock)?|reorder(point|level)|rop)$/;
/** A letter beside these is a size or a dimension. */
const SERIES: Record<string, RegExp> = { S: /^(M|L|XL|XS)$/i, H: /^([WLDB]|width|length|depth)$/i };

/** Applies `--column`, and finds the column that names the rows. */
export function applyChoices(cells: HeaderCell[], body: RawRow[], options: ReadOptions): HeaderCell | undefined {
  const { label: labelHeader = options.labelColumn, ...keys } = options.column ?? {};
  for (const [key, header] of Object.entries(keys) as [ColumnKey | 'min' | 'max', string][]) {
    const foreign = `${key} is for a plan's items, and no scenario has it.`;
    if (!options.isItems && !isScenarioKey(key)) throw new InputError({ key: 'column', message: foreign });
    const cell = header === '' ? undefined : headed(cells, header, 'column');
    if (cell?.claim === 'chosen') {
      const message = `${quote(cell.text)} is chosen for both ${cell.key ?? cell.level} and ${key}. Give each key a column of its own.`;
      throw new InputError({ key: 'column', message });
    }
    if (!cell) for (const other of giving(cells, key)) passOver(other, 'you asked for that.');
    else if (key === 'min' || key === 'max') Object.assign(cell, { key: undefined, claim: 'chosen', level: key });
    else choose(cell, key);
  }
  const label = labelHeader ? headed(cells, labelHeader, 'labelColumn') : likelyLabel(cells, body, options.isItems);
  if (label) label.key = undefined;
  return label;
}

function headed(cells: HeaderCell[], header: string, option: string): HeaderCell {
  const ways = [
    cells.filter((cell) => cell.text === header),
    cells.filter((cell) => isHeaded(cell, header)),
    cells.filter((cell) => isHeaded(cell, header, 'name')),
    cells.filter((cell) => columnLetters(cell.position) === header),
  ];
  const found = ways.find(({ length }) => length > 0) ?? [];
  if (found.length === 1 || (found.length > 1 && option === 'labelColumn')) return found[0];
  const letters = found.map(({ position }) => columnLetters(position)).join(' or ');
  const message =
    found.length > 1
      ? `several columns are headed ${quote(header)}. Give the letter of one instead: ${letters}.`
      : `no column is headed ${quote(header)}. Use one of: ${cells.flatMap(({ text }) => text || []).join(', ')}.`;
  throw new InputError({ key: option, message });
}

/** A `Material` that is steel in most rows names no item. A product may have a row for each location. */
function likelyLabel(cells: HeaderCell[], body: RawRow[], isItems?: boolean): HeaderCell | undefined {
  const unchosen = cells.filter(({ claim }) => claim !== 'chosen');
  const free = new Map(unchosen.reverse().map((cell) => [joined(cell.text), cell]));
  // In Odoo's exports a name is the product's description, or the number of its reordering rule.
  if (isItems && ['internalreference', 'defaultcode', 'productid'].some((name) => free.has(name))) free.delete('name');
  const among = (names: string[]): HeaderCell[] => names.flatMap((name) => free.get(name) ?? []);
  const places = cells.filter(({ key }) => key === 'location');
  const variety = (cell: HeaderCell): number => {
    const rows = body.slice(0, 1000).filter(({ cells }) => !isEmpty(cells[cell.position]));
    const texts = rows.map(({ cells }) => [cell, ...places].map(({ position }) => textOf(cells[position])).join('\n'));
    return new Set(texts).size / Math.max(1, texts.length);
  };
  const first = cells.find(({ text }) => text !== '');
  const others = [...among(OTHER_LABELS), ...among(LEADING_LABELS).filter((cell) => cell === first)];
  const varied = (least: number): HeaderCell | undefined => others.find((cell) => variety(cell) > least);
  return among(SURE_LABELS)[0] ?? varied(0.8) ?? varied(0.5);
}

/** The columns that give a key without having been chosen for it. */
function giving(cells: HeaderCell[], key: string): HeaderCell[] {
  return cells.filter((cell) => cell.key === key && cell.claim !== 'chosen');
}

function passOver(cell: HeaderCell, reason: string, isDoubtful = false): void {
  cell.passedOver = { key: cell.key as ColumnKey, reason, isDoubtful };
  cell.key = undefined;
}

/** Leaves each key with one column at most, and warns of every column that might have been meant for one. */
export function settleKeys({ cells, label, header }: Layout, body: RawRow[], options: ReadOptions): Warning[] {
  settleLetters(cells);
  mergeOrderCosts(giving(cells, 'setupCost'), body);
  for (const cell of cells) if (cell.key) checkColumn(cell, sampleOf(cell, body), cells, options);
  for (const key of ITEM_COLUMN_KEYS) settleRivals(key, cells, header.line);

  return cells.flatMap((cell) => {
    if (cell.key) return takenOnTrust(cell, cells, sampleOf(cell, body));
    const doubt = cell !== label && !cell.level && doubtOn(cell, cells, sampleOf(cell, body), options.isItems);
    const code = `${doubt}`.startsWith('not a known') ? 'misspelt-column' : 'doubtful-column';
    return doubt ? [{ code, message: `the column ${quote(cell.text)} is ${doubt}` }] : [];
  });
}

/** Of a column that gives no key. */
function doubtOn(cell: HeaderCell, cells: HeaderCell[], texts: string[], isItems?: boolean): string | undefined {
  const { text, passedOver: over } = cell;
  if (over) return over.isDoubtful ? `only carried along, not taken for ${over.key}: ${over.reason}` : undefined;
  const changed = cells.find(({ key }) => key && MODIFIERS[key]?.test(text))?.key;
  if (changed && (hasDigits(texts) || /case|box|carton|pack|pallet|doz/i.test(`${texts}`))) {
    return `only carried along. If it changes ${changed}, give the result in a column of its own, and name that with ${columnHint(changed, 'HEADER')}.`;
  }
  const guess = likelyKey(cell, isItems) ?? keysByUnit(cell).find((key) => !cells.some((other) => other.key === key));
  const isSettled = cells.some(({ key, passedOver }) => (key ?? passedOver?.key) === guess);
  if (!guess || isSettled || (kindOf(guess) === 'number' && !hasDigits(texts))) return undefined;
  return `not a known key, so it is only carried along. Did you mean ${guess}? Then use ${columnHint(guess, quote(text))}.`;
}

function hasDigits(texts: string[]): boolean {
  return texts.length === 0 || texts.some((text) => /\d|^#/.test(text));
}

/** Made items have a set-up cost, and bought ones an order cost. */
function mergeOrderCosts([first, second]: HeaderCell[], body: RawRow[]): void {
  const has = ({ cells }: RawRow, { position }: HeaderCell): boolean => /[1-9]/.test(textOf(cells[position]));
  if (!second || body.some((row) => has(row, first) && has(row, second))) return;
  for (const row of body) if (has(row, second)) row.cells[first.position] = row.cells[second.position];
  passOver(second, `it fills the empty cells of ${quote(first.text)}.`);
}

/** A letter is a symbol only among symbols, and never in a run of sizes (S, M, L) or of dimensions (H, W, D). */
function settleLetters(cells: HeaderCell[]): void {
  const symbolsOf = (key = ''): readonly string[] => (isScenarioKey(key) ? KEYS[key].symbols : []);
  const named = cells.filter(({ key, claim }) => key && claim !== 'letter' && claim !== 'chosen');
  const isSymbol = ({ key, name }: HeaderCell): boolean => symbolsOf(key).map(joined).includes(joined(name));
  const [hasWords, hasSymbols] = [!named.every(isSymbol), named.some(isSymbol)];
  // A sheet of symbols must use words for the keys that have no symbol.
  const shunsSymbols = named.some((cell) => !isSymbol(cell) && symbolsOf(cell.key).length > 0);
  for (const cell of cells.filter(({ key, claim }) => key && claim === 'letter')) {
    const key = cell.key as ColumnKey;
    const isAsInPaper = symbolsOf(key).includes(cell.name);
    const fix = `If it is ${key}, use ${columnHint(key, cell.name)}.`;
    if (cells.some(({ name }) => SERIES[cell.name.toUpperCase()]?.test(name))) {
      passOver(cell, `it stands among sizes or dimensions. ${fix}`, hasSymbols && isAsInPaper);
    } else if (hasWords && !(isAsInPaper && (hasSymbols || !shunsSymbols))) {
      passOver(cell, `a letter counts only in a sheet of symbols. ${fix}`, !named.some((other) => other.key === key));
    }
  }
}

/** A header can promise what its unit, its cells or its neighbours do not keep: `Capacity (ml)`, a `Demand` of high or low. */
function checkColumn(cell: HeaderCell, texts: string[], cells: HeaderCell[], { base = {}, column }: ReadOptions): void {
  const holds = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  const beside = (pattern: RegExp): boolean => cells.some(({ name }) => pattern.test(joined(name)));
  const { currency, per, counts = '' } = unitIn(cell);
  const [isLoose, isWorded] = [cell.claim === 'loose', cell.text !== cell.key];
  // A bare "Changeover" is a time or a cost, as its unit says. Beside a warehouse, a location is a shelf in it.
  if (cell.key === 'setupTime' && isLoose && (currency || holds(/\p{Sc}/u))) cell.key = 'setupCost';
  if (cell.key === 'location' && cell.claim === 'exact' && isWorded) cell.claim = 'loose';
  const key = cell.key as ColumnKey;
  const keys = [...Object.keys(base), ...cells.map((other) => other !== cell && other.key)];
  const isPriced = SHORTAGE_KEYS.some((name) => keys.includes(name));
  const [isStock, hasMin] = [isWorded && !per && beside(/onhand/), column?.min || beside(TODAYS_MIN)];
  const isSize = /^(k?g|ml|litre|liter|lb)$/.test(counts) || holds(/\d ?(x|[mc]?l|k?g|oz|lb)/i);
  const isCount = texts.length > 3 && texts.every((text, at) => Number(text) === (at + 1) * Number(texts[0]));
  const objections: Partial<Record<ColumnKey, unknown>> = {
    forecast: isStock && 'beside the stock on hand it is a stock. If it is demand, add (per day) to its header.',
    maxStock: isWorded && cell.claim === 'exact' && hasMin && "beside a min it is today's max.",
    lostSaleCost: isPriced && !/lost|stock|short/i.test(cell.name) && 'a stock-out is priced already.',
    discontinued: !isSure(cell) && !texts.some((text) => isDiscontinued(text, cell.name)) && 'it marks no item so.',
    multiple: isLoose && isSize && 'it holds sizes, not numbers of items.',
    line: isWorded && isCount && 'it numbers the rows.',
  };
  const [objection, misfit] = [cell.claim !== 'chosen' && objections[key], misfitOf(cell, texts)];
  const isQuantity = (text: string): boolean => booleanIn(text) === undefined && /^[\d.,]+$/.test(text);
  const isNoFlag = cell.claim !== 'chosen' && kindOf(key) === 'boolean' && texts.some(isQuantity);
  const message = `${placeOf(cell)} cannot give ${key}: ${misfit}`;
  if (objection) passOver(cell, `${objection}`);
  else if (misfit && isSure(cell)) throw new InputError({ key, message });
  else if (misfit || isNoFlag) passOver(cell, misfit ?? 'it holds quantities.', hasDigits(texts));
  else if (!isSure(cell) && kindOf(key) === 'number' && !hasDigits(texts)) passOver(cell, 'it holds no numbers.');
}

/** The surest header wins. Two that are equally sure of a figure are refused. */
function settleRivals(key: ColumnKey, cells: HeaderCell[], line: number): void {
  const rank = ({ claim = 'loose' }: HeaderCell): number => CLAIMS.indexOf(claim);
  const [first, ...others] = cells.filter((cell) => cell.key === key).sort((a, b) => rank(a) - rank(b));
  if (others.length === 0) return;
  if (rank(others[0]) === rank(first) && kindOf(key) !== 'text' && key !== 'discontinued') {
    const [a, b] = [first, others[0]].map(({ position, text }) => `${columnLetters(position)} (${quote(text)})`);
    const choice = first.text === others[0].text ? columnLetters(first.position) : quote(first.text);
    const message = `line ${line}: columns ${a} and ${b} both give ${key}. Remove one, or choose with ${columnHint(key, choice)}.`;
    throw new InputError({ key, message });
  }
  for (const other of others) {
    const reason = `${quote(first.text)} gives it. To use this one, add ${columnHint(key, quote(other.text))}.`;
    passOver(other, reason, rank(first) > CLAIMS.indexOf('name') && kindOf(key) === 'number');
  }
}

/** Planners also use some headers for something else. Where that is as likely, the user must choose. */
function takenOnTrust(cell: HeaderCell, cells: HeaderCell[], texts: string[]): Warning[] {
  const { key = '', text, claim, isDuration } = cell;
  if (claim === 'chosen' || text === key) return [];
  const { counts, per, time, perItems } = unitIn(cell);
  const isCounted = !/allow|\?/i.test(text) && texts.includes('1') && !texts.some((each) => /\D/.test(each));
  const hasBatch = cells.some(({ name }) => /^(batch|lot|run)(size|qty|quantity)$/.test(joined(name)));
  const isCapacity = key === 'maxRate' && !isDuration;
  const isRunTime = key === 'maxRate' && isDuration && !perItems && !/cycle|per|unit/i.test(text);
  const choice =
    (key === 'backorders' && isCounted && 'whether orders may wait, or how many do') ||
    (isRunTime && hasBatch && 'the time for one item, or for a batch') ||
    (isCapacity && claim === 'word' && counts && !per && !time && 'what the line can make, or what can be stored');
  const ignore = `To carry it along instead, use ${columnHint(key, '""')}.`;
  const ask = `${quote(text)} could be ${choice}. If it is the first, use ${columnHint(key, quote(text))}. ${ignore}`;
  if (choice) throw new InputError({ key, message: ask });
  const isSales = key === 'arrivalRate' && /sales|volume/i.test(text) && !/unit|qty|quantity|pcs/i.test(text);
  const meaning = isSales ? 'in items, not money' : 'the most that the line can make';
  const message = `the column ${quote(text)} is taken for ${key}: ${meaning}. ${ignore}`;
  return claim === 'loose' && (isSales || isCapacity) ? [{ code: 'doubtful-column', message }] : [];
}
