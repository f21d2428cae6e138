const YES = 'true yes y on 1 x ✓ ✔ ☑ allowed allow ja j wahr oui vrai si sí sì sim verdadero vero waar'.split(' ');
const NO = 'false no n off 0 ☐ nein falsch non faux não falso nee onwaar'.split(' ').concat('not allowed');

const RETIRED = /^(discontinued|obsolete|end.of.life|eol|inactive|disabled|archived|phased?.out|delisted|retired)$/i;

/** From a cell under a header such as Obsolete, Active or Status. Undefined where it says neither. */
export function isDiscontinued(text: string, header: string): boolean | undefined {
  if (RETIRED.test(text.trim())) return true;
  if (/status|lifecycle/i.test(header) || /^active$/i.test(text.trim())) return false;
  const value = booleanIn(text);
  return value === undefined || !/(\b|_)active/i.test(header) ? value : !value;
}

/** True or false as people and their spreadsheets write it; undefined for anything else. */
export function booleanIn(value: unknown): boolean | undefined {
  if (typeof value === 'object') return undefined;
  const word = String(value).trim().toLowerCase();
  return YES.includes(word) ? true : NO.includes(word) ? false : undefined;
}
