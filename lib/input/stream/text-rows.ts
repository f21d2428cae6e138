import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { DELIMITERS, optionHint, type TableOptions } from '../table/options.js';
import { foreignWord, TextReader } from '../text.js';
import type { OpenBytes } from './bytes.js';
import type { RowStream } from './rows.js';
import { SPACES, Splitter } from './splitter.js';

/** A text file as rows, once for each separator that it may have. */
export function textRows(open: OpenBytes, options: TableOptions): RowStream[] {
  /** The first word that was read as Windows-1252. */
  let example: string | undefined;

  async function* texts(): AsyncGenerator<string> {
    const reader = new TextReader(options.encoding);
    const checked = (text: string): string => {
      if (options.encoding || reader.encoding !== 'windows-1252') return text;
      example ??= /\w{0,20}\P{ASCII}\p{L}{0,20}/u.exec(text)?.[0];
      const foreign = foreignWord(text);
      if (!foreign) return text;
      const message = `the file is not UTF-8 throughout, and ${quote(foreign)} does not look like Windows-1252. Save it as CSV UTF-8, or name its encoding, as in ${optionHint('encoding', 'windows-1251')}.`;
      throw new InputError({ key: 'encoding', message });
    };
    for await (const chunk of open()) yield checked(reader.read(chunk));
    yield checked(reader.read(new Uint8Array(), true));
  }

  const delimiters = options.delimiter ? [DELIMITERS[options.delimiter]] : [...Object.values(DELIMITERS), SPACES];
  return delimiters.map((delimiter) => ({
    delimiter,
    async read(visit, wanted) {
      const splitter = new Splitter(delimiter, visit, wanted);
      for await (const text of texts()) if (splitter.push(text)) return;
      splitter.end();
    },
    warnings() {
      const message = `the file is not UTF-8, so it was read as Windows-1252. If ${quote(example)} looks wrong, use --encoding NAME.`;
      return example ? [{ code: 'guessed-encoding', message }] : [];
    },
  }));
}
