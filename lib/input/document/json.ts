import { caught, InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { MAX_DOCUMENT_ENTRIES, MAX_NESTING } from '../limits.js';
import { lineAt, nestedTooDeeply, tooManyEntries } from '../refusals.js';

/** The value of strict JSON, or undefined for any other text. Unlike `JSON.parse`, it refuses a key given twice. */
export function parseJson(text: string): unknown {
  const value = /^\s*[[{]/.test(text) ? caught(() => JSON.parse(checked(text)), SyntaxError) : undefined;
  return value instanceof SyntaxError ? undefined : value;
}

function checked(text: string): string {
  /** The keys of each group that is open. */
  const open: Set<string>[] = [];
  const [marks, colon] = [/["[\]{}]/g, /\s*:/y];
  for (let entries = 0, match = marks.exec(text); match; match = open.length > 0 ? marks.exec(text) : null) {
    if (match[0] === ']' || match[0] === '}') open.pop();
    else if (++entries > MAX_DOCUMENT_ENTRIES) throw tooManyEntries();
    else if (match[0] === '"') {
      let end = match.index + 1;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      marks.lastIndex = colon.lastIndex = ++end;
      if (!colon.test(text)) continue;
      const [key, keys] = [JSON.parse(text.slice(match.index, end)), open[open.length - 1]];
      if (keys.size < keys.add(key).size) continue;
      const message = `line ${lineAt(text, match.index)}: the key ${quote(key)} is given twice. Remove one.`;
      throw new InputError({ key, message });
    } else if (open.push(new Set()) > MAX_NESTING) throw nestedTooDeeply();
  }
  return text;
}
