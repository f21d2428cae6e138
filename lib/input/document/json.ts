import { MAX_DOCUMENT_ENTRIES, MAX_NESTING } from '../limits.js';
import { nestedTooDeeply, repeatedKey, tooManyEntries } from '../refusals.js';
import { lineAt } from '../text.js';

/** The value of strict JSON, or undefined for any other text. Unlike `JSON.parse`, it refuses a key given twice. */
export function parseJson(text: string): unknown {
  if (!/^\s*[[{]/.test(text)) return undefined;
  try {
    checkStructure(text);
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function checkStructure(text: string): void {
  const open: Map<string, number>[] = [];
  const marks = /["[\]{}]/g;
  const colon = /\s*:/y;
  let entries = 0;
  for (let match = marks.exec(text); match; match = marks.exec(text)) {
    if (match[0] === ']' || match[0] === '}') {
      if (!open.pop()) return;
      continue;
    }
    if (++entries > MAX_DOCUMENT_ENTRIES) throw tooManyEntries();
    if (match[0] !== '"') {
      if (open.push(new Map()) > MAX_NESTING) throw nestedTooDeeply();
      continue;
    }
    const end = endOfString(text, match.index);
    marks.lastIndex = colon.lastIndex = end;
    if (!colon.test(text)) continue;
    const key: string = JSON.parse(text.slice(match.index, end));
    const first = open.at(-1)?.get(key);
    if (first !== undefined) throw repeatedKey(key, lineAt(text, first), lineAt(text, match.index));
    open.at(-1)?.set(key, match.index);
  }
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}
