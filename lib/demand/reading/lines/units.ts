import { plainWords } from '../header-names.js';

/** A unit of measure, as so many of a unit that cannot be taken apart further. */
export interface Unit {
  factor: number;
  name: string;
}

export const EACH: Unit = { factor: 1, name: 'each' };

const PIECE =
  'ea|each(es)?|pcs?|pce|pieces?|units?|un|u|nos?|numbers?|items?|singles?|x|st|stk|stuck|stuks?|unites?|unidad(es)?|uds?|pz|szt|шт';
/** The first spelling is the name. */
const PACKS = [
  'box|boxes|bx',
  'case|cases|cs|ca',
  'carton|cartons|ctn|karton|kar|kt',
  'pack|packs|packet|pk|pkg|pck|pak',
  'pallet|pallets|pal|plt',
  'bag|bags',
  'tray|trays',
  'crate|crates',
  'bundle|bundles',
];
const MEASURES = [
  'kg|kgs|kilo|kilos|kilogram|kilograms',
  'g|gram|grams',
  'lb|lbs',
  'l|ltr|litre|litres|liter|liters',
  'm|mtr|metre|metres|meter|meters',
  'pair|pairs|pr',
];
const PACK = PACKS.join('|');
const IS_PIECE = new RegExp(`^(${PIECE})$`);
const STATED_PACK = new RegExp(
  `^(?:${PACK}) ?(?:of |a |de |zu |x ?)?(\\d+) ?(?:${PIECE})?$|^(\\d+) ?(?:(?:${PIECE}|ct|er) ?(?:per )?)?(?:${PACK}|${PIECE}|ct)$|^x ?(\\d+)$`,
);
const COUNTS: [RegExp, number][] = [
  [/^(dozens?|doz|dzn?|dutzend|douzaines?|docenas?)$/, 12],
  [/^half dozen$/, 6],
  [/^gross$/, 144],
  [/^hundreds?$/, 100],
  [/^thousands?$/, 1000],
];

/** `perPack` is what the line says that a pack holds, if it does. */
export function unitOf(text: string, perPack?: number): Unit {
  const words = plainWords(text.replace(/\(s\)/i, '').replace(/(?<=\d),(?=\d{3}\b)/, ''));
  if (IS_PIECE.test(words)) return EACH;
  const stated = Number(STATED_PACK.exec(words)?.slice(1).find(Boolean));
  const name = [...PACKS, ...MEASURES].find((names) => names.split('|').includes(words));
  const factor =
    stated || COUNTS.find(([names]) => names.test(words))?.[1] || (name && PACKS.includes(name) && perPack);
  return factor ? { ...EACH, factor } : { factor: 1, name: name?.split('|')[0] ?? words };
}

/** Whether cells name single items here and packs there. */
export function holdsUnits(texts: string[]): boolean {
  const units = [...new Set(texts)].slice(0, 20).map((text) => unitOf(text));
  const isPack = ({ factor, name }: Unit): boolean => factor > 1 || PACKS.some((names) => names.startsWith(`${name}|`));
  return units.includes(EACH) && units.some(isPack) && units.every((unit) => unit === EACH || isPack(unit));
}

/** `10 pcs` and `2 boxes of 6` as a number and a unit. A number with no unit comes back whole. */
export function splitUnit(text: string): [number: string, unit: string] {
  const [, number = text, unit = ''] = /^([-+']?\d[\d.,' ]*?) ?((?![eE][-+]?\d)[\p{L}×].{0,30})$/u.exec(text) ?? [];
  return [number.replace(/^'/, ''), unit.replace('×', 'x')];
}
