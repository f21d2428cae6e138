import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { formatNumber } from '../../../wording/numbers.js';
import { kindOf } from '../../key-cells.js';
import { optionHint, type TableOptions } from '../options.js';
import { columnLetters, isEmpty, type RawRow, textOf } from '../sheet.js';
import { Calendar, type Period, periodNamed } from '../units/periods.js';
import { spanInWords, unitOf, wordsOf } from '../units/unit.js';
import { type HeaderCell, unitIn } from './header-cell.js';
import { timeUnitOf } from './time-unit.js';
import { timingOf } from './unit-fit.js';
import { type ColumnKey, dimensionOf, joined } from './vocabulary.js';

/** How a column's numbers become its key's: `factor` × cell, or `factor` ÷ cell. */
export interface Conversion {
  factor: number;
  isInverse: boolean;
  /** Some or all of the cells are percentages of the item's cost, or of the price in this column. */
  shareOf?: 'unitCost' | HeaderCell;
  /** The cells count items and the key counts orders, so they are divided by the mean order size. */
  isInItems?: boolean;
  /** The stated unit and the arithmetic, for the reading. */
  unit?: string;
  arithmetic?: string;
}

export interface Conversions {
  timeUnit?: Period;
  calendar: string[];
  byColumn: Map<HeaderCell, Conversion>;
}

type Options = TableOptions & { base?: Record<string, unknown> };

/** A conversion for each column that gives a number. One that needs a fact that is not given is refused. */
export function conversionsOf(cells: HeaderCell[], rows: RawRow[], options: Options, warnings: Warning[]): Conversions {
  const { base = {} } = options;
  const keyColumns = cells.filter(({ key }) => key);
  const holding = keyColumns.find(({ key }) => key === 'holdingCost');
  const shareOf = holding && basisOf(holding, cells, rows, base, warnings);
  const timeUnit = timeUnitOf(keyColumns, options.timeUnit, base, warnings);
  const calendar = new Calendar(options);
  const hasSizes = base.orderSizes !== undefined || keyColumns.some(({ key }) => key === 'orderSizes');

  const byColumn = new Map<HeaderCell, Conversion>();
  for (const cell of keyColumns.filter(({ key }) => kindOf(key as ColumnKey) === 'number')) {
    const { scale = 1, perItems = 1, isPercent } = unitIn(cell);
    const { form, span } = timingOf(cell) ?? {};
    const byCalendar = countsCalendarDays(cell);
    const period = byCalendar ? { period: 'week' as const, count: (span?.count ?? 1) / 7 } : span;
    const inUnit = period && timeUnit ? calendar.count(period.period, timeUnit) / period.count : 1;
    const amount = dimensionOf(cell.key) === 'time' ? scale : scale / perItems;
    const conversion: Conversion = {
      factor: form === 'each' ? inUnit / amount : form === 'length' ? amount / inUnit : amount * inUnit,
      isInverse: form === 'each',
      ...(cell === holding && shareOf && { shareOf }),
      ...(hasSizes && countsItems(cell) && { isInItems: true }),
    };
    const time = byCalendar
      ? 'calendar days'
      : span && (form === 'per' ? `per ${spanInWords(span)}` : `${span.period}s${form === 'each' ? ' each' : ''}`);
    conversion.unit = [(isPercent || conversion.shareOf) && '%', time].filter(Boolean).join(' ') || undefined;
    conversion.arithmetic = arithmeticOf(conversion, isPercent === true);
    byColumn.set(cell, conversion);
  }
  warnings.push(...assumedCalendar(calendar), ...doubtfulUnits([...byColumn.keys()]), ...unitsByRow(cells, rows));
  return { timeUnit, calendar: calendar.facts.map(({ text }) => text), byColumn };
}

/** Odoo's, ERPNext's and SAP's own names for a lead time, which all three count in calendar days. */
const ERP_LEAD_TIME = /^(seller_ids\/)?delay$|^Vendors\/|^Lead Time in days$|^Planned Deliv|^PLIFZ$|^Planlieferzeit/;

function countsCalendarDays(cell: HeaderCell): boolean {
  if (dimensionOf(cell.key) !== 'time' || (unitIn(cell).time?.period ?? 'day') !== 'day') return false;
  return cell.unitWords.some((word) => /^cal(endar)?$/.test(word)) || ERP_LEAD_TIME.test(cell.text);
}

/** Demand is in items unless it says otherwise, and an arrival rate is in orders. */
function countsItems(cell: HeaderCell): boolean {
  if (cell.key !== 'arrivalRate' || cell.isDuration) return false;
  const { counts } = unitIn(cell);
  return counts ? counts !== 'orders' : !/order|arriv|^customers|λ|lambda/i.test(cell.text);
}

/** What a holding cost is a percentage of, if it is one. */
function basisOf(
  holding: HeaderCell,
  cells: HeaderCell[],
  rows: RawRow[],
  base: Record<string, unknown>,
  warnings: Warning[],
): Conversion['shareOf'] {
  const unit = unitIn(holding);
  const texts = rows.flatMap(({ cells }) => (isEmpty(cells[holding.position]) ? [] : textOf(cells[holding.position])));
  const refuse = (fault: string): InputError =>
    new InputError({
      key: 'holdingCost',
      message: `column ${columnLetters(holding.position)} (${holding.text}) ${fault}`,
    });
  const headers = 'Head it "Holding cost (% per year)" for a percentage, or "Holding cost ($ per year)" for an amount';
  if (!unit.isPercent && !texts.some((text) => text.includes('%'))) {
    const isMoney = unit.currency || texts.some((text) => /\p{Sc}/u.test(text));
    if (isMoney || !/rate|charge/i.test(holding.name) || holding.claim === 'chosen') return undefined;
    throw refuse(`could be a share of the unit cost or an amount. ${headers}.`);
  }
  if (!timingOf(holding)?.span) throw refuse(`is a share of the unit cost, but over what time? ${headers}.`);
  if (timingOf(holding)?.span?.period === 'year' && texts.every((text) => /^0?[.,]\d+$/.test(text.trim()))) {
    const message = `${quote(holding.text)} is read as a percentage, so ${texts[0]} is ${texts[0]}% a year. If it is a fraction, multiply the column by 100.`;
    warnings.push({ code: 'doubtful-unit', message });
  }
  const price = cells.find(({ key, name }) => !key && /^(unit|sales|selling|list)?price$/.test(joined(name)));
  if (unit.ofPrice && price) return price;
  if (!cells.some(({ key }) => key === 'unitCost')) {
    const other = cells.find(({ key, name }) => !key && /cost|price|value/i.test(name));
    const fix = `name its column with --column unitCost=${other ? quote(other.text) : 'HEADER'}`;
    if (!base.unitCost)
      throw refuse(`is a share of the unit cost, which nothing gives. Add a column Unit cost, or ${fix}.`);
    const message = `${quote(holding.text)} is taken as a share of the base's unitCost, ${base.unitCost}, for every item. To use each item's own cost, ${fix}.`;
    warnings.push({ code: 'doubtful-unit', message });
  }
  return 'unitCost';
}

function arithmeticOf({ factor, isInverse, shareOf, isInItems }: Conversion, isPercent: boolean): string | undefined {
  const scaled = factor === 1 ? '' : factor > 1 ? ` × ${formatNumber(factor, 6)}` : ` ÷ ${formatNumber(1 / factor, 6)}`;
  const basis = !shareOf ? '' : ` × ${shareOf === 'unitCost' ? 'unit cost' : quote(shareOf.text)}`;
  const steps = `${isPercent ? '%' : ''}${basis}${scaled}${isInItems ? ' ÷ mean order size' : ''}`;
  return isInverse ? `${formatNumber(factor, 6)} ÷ cell` : steps ? `cell${steps}` : undefined;
}

function assumedCalendar({ facts }: Calendar): Warning[] {
  const assumed = facts.flatMap(({ text, option }) => (option ? [{ text, option }] : []));
  if (assumed.length === 0) return [];
  const options = assumed.map(({ option }) => optionHint(option, option === 'hoursPerDay' ? '8' : '5')).join(' and ');
  const message = `units are converted as if the plant worked ${assumed.map(({ text }) => text).join(' and ')}. If it works less, the advice is wrong: say so, as in ${options}.`;
  return [{ code: 'assumed-calendar', message }];
}

/** Words that were not understood, and columns that count in different things or currencies. */
function doubtfulUnits(columns: HeaderCell[]): Warning[] {
  const units = columns.map((cell) => ({ ...unitIn(cell), cell, text: quote(cell.text) }));
  const messages = units
    .filter(({ unknown }) => unknown.length > 0)
    .map(
      ({ text, unknown }) =>
        `in the unit of ${text}, ${quote(unknown.join(' '))} is not understood, and nothing is converted for it. Check the reading.`,
    );
  const money = units.filter(({ currency }) => currency);
  const foreign =
    money.find(({ currency }) => currency !== money[0].currency) ?? money.find(({ currency }) => currency === 'cents');
  if (foreign)
    messages.push(
      `${foreign.text} is in ${foreign.currency}, and money is not converted. Give every cost, and the base's, in one currency.`,
    );
  const ofItems = units.filter(({ cell }) => !/^setup/.test(cell.key ?? ''));
  const measured = ofItems.find(({ counts = 'items' }) => counts !== 'items' && counts !== 'orders');
  const other =
    measured &&
    ofItems.find(({ counts, cell }) => counts !== measured.counts && (counts || dimensionOf(cell.key) === 'rate'));
  if (other)
    messages.push(
      `${measured.text} counts by the ${measured.counts} and ${other.text} does not. Quantities are not converted: count every column in the same thing.`,
    );
  return messages.map((message) => ({ code: 'doubtful-unit', message }));
}

/** A column such as Period, in which each row states its own unit of time. */
function unitsByRow(cells: HeaderCell[], rows: RawRow[]): Warning[] {
  const isPeriod = (text: string): boolean => {
    const { per, time, unknown } = unitOf(wordsOf(text.slice(0, 60)));
    return unknown.length === 0 && (per !== undefined || (time !== undefined && text.length > 1));
  };
  const holdsPeriods = ({ key, position, name }: HeaderCell): boolean => {
    const texts = key
      ? []
      : rows
          .slice(0, 20)
          .map(({ cells }) => textOf(cells[position]))
          .filter(Boolean);
    const isNamedSo = /unit|uom|per|basis|time|freq/i.test(name) || periodNamed(name.toLowerCase());
    return texts.length > 0 && (isNamedSo ? texts.some(isPeriod) : texts.every(isPeriod));
  };
  return cells.filter(holdsPeriods).map(({ text }) => ({
    code: 'doubtful-unit',
    message: `the column ${quote(text)} seems to give each row a unit of time, and is not used. Give each column one unit, in its header.`,
  }));
}
