import { detached } from '../../../input/rows.js';
import { PACKS, PIECES } from '../../../input/table/units/unit.js';
import { InputError } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { plainWords } from '../header-names.js';

/** A unit of measure holds `factor` of what its `name` counts. A weight, volume or length has a `size` in that unit. */
export type Unit = { factor: number; name: string; size?: number; isPack?: boolean };

export const EACH: Unit = { factor: 1, name: 'each' };

const PIECE = `${PIECES.replaceAll(' ', '|')}|un|nos?|numbers?|x`;
/** Codes such as SAP's count only here: in a table's header they are other words. */
const SPELT_PACKS = PACKS.replace('|cs', '|cs|ca').replace('|ctn', '|ctn|kar|car|kt').split(' ');
const PACK = `(?:${SPELT_PACKS.join('|')})(?:e?s)?`;
const STATED_PACK = new RegExp(
  `^${PACK} ?(?:of |a |de |zu |x ?)?(\\d+) ?(?:${PIECE})?$|^(\\d+) ?(?:(?:${PIECE}|ct|er) ?(?:per )?)?(?:${PACK}|${PIECE}|ct)$|^x ?(\\d+)$`,
);
const DOZENS = { 'dozen|doz|dzn?|dutzend|douzaine|docena': 12, 'half dozen': 6, gross: 144 };
const IMPERIAL = { 'lb|pound': 0.45359237, 'oz|ounce': 0.028349523125 };
const SIZES: Record<string, Record<string, number>> = {
  each: { [PIECE]: 1, ...DOZENS, hundred: 100, 'thousand|000': 1000 },
  kg: { 'kg|kilo|kilogram(me?)?': 1, 'g|gr|gram(me?)?': 1e-3, mg: 1e-6, 't|tonne': 1000, ...IMPERIAL },
  l: { 'l|lt|ltr|litre|liter': 1, 'ml|millilitre|milliliter': 1e-3, cl: 0.01, hl: 100 },
  m: { 'm|mtr|metre|meter': 1, cm: 0.01, mm: 1e-3 },
  pair: { 'pair|pr': 1 },
};
/** Few logs have many. */
const known = new Map<string, Unit>();

/** `perPack` is what the line says that a pack holds, if it does. */
export function unitOf(text: string, perPack?: number): Unit {
  const unit = known.get(text) ?? unitNamed(plainWords(text.replace(/\(s\)|(?<=\d),(?=\d{3}\b)/gi, '')));
  if (known.size < 1000 && !known.has(text)) known.set(detached(text), unit);
  return perPack && unit.isPack ? { ...EACH, factor: perPack } : unit;
}

function unitNamed(words: string): Unit {
  const isSpelled = (spellings: string): boolean => new RegExp(`^(${spellings})(e?s)?$`).test(words);
  for (const [name, sizes] of Object.entries(SIZES)) {
    const spellings = Object.keys(sizes);
    const size = isSpelled(spellings.join('|')) && sizes[spellings.find(isSpelled) ?? ''];
    if (size) return name === EACH.name ? { factor: size, name } : { factor: 1, name, size };
  }
  const stated = Number(STATED_PACK.exec(words)?.slice(1).find(Boolean));
  const pack = isSpelled(PACK) ? SPELT_PACKS.find(isSpelled)?.split('|')[0] : undefined;
  return stated ? { ...EACH, factor: stated } : { factor: 1, name: pack ?? words, isPack: pack !== undefined };
}

export function twoUnits(line: number, label: string, unit: Unit, other: Unit): InputError {
  const names = unit.name === other.name ? 'two units' : `${quote(unit.name)} and in ${quote(other.name)}`;
  const message = `line ${line}: ${quote(label)} comes in ${names}, and nothing says how many of one make the other. Export the quantity in stock units, or add a column "Conversion factor". If they are the same, give --unit-column none.`;
  return new InputError({ key: 'unitColumn', message });
}

export const isSingle = (text: string): boolean => unitOf(text).name === EACH.name && unitOf(text).factor === 1;

/** Whether cells name single items or a measure here, and packs there. A letter may be a size. */
export function holdsUnits(texts: string[]): boolean {
  const names = [...new Set(texts)].slice(0, 20);
  if (!names.every((text) => /^\p{L}.|.\p{L}/u.test(text) && (unitOf(text).name in SIZES || unitOf(text).isPack)))
    return false;
  return names.some((text) => isSingle(text) || /^(kg|l|m)$/.test(unitOf(text).name)) && !names.every(isSingle);
}
