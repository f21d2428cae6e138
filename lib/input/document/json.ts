import { MAX_DOCUMENT_ENTRIES, MAX_NESTING } from '../limits.js';
import { nestedTooDeeply, noteKey, tooManyEntries } from '../refusals.js';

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
  const [marks, colon] = [/["[\]{}]/g, /\s*:/y];
  let entries = 0;
  for (let match = marks.exec(text); match; match = marks.exec(text)) {
    if (match[0] === ']' || match[0] === '}') open.pop();
    else if (++entries > MAX_DOCUMENT_ENTRIES) throw tooManyEntries();
    else if (match[0] === '"') {
      let end = match.index + 1;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      marks.lastIndex = colon.lastIndex = ++end;
      if (colon.test(text)) noteKey(open[open.length - 1], JSON.parse(text.slice(match.index, end)), text, match.index);
    } else if (open.push(new Map()) > MAX_NESTING) throw nestedTooDeeply();
    if (open.length === 0) return;
  }
}
