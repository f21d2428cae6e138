import { type Cells, textOf } from '../../../input/rows.js';
import { isBlank, textAt } from '../cell-words.js';
import type { Column } from '../column.js';
import { plainWords } from '../header-names.js';
import { withoutNoise } from '../notation.js';
import type { Pass } from '../pass.js';
import type { Label } from './labels.js';
import { EACH, twoUnits, type Unit, unitOf } from './units.js';

const LARGEST_QUANTITY = 1e12;
const NEGATIVE = /^\D{0,4}[-−(]\D{0,4}[\d.,]*[1-9]|[1-9][\d.,]*-$/;
/** Such as `10 pcs` or `2 boxes of 6`. */
const WITH_UNIT = /^'?([-+]?\d[\d.,' ]*?) ?((?![eE][-+]?\d)[\p{L}×].{0,30})$/u;

/** Reads the lines' quantities, in single items wherever a unit says how many it holds. */
export class Quantities {
  /** Of the latest line. Undefined where it states none. */
  unit?: Unit;
  /** As in "Quantity (cases)". */
  readonly #ofHeader: string;
  readonly #money: Column[];

  /** `sizes` has the unit in which to count each item that comes in several, and outlives the pass. */
  constructor(
    readonly pass: Pass,
    readonly sizes: Map<string, number>,
  ) {
    const { quantity: { header = '' } = {}, price, amount } = pass.layout.taken;
    const words = [/[([](.*)[)\]]/.exec(header)?.[1] ?? '', ...plainWords(header).split(' ')];
    this.#ofHeader = words.find((word) => word !== 'gross' && (unitOf(word).isPack || unitOf(word).factor > 1)) ?? '';
    // Accounts write every sale as a credit, and there the sign says nothing.
    const money = [price, amount?.meanings.amount === 0 ? amount : undefined].filter((column) => column !== undefined);
    this.#money = money.filter((column) => column.share(isNegative) < 0.4);
  }

  /** Undefined for what is no number. */
  read(cells: Cells): number | undefined {
    const { quantity: column, unit: units, received, undone, factor, perPack } = this.pass.layout.taken;
    if (!column) return 1;
    let quantity = this.pass.notation.number(cells[column.at]);
    let unit = textAt(cells, units) || this.#ofHeader;
    if (quantity === undefined) {
      const [, number = textOf(cells[column.at]), written] = WITH_UNIT.exec(textOf(cells[column.at])) ?? [];
      quantity = isBlank(number) ? 0 : this.pass.notation.number(number);
      unit = written?.replace('×', 'x') ?? unit;
    }
    if (quantity === undefined || Math.abs(quantity) > LARGEST_QUANTITY) return undefined;
    if (received) quantity = Math.abs(quantity) - this.#size(cells, received);
    if (undone && quantity >= 0) quantity -= this.#size(cells, undone);
    const converts = factor && this.#size(cells, factor);
    if (converts) this.unit = { ...EACH, factor: converts };
    else if (unit !== '') this.unit = unitOf(unit, perPack && this.#size(cells, perPack));
    // With no unit, an item's quantities may be of single items or of its one pack, but not of packs that differ.
    else this.unit = perPack && !units ? { factor: 1, name: `packs of ${this.#size(cells, perPack) || 1}` } : undefined;
    return withoutNoise(this.unit ? quantity * this.unit.factor : quantity);
  }

  /** Whether the line pays money back, as a credit does that keeps its quantity above 0. */
  isCredit(cells: Cells): boolean {
    for (const { at } of this.#money) if (isNegative(cells[at] ?? '')) return true;
    return false;
  }

  /** How many of its item's unit the latest line's is, as 0.001 for g beside kg. Refuses one that cannot be converted. */
  scale(own: Label, line: number): number {
    // Where the units stand in the quantity's own cells, a bare number counts items.
    const unit = this.unit ?? (this.pass.layout.taken.unit ? own.unit : EACH);
    if (!unit) return 1;
    own.unit ??= unit;
    if (unit.name !== own.unit.name) throw twoUnits(line, own.item.label, unit, own.unit);
    if (!unit.size) return 1;
    // The unit nearest to a kilogram, a litre or a metre is the likeliest to be that of the stock.
    const known = this.sizes.get(own.item.label) ?? (own.unit.size as number);
    const [size] = [known, unit.size].sort((a, b) => Math.abs(Math.log(a)) - Math.abs(Math.log(b)) || b - a);
    if (size !== known) this.sizes.set(own.item.label, size);
    if (size !== unit.size) this.pass.doubts.add('converted-unit', line, own.item.label);
    return unit.size / size;
  }

  #size(cells: Cells, { at }: Column): number {
    return Math.abs(this.pass.notation.number(cells[at]) ?? 0);
  }
}

function isNegative(cell: string | number): boolean {
  if (typeof cell === 'number') return cell < 0;
  // A look at both ends is far quicker than the pattern, and rules out every plain number.
  return (cell.charCodeAt(0) < 48 || cell.charCodeAt(0) > 57 || cell[cell.length - 1] === '-') && NEGATIVE.test(cell);
}
