const YES = /^\s*(true|yes|y|on|1|x|[✓✔☑]|allow(ed)?|ja?|wahr|oui|vrai|s[iíì]|sim|verdadero|vero|waar)\s*$/i;
const NO = /^\s*(false|no?|off|0|☐|not allowed|nein|falsch|non|faux|não|falso|nee|onwaar)\s*$/i;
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
  return YES.test(String(value)) || (NO.test(String(value)) ? false : undefined);
}
