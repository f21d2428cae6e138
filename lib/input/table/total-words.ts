// The words by which a row of totals is known, in a table or in a log.
const SUM =
  'totals?|totales?|totali|totaal|totalt|sum|summe|summa|suma|somme|(ins)?gesamt|ergebnis|result|σ|合計|合计|итого';
const STATISTIC = 'average|avg|mean|median|mittelwert|count';
const ALL = 'overall|combined|all|all (items|products|skus|parts|materials|articles|stores|locations|warehouses|sites)';
const NEVER_AN_ITEM =
  'sub[ -]?totals?|grand[ -]?totals?|sous[ -]total|(zwischen|gesamt)summe|gesamtergebnis|overall result|total g[eé]n[eé]ral|小計|小计|(carried|brought) forward|übertrag';
const ANY = new RegExp(`${SUM}|${STATISTIC}|${ALL}|${NEVER_AN_ITEM}`, 'i');
const [IS_ALL, IS_STATISTIC] = [new RegExp(`^(${ALL})$`), new RegExp(`^(${STATISTIC})\\b|average$`)];
const PLACES = Object.entries({
  sure: `(^|\\s)(${NEVER_AN_ITEM})($|[\\s:(-])|^totals? ?(for |of |all |pour |für |[:(=/–] ?\\S|- )|^(sum|average) of |^total \\d+ (item|sku|row|part|product)|^(overall|report|net|order|invoice|customer|page|day|daily|(week|month)(ly)?) totals?$`,
  alone: `^(${SUM}|${STATISTIC}|${ALL})$`,
  end: `\\s(${SUM}|average)$`,
  start: `^(${SUM}|average|avg)\\s`,
}).map(([place, words]) => ({ place, pattern: new RegExp(words) }));

export interface TotalWords {
  /** `sure` for words that name no item, or else where the word stands: `alone`, at the `start` or at the `end`. */
  place: string;
  kind: 'sum' | 'statistic' | 'all';
  /** In lower case, without the word. */
  rest: string;
}

export function totalWords(text: string): TotalWords | undefined {
  if (!ANY.test(text)) return undefined;
  const plain = text.slice(0, 100).replace(/^[\s*=>#_–-]+|[\s*=<:._–-]+$/g, '');
  const words = plain.toLowerCase();
  const found = PLACES.find(({ pattern }) => pattern.test(words));
  const kind = IS_ALL.test(words) ? 'all' : IS_STATISTIC.test(words) ? 'statistic' : 'sum';
  return found && { place: found.place, kind, rest: words.replace(found.pattern, '') };
}

/** What `P-300` shares with `Q-20`. A total is seldom named like its items. */
export const formOf = (name: string): string => name.slice(0, 60).replace(/\p{L}/gu, 'a').replace(/\d+/g, '9');
