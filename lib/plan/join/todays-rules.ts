// The rule that an items table says is in use today.
import { packAmong } from '../../input/table/columns/conversions.js';
import { headerCell } from '../../input/table/columns/header-cell.js';
import { joined } from '../../input/table/columns/vocabulary.js';
import { unitOf, wordsOf } from '../../input/table/units/unit.js';
import type { Table, TableRow } from '../../input/table.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { plural } from '../../wording/numbers.js';
import type { Levels } from '../types.js';

const header = (words: string): RegExp =>
  new RegExp(
    `^(current|todays?|erp|old|product|warehouse|minmax)?(${words})(today)?(\\((units|items|pcs|ea|today|current|min|max|(case|carton|boxe|pallet|pack|dozen|thousand)s|reorderlevelbasedonwarehouse)\\))?$`,
  );
const AMOUNT = '(stock|inventory|onhand)?(alert)?(qty|quantity|level)?';
/** Each in order of preference. A reorder quantity is what is ordered, and never the level at which to order. */
const HEADERS = {
  min: [
    header('min'),
    header('reorder(level|at)?|(re)?order(point|pt)(qty|quantity)?|rop|minimumbeforereorder|meldebestand'),
    header(`min(imum)?${AMOUNT}`),
  ],
  max: [
    header('max'),
    header(`(max|maximum|orderupto)${AMOUNT}|hochstbestand|(preferred|desired)(stock|inventory)level`),
  ],
  quantity: [header('reorder(qty|quantity|amount)|roq')],
};
/** Fields of Odoo's reordering rules, which order when the stock is below their min. */
const ODOO_HEADER = /^(product_min_qty|Trigger|To Order|Multiple Quantity|qty_multiple)$/;

/** Each row's rule, where it has a whole one. The table's reading gets the columns that were taken. */
export function rulesOfToday({ columns, rows, reading }: Table, warnings: Warning[]): (Levels | undefined)[] {
  const named = reading.todaysRule ?? {};
  const free = (level: keyof typeof HEADERS): string | undefined =>
    HEADERS[level]
      .flatMap((pattern) => columns.filter(({ key, header }) => !key && pattern.test(joined(header))))
      .find(({ header }) => header !== named.min && header !== named.max)?.header;
  const { min = free('min'), max = free('max') } = named;
  const quantity = max === undefined ? free('quantity') : undefined;
  const say = (message: string): void => void warnings.push({ code: 'todays-rule', message });
  if (!min || !(max || quantity)) {
    const lacking = min ? 'max' : 'min';
    if ((min || max) && named[lacking] !== '') {
      say(
        `today's rule needs both a min and a max, and there is only ${quote(min || max)}. Name the other with --column ${lacking}=HEADER.`,
      );
    }
    return [];
  }
  const isOdoos =
    columns.some(({ header }) => ODOO_HEADER.test(header)) ||
    rows.some(({ cells }) => cells.some((cell) => `${cell}`.startsWith('__export__.stock_warehouse_orderpoint')));
  const ordersBelow = isOdoos && /^(product_min_qty|Min(imum)?( Quantity)?)$/.test(min);
  reading.todaysRule = { min, ...(max ? { max } : { quantity }), ...(ordersBelow && { ordersBelow }) };

  const [minAt, maxAt] = [min, max || quantity].map((name) => columns.findIndex(({ header }) => header === name));
  const [lowIn, highIn] = [minAt, maxAt].map((at) => levelReader(columns, at));
  const rules = rows.map(({ cells }): Levels => {
    const [low, high] = [lowIn(cells), highIn(cells)];
    return { min: ordersBelow ? Math.ceil(low) - 1 : low, max: max ? high : low + high };
  });
  const isRule = ({ min, max }: Levels): boolean => min <= max && Number.isFinite(min + max);
  const bad = rows.filter(({ cells }, at) => !isRule(rules[at]) && (cells[minAt] !== null || cells[maxAt] !== null));
  if (bad.length > 0) {
    say(
      `today's rule is left out for ${plural(bad.length, 'item')} whose min and max are not two numbers in order, the first on line ${bad[0].line}.`,
    );
  }
  return rules.map((rule) => (isRule(rule) ? rule : undefined));
}

/** Reads a column's level in single items, by the unit in its header's bracket. NaN where a cell is no number. */
function levelReader(columns: Table['columns'], at: number): (cells: TableRow['cells']) => number {
  const { header } = columns[at];
  const { counts = 'items', scale = 1, time, currency } = unitOf(wordsOf(/[([](?!min\)).*/i.exec(header)?.[0] ?? ''));
  if (time || currency) {
    const message = `${quote(header)} is in ${time ? `${time.period}s` : 'money'}, and today's rule must be in items. Name another column.`;
    throw new InputError({ key: 'column', message });
  }
  const headers = columns.map((column, position) => headerCell(column.header, true, position));
  const pack = /^(items|orders)$/.test(counts) ? 1 : packAmong(headers, headers[at], counts, 'the log');
  const numberIn = (cell: TableRow['cells'][number]): number =>
    cell === null || cell === '' ? Number.NaN : Number(cell);
  return (cells) =>
    scale * numberIn(cells[at]) * (typeof pack === 'number' ? pack : numberIn(cells[pack.position]) || Number.NaN);
}
