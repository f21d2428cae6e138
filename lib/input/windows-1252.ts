import { quote } from '../vocabulary/problems.js';
import { lineAt } from './text.js';

const SIGNS = '€–—‘’“”„…«»°¼½¾²³×™®©';
const ALPHABETS = ['äöüß', 'àâæçéèêëîïôœùûüÿ', 'áéíñóúü¿¡', 'åäöæøé', 'áàâãçéêíóôõú'].map(
  (letters) => new RegExp(`^[${letters}${SIGNS}]+$`, 'i'),
);
/** Four characters in a row beyond ASCII; bytes that Windows-1252 does not use; or the way UTF-8 looks in it. */
const SUSPECT = /[¡-\uffff]{4,}|[\x81\x8d\x8f\x90\x9d]|[ÂÃ][\xa0-\xbf]|â€/g;

/** Any bytes pass for Windows-1252. This finds a word, in text that was read so, that no Western language has. */
export function foreignWord(text: string): string | undefined {
  for (const { 0: run, index } of text.matchAll(SUSPECT)) {
    if (run.length < 4 || !ALPHABETS.some((alphabet) => alphabet.test(run))) return wordAt(text, index);
  }
  return undefined;
}

/** The word round an offset, and its line, for a message. */
export function wordAt(text: string, offset: number): string {
  const before = /[^\s,;"]*$/.exec(text.slice(Math.max(0, offset - 20), offset))?.[0];
  return `${quote(before + text.slice(offset, offset + 20).split(/[\n\t ,;"]/)[0])} on line ${lineAt(text, offset)}`;
}
