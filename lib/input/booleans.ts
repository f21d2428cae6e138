const YES = 'true yes y on 1 x ✓ ✔ ☑ allowed allow ja j wahr oui vrai si sí sì sim verdadero vero waar'.split(' ');
const NO = 'false no n off 0 ☐ nein falsch non faux não falso nee onwaar'.split(' ').concat('not allowed');

/** True or false as people and their spreadsheets write it; undefined for anything else. */
export function booleanIn(value: unknown): boolean | undefined {
  if (typeof value === 'object') return undefined;
  const word = String(value).trim().toLowerCase();
  return YES.includes(word) ? true : NO.includes(word) ? false : undefined;
}
