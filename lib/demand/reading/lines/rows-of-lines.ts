// An export may give an order's line a row for each of its deliveries, versions, statuses or accounts.
import type { Cells } from '../../../input/rows.js';
import { mix } from '../../../math/hashing.js';
import { hashOf, type Line } from '../../orders/line-store.js';
import { textAt } from '../cell-words.js';
import type { Pass } from '../pass.js';
import type { Label } from './labels.js';

/** Whether a row is surely of a line that has been counted. One that only may be is doubted. `quantity` is as written. */
type IsCounted = (cells: Cells, at: number, line: Line, last: Label, isReturn: boolean, quantity: number) => boolean;

export function rowsOfLines({ layout, doubts }: Pass, hasStatus: boolean): IsCounted {
  const { taken, marks, variants } = layout;
  /** The quantity is that of the order's line, and not of a lot or a shipment that may be an equal part of it. */
  const isOfWholeLine = /order|purchas|auftrag|bestell/i.test(taken.quantity?.header ?? '');
  /** The statuses of the latest lines, and the latest line that came again, which is doubted once. */
  const states = new Map<number, string>();
  let [doubted, wasConfigurable] = [0, false];
  return (cells, number, line, last, isReturn, quantity) => {
    const own = hashOf(textAt(cells, taken.line));
    const size = taken.order ? 1000 * (own ? quantity : Math.abs(quantity)) + +isReturn : line.customer;
    const kind = variants.length > 0 ? hashOf(variants.map((column) => textAt(cells, column)).join()) : 0;
    const ofLine = mix(mix(mix(line.order) ^ own ^ last.item.id) ^ size) ^ kind;
    const print = mix(ofLine ^ line.time);
    const isAgain = print === last.print;
    last.print = print;
    if (isAgain && (wasConfigurable || (own && isOfWholeLine))) return true;
    // Magento writes a configurable product, and then its variant.
    wasConfigurable = textAt(cells, taken.productType) === 'configurable';
    const state = hasStatus && taken.order ? marks.map(({ read }) => read(cells)).join() : '';
    const hasMoved = state !== '' && (states.get(ofLine) ?? state) !== state;
    if (!taken.order && isAgain) doubts.add('same-period', number);
    else if (isAgain ? print !== doubted && quantity !== 1 : hasMoved) doubts.add('same-line', number);
    if (isAgain) doubted = print;
    if (states.size > 10_000) states.clear();
    if (state) states.set(ofLine, state);
    return false;
  };
}
