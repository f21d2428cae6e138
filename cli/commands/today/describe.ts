// Today's advice, as the terminal shows it.
import { groupBy } from '../../../lib/math/group-by.js';
import { formatMoney, remarksInWords, sourceOf, totalInWords } from '../../../lib/plan/today/in-words.js';
import type { Action, OpenOrderAdvice, Today } from '../../../lib/plan/today/types.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { itemColumns, printable, type TextColumn, tableLines, wrapped } from '../../terminal/output.js';

/** For each supplier or line, and for each other list. */
const SHOWN = { actions: 20, others: 5 };

const NAME = itemColumns();
const QUANTITY: TextColumn<{ quantity: number }> = ['Quantity', 'r', ({ quantity }) => formatNumber(quantity, 12)];
const VALUE: TextColumn<Pick<Action, 'value'>> = [
  'Value',
  'r',
  ({ value }) => (value === null ? '' : formatMoney(value)),
];
const FREE: TextColumn<{ freeStock: number }> = ['Free stock', 'r', ({ freeStock }) => formatNumber(freeStock, 9)];
const RUNS_OUT: TextColumn<{ runsOut: string | null }> = ['Runs out', 'l', ({ runsOut }) => runsOut ?? ''];
const ORDER: TextColumn<OpenOrderAdvice>[] = [
  ...NAME,
  ['Order', 'l', ({ reference }) => reference ?? ''],
  QUANTITY,
  ['Due', 'l', ({ due }) => due ?? ''],
];

export function describeToday(today: Today, all = false): string[] {
  const { date, actions, totals, late, unneeded, excess } = today;
  const more = (count: number): string[] =>
    count > 0 ? [`  and ${formatNumber(count)} more: add --all to list them.`] : [];
  const section = <Row>(title: string, rows: Row[], table: TextColumn<Row>[], limit: number): string[] => {
    const shown = all ? rows : rows.slice(0, limit);
    const lines = tableLines(shown, table);
    return rows.length === 0 ? [] : ['', printable(title), ...lines, ...more(rows.length - shown.length)];
  };
  return [
    `${date}: ${actions.length > 0 ? totalInWords(actions) : 'nothing to order'}. ${plural(totals.items, 'item was', 'items were')} looked at.`,
    ...[...groupBy(actions, sourceOf)].flatMap(([source, group]) =>
      section(
        `${source}${group[0].line === null ? '' : ', in this order'}: ${totalInWords(group)}`,
        group,
        [
          ...NAME,
          QUANTITY,
          VALUE,
          FREE,
          ['On order', 'r', ({ onOrder }) => (onOrder ? formatNumber(onOrder, 9) : '')],
          RUNS_OUT,
          ['Arrives', 'l', ({ due }) => due],
        ],
        SHOWN.actions,
      ),
    ),
    ...section('Open orders that come too late: ask for them sooner', late, [...ORDER, RUNS_OUT], SHOWN.others),
    ...section('Open orders that are no longer needed: cancel them, or put them off', unneeded, ORDER, SHOWN.others),
    ...section(
      'Stock far above its need',
      excess,
      [...NAME, FREE, ['Too many', 'r', (row) => formatNumber(row.excess, 12)], VALUE],
      SHOWN.others,
    ),
    ...remarksInWords(today).flatMap(({ title, cases }) => {
      const shown = all ? cases : cases.slice(0, SHOWN.others);
      return ['', title, ...shown.flatMap((text) => wrapped(text)), ...more(cases.length - shown.length)];
    }),
  ];
}
