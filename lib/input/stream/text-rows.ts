import { InputError, type Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { DELIMITERS, type TableOptions } from '../table/options.js';
import { decoderFor, markedEncoding, unmarkedUtf16 } from '../text.js';
import { foreignWord } from '../windows-1252.js';
import type { OpenBytes } from './bytes.js';
import { ReadAgain, type RowStream } from './rows.js';
import { SPACES, Splitter } from './splitter.js';

/** A text file as rows, once for each separator that it may have. `head` is its first bytes. */
export function textRows(open: OpenBytes, head: Uint8Array, options: TableOptions): RowStream[] {
  const known = markedEncoding(head) ?? options.encoding ?? unmarkedUtf16(head);
  let encoding = known ?? 'utf-8';
  let guess: Warning | undefined;

  const checkWestern = (text: string): void => {
    const foreign = foreignWord(text)?.replace(/ on line \d+$/, '');
    if (foreign) {
      const message = `the file is not UTF-8 throughout, and ${foreign} does not look like Windows-1252. Save it as CSV UTF-8, or name its encoding, as in --encoding windows-1251.`;
      throw new InputError({ key: 'encoding', message });
    }
    const word = guess ? undefined : /[\w]{0,20}\P{ASCII}[\p{L}]{0,20}/u.exec(text)?.[0];
    if (!word) return;
    const message = `the file is not UTF-8, so it was read as Windows-1252. If ${quote(word)} looks wrong, use --encoding NAME.`;
    guess = { code: 'guessed-encoding', message };
  };

  async function* texts(): AsyncGenerator<string> {
    const decoder = decoderFor(encoding, true);
    const decode = (chunk?: Uint8Array): string => {
      try {
        return decoder.decode(chunk, { stream: chunk !== undefined });
      } catch (cause) {
        if (known || encoding !== 'utf-8') {
          const message = `the file is not valid ${encoding} throughout. Export it again as UTF-8, or name its encoding with --encoding.`;
          throw new InputError({ key: 'encoding', message }, { cause });
        }
        encoding = 'windows-1252';
        throw new ReadAgain();
      }
    };
    // A chunk may end between the two halves of a line end.
    let held = '';
    for await (const chunk of open()) {
      let text = held + decode(chunk);
      held = text.endsWith('\r\r') ? '\r\r' : text.endsWith('\r') ? '\r' : '';
      if (held) text = text.slice(0, -held.length);
      if (text.includes('\0')) {
        const message = 'this is not a text file or an .xlsx workbook. Export it as CSV.';
        throw new InputError({ key: '', message });
      }
      if (!known && encoding !== 'utf-8') checkWestern(text);
      yield text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text;
    }
    yield decode();
  }

  const delimiters = options.delimiter ? [DELIMITERS[options.delimiter]] : [...Object.values(DELIMITERS), SPACES];
  return delimiters.map((delimiter) => {
    let swallowing: number | undefined;
    return {
      delimiter,
      async read(visit, wanted) {
        const splitter = new Splitter(delimiter, visit, wanted);
        for await (const text of texts()) if (splitter.push(text)) return;
        splitter.end();
        swallowing = splitter.swallowing;
      },
      warnings() {
        const message = `line ${swallowing} has a cell in quotes that runs over several lines and seems to hold whole rows. If it does, remove its quotes.`;
        return [...(guess ? [guess] : []), ...(swallowing ? [{ code: 'quoted-rows', message }] : [])];
      },
    };
  });
}
