import { InputError } from '../vocabulary/errors.js';
import { quote } from '../vocabulary/problems.js';

export interface DecodedText {
  /** With `\n` for every kind of line end, and no byte-order mark. */
  text: string;
  /** The file is not Unicode and does not say what it is, so it was read as Windows-1252. */
  guessed: boolean;
}

/** Reads bytes as text. A byte-order mark decides; then `encoding`; then the bytes themselves. */
export function decodeText(bytes: Uint8Array, encoding?: string): DecodedText {
  const known = markedEncoding(bytes) ?? encoding ?? unmarkedUtf16(bytes);
  const strict = decodeStrictly(bytes, known ?? 'utf-8');
  if (strict === undefined && known?.startsWith('utf-16')) {
    throw new InputError({
      key: '',
      message: 'the file is cut short or damaged: it is not valid UTF-16. Save it again.',
    });
  }
  if (strict === undefined && known) {
    const text = withUnixLineEnds(decoderFor(known, false).decode(bytes, { stream: true }));
    const line = lineAt(text, text.includes('\ufffd') ? text.indexOf('\ufffd') : text.length);
    const message = `line ${line} is not valid ${known}. Type it again, or save the file as UTF-8.`;
    throw new InputError({ key: 'encoding', message });
  }
  const text = withUnixLineEnds(strict ?? decodeStrictly(bytes, 'windows-1252') ?? '');
  if (text.includes('\0')) {
    const message = `this is not a text file: line ${lineAt(text, text.indexOf('\0'))} has a zero byte. Save it as UTF-8 text.`;
    throw new InputError({ key: '', message });
  }
  return { text: unwrapped(text), guessed: strict === undefined };
}

/** Without the code fence that comes along when text is copied from a page, or the Ctrl-Z that ends a DOS file. */
function unwrapped(text: string): string {
  if (text.startsWith('```')) return text.replace(/^```\w*$/gm, '');
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

/** The line, from 1, that holds an offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

function withUnixLineEnds(text: string): string {
  return text.replace(/\r\r\n|\r\n?/g, '\n');
}

export function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : undefined;
}

/** In UTF-16, digits and punctuation have a zero byte, always on the same side. No other text has any. */
export function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  for (const [at, byte] of head.entries()) if (byte === 0) zeros[at % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

export function decoderFor(encoding: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch (cause) {
    const message = `encoding ${quote(encoding)} is unknown. Use one such as utf-8, windows-1252, windows-1251 or shift_jis.`;
    throw new InputError({ key: 'encoding', message }, { cause });
  }
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = decoderFor(encoding, true);
  try {
    if (decoder.encoding === 'utf-8') return decoder.decode(bytes);
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which has no euro sign and no curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
