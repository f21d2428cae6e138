// Finds the keys, and the items' column, by the words of a header.
import { ITEM_KEYS, type ItemKey } from '../../../vocabulary/item-keys.js';
import { infoOf } from '../../../vocabulary/keys/cells.js';
import { type ColumnKey, ITEM_PHRASES, PHRASES, type Phrases, type Sense } from '../../../vocabulary/keys/phrases.js';
import { type Dimension, KEYS, type ScenarioKey } from '../../../vocabulary/keys.js';
import { wordsOf } from '../units/unit.js';

export type { ColumnKey };
export const COLUMN_KEYS = (Object.keys(KEYS) as ScenarioKey[]).filter((key) => key !== 'modes');
/** A plan's items table may give these too. */
export const ITEM_COLUMN_KEYS = [...(Object.keys(ITEM_KEYS) as ItemKey[]), ...COLUMN_KEYS];

export const dimensionOf = (key?: ColumnKey): Dimension => infoOf(key ?? '')?.dimension ?? 'none';

type Meaning = { key: ColumnKey; sense: Sense };

export function joined(text: string): string {
  return wordsOf(text).join('');
}

/** Of two keys that claim a phrase, the first has it. */
function meaningsOf(keys: ColumnKey[], ...lists: Phrases[]): Map<string, Meaning> {
  const name = Object.fromEntries(keys.map((key) => [key, `${key},${infoOf(key)?.label}`]));
  const senses = [{ name }, ...lists].flatMap((list) => Object.entries(list)) as [Sense, Record<ColumnKey, string>][];
  const meanings = senses.flatMap(([sense, byKey]) =>
    keys.flatMap((key) => byKey[key]?.split(',').map((phrase) => [joined(phrase), { key, sense }] as const) ?? []),
  );
  return new Map(meanings.reverse());
}

/** Each is made when first needed, since most commands read no table. */
const known: { scenario?: Map<string, Meaning>; item?: Map<string, Meaning> } = {};
const LONGEST_PHRASE = 8;

/** The longest known phrase with which the words begin, and how many of them it takes. */
export function phraseAtStart(words: readonly string[], isItems = false): (Meaning & { length: number }) | undefined {
  if (isItems) known.item ??= meaningsOf(ITEM_COLUMN_KEYS, ITEM_PHRASES, PHRASES);
  else known.scenario ??= meaningsOf(COLUMN_KEYS, PHRASES);
  const meanings = known[isItems ? 'item' : 'scenario'] as Map<string, Meaning>;
  for (let length = Math.min(words.length, LONGEST_PHRASE); length > 0; length--) {
    const phrase = words.slice(0, length).join('');
    const meaning = meanings.get(phrase) ?? meanings.get(phrase.replace(/costs$/, 'cost'));
    if (meaning) return { ...meaning, length };
  }
  return undefined;
}

const THINGS = ['sku', 'item', 'part', 'material', 'article', 'product', 'stock', 'catalog', 'catalogue', 'artikel'];
const CODES = ['no', 'nr', 'num', 'number', 'nummer', '#', 'code', 'id', 'ref'];

/** Headers that name the items whatever their cells hold, in order of preference. */
export const SURE_LABELS = ['label', 'sku', 'item', 'name'];
/** Headers that name the items where no sure one does, in order of preference. */
export const OTHER_LABELS = [
  ...['variant', 'merchant', 'seller', 'item', 'product'].map((owner) => `${owner}sku`),
  ...THINGS.flatMap((thing) => CODES.map((code) => thing + code)),
  ...`p/n pn matnr artnr internalreference defaultcode part article artikel product material producttemplate producttmplid
    skuname itemname productname partname skus items products produit producto articulo style rowlabels`.split(/\s+/),
];
/** Headers that name the items only in the first column. */
export const LEADING_LABELS = ['code', 'id', 'reference', 'ref', 'model', 'no', 'nr', 'codigo'];
const LABELS = new Set([...SURE_LABELS, ...OTHER_LABELS, ...LEADING_LABELS]);

/** A header that may be of today's rule, and states no unit. */
export const LEVEL = /^(?:min|max)(?:imum)?(?: ?(?:stock|qty|quantity|level))*$|^re-?order|^ro[pq]$/i;

export const isLabelHeader = (text: string): boolean => LABELS.has(joined(text));
