// The rule that an items table says is in use today.
import type { Table } from '../../input/table.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { plural } from '../../wording/numbers.js';
import type { Levels } from '../types.js';
import { bareHeader, levelReader } from './levels.js';

const header = (words: string): RegExp =>
  new RegExp(
    `^(sumof|stock(levels?)?|current|todays?|erp|old|product|reordering|warehouse|minmax)?(${words})(today|current|min|max|reorderlevelbasedonwarehouse)?$`,
  );
const AMOUNT = '(stock|inventory|onhand)?(alert)?(qty|quantity|levels?)?';
/** Each in order of preference, as `bareHeader` leaves them. A reorder quantity is never the level at which to order. */
const HEADERS = {
  min: [
    header('min'),
    header('reorder(level|at)?|(re)?order(point|pt)(qty|quantity)?|rop|minimumbeforereorder|meldebestand|minbe'),
    header(`min(imum)?${AMOUNT}|min/max`),
  ],
  max: [
    header('max'),
    header(
      `(max|maximum|orderupto)${AMOUNT}|(hochst|maximal)bestand|mabst|(preferred|desired)(stock|inventory)level|par(level)?|min/max`,
    ),
  ],
  quantity: [header('reorder(qty|quantity|amount)|roq|(qty|quantity)(to)?reorder')],
};
/** Fields of Odoo's reordering rules, which order when the stock is below their min. */
const ODOO_HEADER = /^((product|reordering)_min_qty|Trigger|To Order|Multiple Quantity|qty_multiple)$/;

/** Each row's rule, where it has a whole one. The table's reading gets the columns that were taken. */
export function rulesOfToday({ columns, rows, reading }: Table, warnings: Warning[]): (Levels | undefined)[] {
  const named = reading.todaysRule ?? {};
  const free = (level: keyof typeof HEADERS): string | undefined =>
    HEADERS[level]
      .flatMap((pattern) => columns.filter(({ key, header }) => !key && pattern.test(bareHeader(header))))
      .find(({ header }) => header !== named.min && header !== named.max)?.header;
  const { min = free('min'), max = free('max') } = named;
  const quantity = named.max === undefined ? free('quantity') : undefined;
  const say = (message: string): void => void warnings.push({ code: 'todays-rule', message });
  if (!min || !(max || quantity)) {
    const has = (...keys: string[]): boolean => columns.some(({ key = '' }) => keys.includes(key));
    if (/^min\w*[\W_]*q/i.test(`${min}`) && !reading.todaysRule && has('leadTime', 'supplier') && !has('minOrder')) {
      const message = `${quote(min)} could be the least order, or today's min. Give --column minOrder=${quote(min)} for the first, or --column min= to pass it over.`;
      throw new InputError({ key: 'column', message });
    }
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
  const ordersBelow = isOdoos && /^(\w+_min_qty|Min(imum)?( Quantity)?)$/.test(min);
  reading.todaysRule = { min, ...(max ? { max } : { quantity }), ...(ordersBelow && { ordersBelow }) };

  // A column that has been taken is no longer in doubt.
  const doubted = warnings.filter(
    ({ message }) => ![min, max].some((own) => message.startsWith(`the column ${quote(own)} is not`)),
  );
  warnings.splice(0, Infinity, ...doubted);

  const [minAt, maxAt, quantityAt] = [min, max, quantity].map((name) =>
    columns.findIndex(({ header }) => header === name),
  );
  const [lowIn, highIn, quantityIn] = [
    levelReader(columns, minAt),
    levelReader(columns, maxAt, maxAt === minAt),
    levelReader(columns, quantityAt),
  ];
  const rules = rows.map(({ cells }): Levels => {
    const [low, high, lot] = [lowIn(cells), highIn(cells), quantityIn(cells)];
    // Where an item is ordered in fixed lots, ERPs leave its max at 0.
    return { min: ordersBelow ? Math.ceil(low) - 1 : low, max: !high && lot >= 0 ? low + lot : high };
  });
  const isRule = ({ min, max }: Levels): boolean => min <= max && Number.isFinite(min + max);
  const bad = rows.filter(
    ({ cells }, at) => !isRule(rules[at]) && (cells[minAt] ?? cells[max ? maxAt : quantityAt]) !== null,
  );
  if (bad.length > 0) {
    say(
      `today's rule is left out for ${plural(bad.length, 'item')} whose min and max are not two numbers in order, the first on line ${bad[0].line}.`,
    );
  }
  return rules.map((rule) => (isRule(rule) ? rule : undefined));
}
