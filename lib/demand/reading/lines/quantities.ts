import { type Cells, cellText } from '../../../input/stream/rows.js';
import { InputError } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { isBlank, textAt } from '../cell-words.js';
import { type Column, shareOf } from '../column.js';
import { withoutNoise } from '../notation.js';
import type { Pass } from '../pass.js';
import { EACH, splitUnit, type Unit, unitOf } from './units.js';

const LARGEST_QUANTITY = 1e12;
const NEGATIVE = /^\D{0,4}[-−(]\D{0,4}[\d.,]*[1-9]|[1-9][\d.,]*-$/;

/** Reads the lines' quantities, in single items wherever a unit says how many it holds. */
export class Quantities {
  /** Of the latest line. Undefined where it states none. */
  unit?: Unit;
  readonly #pass: Pass;
  readonly #units = new Map<string, Unit>();
  readonly #unitText: (cells: Cells) => string;
  /** As in "Quantity (cases)". */
  readonly #headerUnit: string;
  readonly #money: Column[];

  constructor(pass: Pass) {
    const { quantity, unit, price, amount } = pass.layout.taken;
    this.#pass = pass;
    this.#unitText = textAt(unit);
    this.#headerUnit = /\b(cases|boxes|cartons|packs|dozens?)\b/i.exec(quantity?.header ?? '')?.[1] ?? '';
    // Accounts write every sale as a credit, and there the sign says nothing.
    this.#money = [price, amount?.meanings.amount === 0 ? amount : undefined].flatMap((column) =>
      column && shareOf(column, (text) => NEGATIVE.test(text)) < 0.4 ? [column] : [],
    );
  }

  /** Undefined for what is no number. */
  read(cells: Cells): number | undefined {
    const { notation, layout } = this.#pass;
    const { quantity: column, received, undone, factor, perPack } = layout.taken;
    if (!column) return 1;
    const cell = cells[column.at];
    let quantity = notation.number(cell);
    let unit = this.#unitText(cells) || this.#headerUnit;
    if (quantity === undefined) {
      const [number, written] = splitUnit(cellText(cell));
      quantity = isBlank(number) ? 0 : notation.number(number);
      unit = written || unit;
    }
    if (quantity === undefined || Math.abs(quantity) > LARGEST_QUANTITY) return undefined;
    if (received) quantity = Math.abs(quantity) - this.#size(cells, received);
    if (undone && quantity >= 0) quantity -= this.#size(cells, undone);
    const converts = factor && this.#size(cells, factor);
    if (converts) this.unit = { ...EACH, factor: converts };
    else this.unit = unit === '' ? undefined : this.#unitOf(unit, perPack && this.#size(cells, perPack));
    return withoutNoise(this.unit ? quantity * this.unit.factor : quantity);
  }

  /** Whether the line pays money back, as a credit does that keeps its quantity above 0. */
  isCredit(cells: Cells): boolean {
    for (const { at } of this.#money) {
      const cell = cells[at] ?? '';
      if (typeof cell === 'number' ? cell < 0 : mayBeNegative(cell) && NEGATIVE.test(cell)) return true;
    }
    return false;
  }

  /** Refuses the latest line if its item has come in a unit that its own cannot be converted to. Gives the item's unit. */
  check(known: string | undefined, label: string, line: number): string | undefined {
    // Where the units stand in the quantity's own cells, a bare number counts items.
    const name = this.unit?.name ?? (this.#pass.layout.taken.unit ? known : EACH.name);
    if (known === undefined || name === known) return name;
    const message = `line ${line}: ${quote(label)} comes in ${quote(name)} and in ${quote(known)}, and nothing says how many of one make the other. Export the quantity in stock units, or add a column "Conversion factor". If they are the same, give --unit-column none.`;
    throw new InputError({ key: 'unitColumn', message });
  }

  #size(cells: Cells, { at }: Column): number {
    return Math.abs(this.#pass.notation.number(cells[at]) ?? 0);
  }

  #unitOf(text: string, perPack = 0): Unit {
    const key = `${perPack} ${text}`;
    const unit = this.#units.get(key) ?? unitOf(text, perPack);
    if (this.#units.size < 1000) this.#units.set(key, unit);
    return unit;
  }
}

/** Far quicker than the pattern, and rules out every plain number. */
function mayBeNegative(text: string): boolean {
  const first = text.charCodeAt(0);
  return first < 48 || first > 57 || text.charCodeAt(text.length - 1) === 45;
}
