import { type Column, listOf } from '../../../demand/reading/column.js';
import { isOfLines, plainWords } from '../../../demand/reading/header-names.js';
import { withoutNoise } from '../../../demand/reading/notation.js';
import { senseOf } from '../../../demand/reading/status/words.js';
import { extended } from '../../../math/extended.js';
import { locating, notesFrom } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { plural } from '../../../wording/numbers.js';
import { holdsNoStock, stockLocationOf } from '../odoo-names.js';
import { ANY_QUANTITY, OPEN_HEADERS, STOCK_HEADERS } from './headers.js';
import { type Line, type LineReader, readLines } from './lines.js';
import { columnFault, type ExportTable, type Form, findTable } from './table.js';
import type { Export, ExportOptions, OpenColumn, OpenRow } from './types.js';

export interface OpenOrderOptions extends ExportOptions<OpenColumn> {
  /** Count drafts and requests for quotation as on order. */
  countDrafts?: boolean;
}

const FORM: Form<OpenColumn> = {
  kind: 'open',
  headers: OPEN_HEADERS,
  quantities: ['quantity', 'ordered'],
  several: ['status'],
  minor: ['reference', 'supplier', 'unit', 'start'],
};

const DRAFT =
  /^(draft|entwurf|brouillon|borrador|quot(e|ation)( sent)?|rfq( sent)?|requests? for quotation|sent|to approve|(pending|awaiting)( supervisor)? approval|angebotsanfrage( gesendet)?|demande de prix|envoyé|solicitud de (presupuesto|cotización))$/;
/** Odoo's "Locked" is not among these: it bars changes, and the goods may be still to come. */
const DONE =
  /^(done|closed|completed?|finished|stopped|delivered|(fully )?received|full|to bill|erledigt|abgeschlossen|terminé|fait|hecho)$/;
const PACK = /^(dozens?|(pack|box|case|carton) of \d+)$/i;
const DRAFTS = 'not yet confirmed';

type Table = ExportTable<OpenColumn>;

/**
 * Reads what is still to come of purchase and manufacturing orders, from a plain table or from an ERP's export.
 *
 * @example const { rows } = await readOpenOrders(await readFile('open.csv'), 'open.csv');
 */
export function readOpenOrders(
  bytes: Uint8Array,
  fileName: string,
  options: OpenOrderOptions = {},
): Promise<Export<OpenRow>> {
  return locating(fileName, async () => {
    const table = await findTable(bytes, FORM, options);
    const { all, taken } = table;
    checkIsOrders(table, options);
    // A receipt is scheduled to arrive, and a manufacturing order to start.
    const isMade =
      /produce|manufacture/i.test(taken.ordered[0]?.header ?? '') || taken.reference[0]?.values[0]?.includes('/MO/');
    if (
      !isMade &&
      taken.due.length === 0 &&
      !options.columns?.start &&
      /scheduled( date)?$/i.test(taken.start[0]?.header ?? '')
    )
      [taken.due, taken.start] = [taken.start, []];
    // A line with no date of its own has the order's.
    if (taken.due[0] && isOfLines(taken.due[0].header))
      taken.due.push(
        ...all.filter(({ header }) => !isOfLines(header) && OPEN_HEADERS.due(header) !== undefined).slice(0, 1),
      );
    // So has a line with no status of its own.
    if (taken.status.some(({ header }) => isOfLines(header)))
      taken.status.push(...all.filter(({ header }) => !isOfLines(header) && OPEN_HEADERS.status(header) !== undefined));
    const reader: LineReader<OpenRow> = {
      kind: 'open',
      numbers: [taken.quantity, taken.ordered, taken.received, taken.inStockUnits].flat(),
      dates: [...new Set([...taken.due, ...taken.start, ...all.filter((own) => own.holdsDates())])],
      start: () => orderReader(table, options),
      unknown: { quantity: Number.NaN },
    };
    const read = await readLines(table, reader, fileName, options);
    const drafts = read.reading.leftOut[DRAFTS];
    const pack = taken.inStockUnits.length === 0 && taken.unit[0]?.values.find((unit) => PACK.test(unit));
    const notes = notesFrom({
      'draft-orders':
        drafts > 0 &&
        `${fileName}: ${plural(drafts, 'line is', 'lines are')} of drafts or requests for quotation, and not counted as on order. Confirm or cancel them before you order again, or give --count-drafts.`,
      'order-units':
        pack &&
        `${fileName}: some quantities are in ${quote(pack)}, and were taken for the unit of the stock. If that is another, export the quantity in it too: Odoo's Total Quantity.`,
    });
    return { ...read, warnings: [...read.warnings, ...notes] };
  });
}

function orderReader(
  { all, taken }: Table,
  { countDrafts }: OpenOrderOptions,
): ReturnType<LineReader<OpenRow>['start']> {
  const isNested = all.some(({ header }) => isOfLines(header));
  const ofOrder = (columns: Column[]): Column[] => columns.filter(({ header }) => !isOfLines(header));
  const heading = ofOrder(
    isNested ? all : taken.reference[0] ? [taken.reference, taken.supplier, taken.status].flat() : [],
  );
  const inherited = ofOrder(
    [taken.reference, taken.supplier, taken.status, taken.due, taken.start, taken.location].flat(),
  );
  // Under Odoo's own field names, a locked purchase order is "done".
  const isLocked = (status: string): boolean => status === 'done' && taken.item[0].header.startsWith('order_line/');
  let first: Line['cells'] = [];
  return (line, item) => {
    // The later lines of an order leave its own cells empty.
    if (heading.length === 0 || heading.some((column) => line.text(column))) first = line.cells.slice();
    else for (const { at } of inherited) line.cells[at] ||= first[at];

    const [count] = [...taken.quantity, ...taken.ordered];
    if (!item.label && /^[0.,]*$/.test(line.text(count))) return ['with no item'];
    for (const status of taken.status.map((column) => line.text(column).toLowerCase().replace(/[_-]/g, ' '))) {
      if (['cancelled', 'refunded'].includes(senseOf(plainWords(status), false))) return ['cancelled'];
      if (DONE.test(status) && !isLocked(status)) return ['done or closed'];
      if (!countDrafts && DRAFT.test(status)) return [DRAFTS];
    }
    const place = line.text(taken.location[0]);
    if (holdsNoStock(place, false)) return ['sent straight to a customer'];
    const quantity = stillToCome(line, taken);
    if (quantity <= 0 && !line.fault) return ['with nothing still to come'];
    const [start, reference, supplier] = [
      line.date(taken.start[0]),
      line.text(taken.reference[0]),
      line.text(taken.supplier[0]),
    ];
    return [
      extended(item, {
        location: stockLocationOf(place) || null,
        quantity,
        due: line.date(taken.due[0]) ?? line.date(taken.due[1]) ?? null,
        ...(start && { start }),
        ...(reference && { reference }),
        ...(supplier && { supplier }),
      }),
    ];
  };
}

function stillToCome(line: Line, taken: Table['taken']): number {
  const [[open], [ordered], [received], [inStockUnits]] = [
    taken.quantity,
    taken.ordered,
    taken.received,
    taken.inStockUnits,
  ];
  const stated = line.quantity(open ?? ordered);
  // What is open is negative where more came than was ordered.
  if (stated < 0 && !(open && ordered)) line.fail(open ?? ordered, 'a quantity to come');
  const left = open || !received ? stated : stated - line.quantity(received, 0);
  const whole = ordered && inStockUnits ? line.quantity(ordered, 0) : 0;
  return withoutNoise(whole > 0 ? (left * line.quantity(inStockUnits, whole)) / whole : left);
}

function checkIsOrders({ all, taken }: Table, { columns = {} }: OpenOrderOptions): void {
  if (taken.quantity.length + taken.ordered.length === 0)
    throw columnFault('open', `none of ${listOf(all)} seems to be the quantity still to come.`, 'quantity');
  if (taken.due.length + taken.start.length > 0 || columns.due) return;
  const { onHand, reserved } = STOCK_HEADERS;
  const stock = all.find(({ header }) => (onHand(header) ?? ANY_QUANTITY) < ANY_QUANTITY || reserved(header) === 0);
  if (stock && !columns.quantity)
    throw columnFault(
      'open',
      `with ${quote(stock.header)} and no due date, this looks like a file of stock.`,
      'quantity',
    );
  const dated = all.filter((column) => column.holdsDates() && !/order|creat|confirm|approv/i.test(column.header));
  if (dated.length > 0)
    throw columnFault(
      'open',
      `${listOf(dated)} may or may not say when an order is due; due=none reads no date.`,
      'due',
    );
}
