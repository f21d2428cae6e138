import { analyse } from 'chardet';
import { InputError } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';
import { concatenated } from './stream/bytes.js';

/** From the first byte that is not ASCII. */
const SAMPLE_BYTES = 512;
const WESTERN = 'äöüßàâæçéèêëîïôœùûáíñóúåøãõ€–—‘’“”„…«»°¼½¾²³×™®©';

/**
 * Excel saves Unicode or a code page. Between code pages chardet is too often wrong on a table, so the user names any but
 * Windows-1252. Its confidence is 100 for a byte-order mark, and 80 for one character of UTF-8.
 */
function decoderOf(sample: Uint8Array, named?: string): TextDecoder {
  const least = named ? 100 : 80;
  const found = analyse(sample).find(({ name, confidence }) => /^UTF-(8|16)/.test(name) && confidence >= least);
  return new TextDecoder(found?.name ?? named ?? 'windows-1252', { fatal: true });
}

/** Turns a file's bytes into text as they come, with `\n` for every kind of line end. */
export class TextReader {
  #decoder?: TextDecoder;
  #bytes: Uint8Array = new Uint8Array();
  #lineEnd = '';
  readonly #named?: string;

  constructor(encoding?: string) {
    try {
      this.#named = encoding && new TextDecoder(encoding).encoding;
    } catch (cause) {
      const message = `encoding ${quote(encoding)} is unknown. Use one such as utf-8, windows-1252, windows-1251 or shift_jis.`;
      throw new InputError({ key: 'encoding', message }, { cause });
    }
  }

  /** Undefined while all is ASCII. */
  get encoding(): string | undefined {
    return this.#decoder?.encoding;
  }

  read(chunk: Uint8Array, isLast = false): string {
    const bytes = this.#bytes.length > 0 ? concatenated([this.#bytes, chunk]) : chunk;
    const text = this.#lineEnd + this.#decode(bytes, isLast);
    const message = 'this is not a text file or an .xlsx workbook: it holds a zero byte. Save it as UTF-8 text.';
    if (text.includes('\0')) throw new InputError({ key: '', message });
    // A chunk may end between the two halves of a line end, and a DOS file ends in Ctrl-Z.
    this.#lineEnd = isLast ? '' : (/\r\r?$/.exec(text.slice(-2))?.[0] ?? '');
    const whole = text.slice(0, text.length - (text.endsWith('\x1a') ? 1 : this.#lineEnd.length));
    return whole.includes('\r') ? whole.replace(/\r\r\n|\r\n?/g, '\n') : whole;
  }

  #decode(bytes: Uint8Array, isLast: boolean): string {
    if (!this.#decoder) {
      const ascii = new TextDecoder().decode(bytes);
      if (ascii.length === bytes.length && !ascii.includes('\ufffd') && !ascii.includes('\0')) return ascii;
      const first = bytes.findIndex((byte) => byte > 127 || byte === 0);
      const start = first < 2 ? 0 : first;
      this.#bytes = bytes.slice();
      if (!isLast && bytes.length < start + SAMPLE_BYTES) return '';
      this.#bytes = new Uint8Array();
      this.#decoder = decoderOf(bytes.subarray(start, start + SAMPLE_BYTES), this.#named);
    }
    try {
      // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which has no euro sign and no curly quotes.
      return this.#decoder.decode(bytes, { stream: true }) + (isLast ? this.#decoder.decode() : '');
    } catch (cause) {
      const message = `the file is not ${this.encoding?.toUpperCase()} throughout. Save it again as UTF-8.`;
      throw new InputError({ key: 'encoding', message }, { cause });
    }
  }
}

/** Any bytes pass for Windows-1252. This finds a word, in text that was read so, that no Western language has. */
export function foreignWord(text: string): string | undefined {
  const run = new RegExp(`(?![${WESTERN}]{4})[¡-\uffff]{4,}|[\x81\x8d\x8f\x90\x9d]`, 'i');
  const utf8 = /[ÂÃ][\xa0-\xbf]|â€|ï»¿/;
  return (run.exec(text) ?? utf8.exec(text))?.[0];
}

/** The line, from 1, that holds an offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
