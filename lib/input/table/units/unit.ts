import { CURRENCY_CODES } from '../cell-number.js';
import { byWord, isLonger, PERIOD_NAMED, type Period } from './periods.js';

/** A length of time, such as 4 weeks. */
export type Span = { period: Period; count: number };

/** What a header, or a cell in a row of units, says about a column's numbers. */
export interface Unit {
  /** `per day`, `/wk`, `annual`. */
  per?: Span;
  /** A time with no "per" before it: `min`, `hours`. */
  time?: Span;
  /** The time is a word such as `week`, which beside a rate can only mean "per week". */
  mayMeanPer?: boolean;
  /** How many items the number is for: 1 in `min/order`, 100 in `$ per 100`. */
  perItems?: number;
  /** What is counted: `items`, `orders`, or a measure such as `kg` or `case`. */
  counts?: string;
  /** 1000 for `thousands`. */
  scale?: number;
  isPercent?: boolean;
  ofPrice?: boolean;
  currency?: string;
  unknown: string[];
}

const EVERY = byWord<Span>([
  ['hourly uph pph', { period: 'hour', count: 1 }],
  ['daily tages diaria diario quotidienne journaliere', { period: 'day', count: 1 }],
  ['weekly wkly pw semanal hebdomadaire', { period: 'week', count: 1 }],
  ['fortnightly fortnight', { period: 'week', count: 2 }],
  ['monthly mthly monats pcm mensual mensuelle', { period: 'month', count: 1 }],
  ['quarterly', { period: 'quarter', count: 1 }],
  ['annual annually annualised annualized yearly jahres pa anual annuelle', { period: 'year', count: 1 }],
]);

/** What single things are called, in a table and in a log. */
export const PIECES =
  'ea each eaches pc pcs pce piece pieces unit units u item items single singles bottle bottles can cans st stk stuck stuk stuks unite unites unidad unidades ud uds pz szt шт';
/** The first spelling is the name. */
export const PACKS =
  'box|bx case|cs carton|ctn|karton pack|packet|pk|pkg|pck|pak pallet|pal|plt bag tray crate bundle roll drum sack';
const MEASURES = `${PACKS} dozen|doz|dz batch lot kg g lb ton tonne t litre liter ml gallon metre meter`.split(' ');
const COUNTED = byWord([
  [`${PIECES} part parts qty quantity`, 'items'],
  ['order orders customer customers job jobs arrivals lines', 'orders'],
  ...MEASURES.map((own) => [own.replace(/(\w+)\|?/g, '$1 $1s $1es ').trim(), own.split('|')[0]] as const),
]);

const CURRENCIES = byWord([
  ...['$ usd dollar dollars', '€ eur euro euros', '£ gbp'].map((words) => [words, words[0]] as const),
  ['¢ cent cents ct pence', 'cents'],
  ...CURRENCY_CODES.split('|').map((code) => [code.toLowerCase(), code.toUpperCase()] as const),
]);

const GERMAN_COMPOUND = /\b(jahres|monats|wochen|tages)(?=bedarf|verbrauch|absatz|kapazitat|leistung)/g;
const PER = new Set(['/', 'per', 'a', 'every', 'pro', 'je', 'par', 'por']);
const BREAKS = new Set(['(', ')', ',', 'in']);
const AVERAGES = new Set('avg ave average mean expected est estimated planned typical'.split(' '));
const FILLERS =
  /^(us|last|next|cal|calendar|of|the|x|no|number|#|1|forecast|working|work|business|cost|value|time|setups?|set|up|changeover|run|held|made|lost|sale|sold|stock|net)$/;

/** A text's words and signs, in lower case and without accents. `costPerDay` is three words, and any bracket is round. */
export function wordsOf(text: string): string[] {
  const plain = text
    .normalize('NFKD')
    .replace(/\bp\. ?a\b/gi, 'pa')
    .replace(/['’\p{M}\p{Cf}]/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/(\d),(?=\d{3})/g, '$1')
    .replace(/\b(s|min|h|hr|hour|d|day|wk|week|yr|year)\^?[-−]1\b/g, '/$1')
    .replace(/\bper ?cent(age)?\b|\bpct\b/g, '%')
    .replace(/\bp\/(?=(h|hr|d|w|wk)\b)/g, '/')
    .replace(/000s\b/g, '000')
    .replace(/^(average|max|min) of /, 'average ')
    .replace(GERMAN_COMPOUND, (span) => (span === 'wochen' ? 'weekly ' : `${span} `))
    .replace(/[[{]/g, '(')
    .replace(/[\]}]/g, ')');
  return plain.match(/\p{L}+|\d+(?:\.\d+)?|[%/#(),\p{Sc}]/gu) ?? [];
}

/** Whether a word may stand anywhere in a header without changing what it names: `average`, `weekly`, `%`. */
export function isQualifier(word: string): boolean {
  return AVERAGES.has(word) || EVERY.has(word) || word === '%' || CURRENCIES.has(word);
}

export function unitOf(words: readonly string[]): Unit {
  const unit: Unit = { unknown: [] };
  let [isAfterPer, count] = [false, 1];
  const setSpan = (side: 'per' | 'time', span: Span, word: string): void => {
    const earlier = unit[side];
    if (earlier && (earlier.period !== span.period || earlier.count !== span.count)) unit.unknown.push(word);
    else unit[side] = span;
  };
  for (const [at, word] of words.entries()) {
    const [period, every] = [PERIOD_NAMED.get(word), EVERY.get(word)];
    // German and French write a year as "a" after a stroke.
    if (word === 'a' && words[at - 1] === '/') setSpan('per', { period: 'year', count: 1 }, word);
    else if (PER.has(word) || BREAKS.has(word)) [isAfterPer, count] = [PER.has(word), 1];
    else if (every) setSpan('per', every, word);
    else if (period) {
      setSpan(isAfterPer ? 'per' : 'time', { period, count }, word);
      const isSingular = /^(hour|shift|day|week|wk|month|mo|quarter|year|yr)$/.test(word);
      if (!isAfterPer) unit.mayMeanPer = isSingular || (count > 1 && isLonger(period, 'hour'));
      count = 1;
    } else if ((isAfterPer || PERIOD_NAMED.get(words[at + 1])) && Number(word) > 0) {
      count = Number(word);
      if (!PERIOD_NAMED.get(words[at + 1])) [unit.perItems, count] = [count, 1];
    } else if (/^(1?000|k|thousands?|tsd)$/.test(word)) unit[isAfterPer ? 'perItems' : 'scale'] = 1000;
    else if (!isAfterPer && /^(millions?|mio|mn)$/.test(word)) unit.scale = 1e6;
    else if (COUNTED.has(word)) {
      if (unit.counts === undefined || unit.counts === 'items') unit.counts = COUNTED.get(word);
      if (isAfterPer) unit.perItems ??= 1;
    } else if (word === '%') unit.isPercent = true;
    else if (word === 'price') unit.ofPrice = true;
    else if (CURRENCIES.has(word) || /\p{Sc}/u.test(word)) unit.currency ??= CURRENCIES.get(word) ?? word;
    else if (!FILLERS.test(word) && !AVERAGES.has(word)) unit.unknown.push(word);
  }
  return unit;
}

/** Whether a text is a unit and nothing else, and one that bears on the numbers: `per week`, `$/yr`, `%`, `min`. */
export function isUnit(text: string): boolean {
  if (text.length > 60) return false;
  const { per, time, isPercent, currency, counts, unknown } = unitOf(wordsOf(text));
  return unknown.length === 0 && Boolean(per || time || isPercent || currency || counts);
}

/** The unit that a text is, if that has to do with time. */
export function periodIn(text: string): Unit | undefined {
  return [unitOf(wordsOf(text.slice(0, 60)))].find(({ per, time }) => (per || time) && isUnit(text));
}
