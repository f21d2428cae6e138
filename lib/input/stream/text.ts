import { analyse } from 'chardet';
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';

/** From the first byte that is not ASCII. */
const SAMPLE_BYTES = 128;

/**
 * Excel saves Unicode or a code page. Between code pages chardet is too often wrong on a table, so the user names any but
 * Windows-1252. Its confidence is 100 for a byte-order mark, and 80 for one character of UTF-8.
 */
function decoderOf(sample: Uint8Array, named?: string): TextDecoder {
  const least = named ? 100 : 80;
  const found = analyse(sample).find(({ name, confidence }) => /^UTF-(8|16)/.test(name) && confidence >= least);
  return new TextDecoder(found?.name ?? named ?? 'windows-1252', { fatal: true });
}

/** Turns a file's bytes into text as they come. ASCII is the same in all encodings, so the decoder waits for more. */
export class TextReader {
  decoder?: TextDecoder;
  #held?: Uint8Array;

  constructor(readonly named?: string) {}

  read(chunk: Uint8Array, isLast = false): string {
    const bytes = this.#held ? Uint8Array.from([...this.#held, ...chunk]) : chunk;
    const ascii = this.decoder ? undefined : new TextDecoder().decode(bytes);
    if (ascii?.length === bytes.length && !ascii.includes('\ufffd') && !ascii.includes('\0')) return ascii;
    const start = this.decoder ? 0 : bytes.findIndex((byte) => byte > 127 || byte === 0) & ~1;
    this.#held = this.decoder || isLast || bytes.length >= start + SAMPLE_BYTES ? undefined : bytes.slice();
    if (this.#held) return '';
    try {
      this.decoder ??= decoderOf(bytes.subarray(start, start + SAMPLE_BYTES), this.named);
      // Whole characters of UTF-8 need no streaming, which is slow. Without it, Node 20 reads Windows-1252 as Latin-1.
      const stream = this.decoder.encoding !== 'utf-8' || bytes[bytes.length - 1] > 127 || bytes.length === 0;
      const text = this.decoder.decode(bytes, { stream }) + (isLast ? this.decoder.decode() : '');
      if (!text.includes('\0')) return text;
    } catch (cause) {
      const message = this.decoder
        ? `the file is not ${this.decoder.encoding.toUpperCase()} throughout. Save it again as UTF-8.`
        : `encoding ${quote(this.named)} is unknown. Use one such as utf-8, windows-1252, windows-1251 or shift_jis.`;
      throw new InputError({ key: 'encoding', message }, { cause });
    }
    const message = 'this is not a text file or an .xlsx workbook: it holds a zero byte. Save it as UTF-8 text.';
    throw new InputError({ key: '', message });
  }
}
