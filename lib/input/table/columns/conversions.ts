import { InputError } from '../../../vocabulary/errors.js';
import { kindOf } from '../../../vocabulary/keys/cells.js';
import { quote } from '../../../vocabulary/problems.js';
import { formatNumber } from '../../../wording/numbers.js';
import { sampleOf } from '../../rows.js';
import { Calendar, type Period } from '../units/periods.js';
import { unitOf, wordsOf } from '../units/unit.js';
import { type HeaderCell, placeOf, unitIn } from './header-cell.js';
import { type Sheet, timeUnitOf } from './time-unit.js';
import { timingOf } from './unit-fit.js';
import { type ColumnKey, dimensionOf, joined } from './vocabulary.js';

/** How a column's numbers become its key's: `factor` × cell, or `factor` ÷ cell. */
export interface Conversion {
  factor: number;
  isInverse: boolean;
  /** Some or all of the cells are percentages of the item's cost, or of the price in this column. */
  shareOf?: 'unitCost' | HeaderCell;
  /** The cells count cases or the like, of so many items each, or of as many as this column says. */
  pack?: number | HeaderCell;
  /** The cells are what a lost sale costs beyond the item's own cost, which `lostSaleCost` includes. */
  isMargin?: boolean;
  /** The cells count items and the key counts orders, so they are divided by the mean order size. */
  isInItems?: boolean;
  /** The stated unit and the arithmetic, for the reading. */
  inWords?: { unit?: string; conversion?: string };
}

export type Conversions = { timeUnit?: Period; calendar: string[]; byColumn: Map<HeaderCell, Conversion> };

/** Says for how many items the price is, as in SAP and Dynamics. Odoo's `price_unit` is a price. */
const PRICE_UNIT = /^(price ?(unit|quantity|qty)|per|peinh|preiseinheit)$/i;
const areCounts = (texts: string[]): boolean => texts.some(Number) && !/[.,](?!0+ )\d\d? /.test(`${texts.join(' ')} `);
const MARGIN = /stock.?out|shortage|penalt|margin|profit/i;

/** A conversion for each column that gives a number. One that needs a fact that is not given is refused. */
export function conversionsOf(sheet: Sheet): Conversions {
  const { cells, rows, options } = sheet;
  const { base = {} } = options;
  const keyColumns = cells.filter(({ key }) => key);
  const has = (key: string): boolean => Boolean(base[key]) || keyColumns.some((cell) => cell.key === key);
  const holding = keyColumns.find(({ key }) => key === 'holdingCost');
  const shareOf = holding && basisOf(holding, cells, sampleOf(holding, rows, Infinity), base.unitCost);
  const priceUnit = cells.find((cell) => PRICE_UNIT.test(cell.name) && areCounts(sampleOf(cell, rows)));
  const timeUnit = timeUnitOf(sheet);
  if (options.isItems && !cells.some((cell) => unitIn(cell).counts)) checkRowUnits(sheet);
  const calendar = new Calendar(options);
  const byColumn = new Map<HeaderCell, Conversion>();
  for (const cell of keyColumns.filter(({ key }) => kindOf(key as ColumnKey) === 'number')) {
    const { scale = 1, perItems = 1, isPercent, currency } = unitIn(cell);
    const { form, span } = timingOf(cell) ?? {};
    const byCalendar = countsCalendarDays(cell, cells);
    const period = byCalendar ? { period: 'week' as const, count: (span?.count ?? 1) / 7 } : span;
    const inUnit = period && timeUnit ? calendar.count(period.period, timeUnit) / period.count : 1;
    const amount = dimensionOf(cell.key) === 'time' ? scale : scale / perItems / (currency === 'cents' ? 100 : 1);
    const conversion: Conversion = {
      factor: form === 'each' ? inUnit / amount : form === 'length' ? amount / inUnit : amount * inUnit,
      isInverse: form === 'each',
      shareOf: cell === holding ? shareOf : undefined,
      pack: (cell.key === 'unitCost' && priceUnit) || packOf(cell, keyColumns, cells, options.isItems),
      isMargin: has('unitCost') && cell.key === 'lostSaleCost' && MARGIN.test(cell.text),
      isInItems: has('orderSizes') && countsItems(cell),
    };
    const per = `per ${span?.count === 1 ? span.period : `${span?.count} ${span?.period}s`}`;
    const length = `${span?.period}s${form === 'each' ? ' each' : ''}`;
    const time = byCalendar ? 'calendar days' : span && (form === 'per' ? per : length);
    const unit = [(isPercent || conversion.shareOf) && '%', time].filter(Boolean).join(' ');
    const text = arithmeticOf(conversion, cell);
    conversion.inWords = { ...(unit && { unit }), ...(text !== 'cell' && { conversion: text }) };
    byColumn.set(cell, conversion);
  }
  const [first, ...priced] = [...byColumn.keys()].filter((cell) => (unitIn(cell).currency ?? 'cents') !== 'cents');
  const other = priced.find((cell) => unitIn(cell).currency !== unitIn(first).currency);
  const stated = cells.find(({ name }) => /^currency(code)?$/.test(joined(name)) && keyColumns.some(isMoney));
  const isMixed = new Set(stated && sampleOf(stated, rows, Infinity)).size > 1;
  if (!other && !isMixed) return { timeUnit, calendar: [...calendar.facts], byColumn };
  const message = `${other ? `${quote(first.text)} and ${quote(other.text)}` : 'the rows'} are in different currencies. Give every cost in one.`;
  throw new InputError({ key: 'table', message });
}

/** A row that is in cases, beside the items in a case, may mean its figures either way. */
function checkRowUnits({ cells, rows }: Sheet): void {
  const units = cells.find(({ name }) => /^(uom|u\/m|unit(ofmeasure)?)$/.test(joined(name)));
  for (const text of new Set(units && sampleOf(units, rows, Infinity))) {
    const { counts = 'items' } = unitOf(wordsOf(text));
    const message = `${quote(units?.text)} says ${quote(text)}, so a row's costs and quantities may be by the ${counts} or by the item. Say which in each header, as in "Unit cost (per ${counts})" or "MOQ (items)".`;
    if (counts === 'dozen' || sizeAmong(cells, counts)) throw new InputError({ key: 'table', message });
  }
}

/** Odoo, ERPNext and SAP count a lead time in calendar days. Some of their names for it are anyone's. */
const ERP_LEAD_TIME =
  /^(seller_ids|Vendors)\/|^(delay|Lead Time (in days|Calculation)|PLIFZ)$|^Planned Deliv|^Planlieferzeit/;
const COMMON_LEAD_TIME = /^(Delivery Lead Time|Lead Time|lead_time_days)$/;
const ERP_FIELD = /^(Product Template|Vendor Product Code|stock_uom|is_stock_item)$/;

function countsCalendarDays(cell: HeaderCell, cells: HeaderCell[]): boolean {
  if (dimensionOf(cell.key) !== 'time' || (unitIn(cell).time?.period ?? 'day') !== 'day') return false;
  if (cell.unitWords.some((word) => /^cal(endar)?$/.test(word)) || ERP_LEAD_TIME.test(cell.text)) return true;
  return COMMON_LEAD_TIME.test(cell.text) && cells.some(({ text }) => ERP_FIELD.test(text));
}

/** Demand is in items unless it says otherwise, and an arrival rate is in orders. */
function countsItems(cell: HeaderCell): boolean {
  if (cell.key !== 'arrivalRate' || cell.isDuration) return false;
  const { counts } = unitIn(cell);
  return counts ? counts !== 'orders' : !/order|arriv|^customers|λ|lambda/i.test(cell.text);
}

/** What a holding cost is a percentage of, if it is one. */
function basisOf(holding: HeaderCell, cells: HeaderCell[], texts: string[], baseCost: unknown): Conversion['shareOf'] {
  const unit = unitIn(holding);
  const refuse = (fault: string): Error =>
    new InputError({ key: 'holdingCost', message: `${placeOf(holding)} ${fault}` });
  const headers = 'Head it "Holding cost (% per year)" for a percentage, or "Holding cost ($ per year)" for an amount';
  if (!unit.isPercent && !texts.some((text) => text.includes('%'))) {
    const isAmount = unit.currency || texts.some((text) => /\p{Sc}/u.test(text));
    if (isAmount || !/rate|charge/i.test(holding.name) || holding.claim === 'chosen') return undefined;
    throw refuse(`could be a share of the unit cost or an amount. ${headers}.`);
  }
  if (!timingOf(holding)?.span) throw refuse(`is a share of the unit cost, but over what time? ${headers}.`);
  if (timingOf(holding)?.span?.period === 'year' && texts.every((text) => /^0?[.,]\d+$/.test(text.trim()))) {
    throw refuse(`could hold fractions or percentages. Write a cell such as ${texts[0]} with its sign, as in 25%.`);
  }
  const price = cells.find(({ key, name }) => !key && /^(unit|sales|selling|list)?price$/.test(joined(name)));
  if (unit.ofPrice && price) return price;
  const other = cells.find(({ key, name }) => !key && /cost|price|value/i.test(name));
  if (cells.some(({ key }) => key === 'unitCost') || (baseCost && !other)) return 'unitCost';
  const fix = `name its column with --column unitCost=${other ? quote(other.text) : 'HEADER'}`;
  throw refuse(`is a share of the unit cost, which no column gives. Add a column Unit cost, or ${fix}.`);
}

function arithmeticOf(conversion: Conversion, cell: HeaderCell): string {
  const { factor, isInverse, shareOf, pack, isMargin, isInItems } = conversion;
  const scaled = factor === 1 ? '' : factor > 1 ? ` × ${formatNumber(factor, 6)}` : ` ÷ ${formatNumber(1 / factor, 6)}`;
  const basis = !shareOf ? '' : ` × ${shareOf === 'unitCost' ? 'unit cost' : quote(shareOf.text)}`;
  const own = isInverse ? `${formatNumber(factor, 6)} ÷ cell` : `cell${unitIn(cell).isPercent ? '%' : ''}${basis}`;
  const packed = pack ? ` ${isMoney(cell) ? '÷' : '×'} ${typeof pack === 'number' ? pack : quote(pack.text)}` : '';
  return `${own}${isInverse ? '' : scaled}${packed}${isMargin ? ' + unit cost' : ''}${isInItems ? ' ÷ mean order size' : ''}`;
}

export const isMoney = ({ key }: HeaderCell): boolean => dimensionOf(key).startsWith('money');

/** The items in what a column counts, where that is a case, a dozen or the like. A plan's log counts items. */
function packOf(cell: HeaderCell, keyed: HeaderCell[], cells: HeaderCell[], isItems?: boolean): Conversion['pack'] {
  const ofItems = keyed.filter(({ key }) => /^(rate|count|money)/.test(dimensionOf(key)) && key !== 'setupCost');
  const { counts = 'items', isPercent } = unitIn(cell);
  const differs = (other: HeaderCell): boolean => (unitIn(other).counts ?? (isMoney(other) ? counts : '')) !== counts;
  if (/^(items|orders)$/.test(counts) || isPercent || !ofItems.includes(cell) || !(isItems || ofItems.some(differs)))
    return undefined;
  return packAmong(cells, cell, counts, isItems ? 'the log' : 'every column');
}

/** The column, if any, that says how many items a case or the like holds. */
function sizeAmong(cells: HeaderCell[], counts: string): HeaderCell | undefined {
  const pattern = new RegExp(`^(items ?(per|/|in a) ${counts}|${counts} (size|items|pack))$`);
  const spelledOut = (word: string): string => unitOf([word]).counts ?? word;
  return cells.find(({ name }) => pattern.test(wordsOf(name).map(spelledOut).join(' ')));
}

export const isPackSize = ({ name }: HeaderCell): boolean => /^(packsize|casepack)$/.test(joined(name));

/** 12 for a dozen, or else the column with the items in what `cell` `counts`. `rest` is what counts single items. */
export function packAmong(cells: HeaderCell[], cell: HeaderCell, counts: string, rest: string): HeaderCell | 12 {
  const others = cells.filter((other) => other !== cell);
  const size =
    sizeAmong(others, counts) ?? (/^(case|carton|box|pack)$/.test(counts) ? others.find(isPackSize) : undefined);
  if (size || counts === 'dozen') return size ?? 12;
  const message = `${quote(cell.text)} counts by the ${counts}, and no column says how many items that is. Add a column "Units per ${counts}". If ${rest} counts by the ${counts} too, take the word out of the header.`;
  throw new InputError({ key: 'table', message });
}
