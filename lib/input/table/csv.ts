import { InputError, type Warning } from '../../vocabulary/errors.js';
import { decodeText } from '../text.js';
import { foreignWord, wordAt } from '../windows-1252.js';
import { findHeader, type HeaderSearch } from './columns/header.js';
import { splitRecords } from './csv-records.js';
import { DELIMITERS, optionHint, type TableOptions } from './options.js';
import { MOST_ROWS_ABOVE_HEADER, type RawRow } from './sheet.js';

const SNIFFED_CHARACTERS = 100_000;

export interface DelimitedText {
  rows: RawRow[];
  /** Commas separate the cells, or nothing does. Such files have decimal points, unless they show otherwise. */
  isPlain: boolean;
  warnings: Warning[];
}

/** The rows of a text table, in any encoding and with any of the usual separators. */
export function readDelimited(bytes: Uint8Array, options: TableOptions & HeaderSearch): DelimitedText {
  const decoded = decodeText(bytes, options.encoding);
  const warnings = decoded.guessed ? [checkWestern(decoded.text)] : [];
  const [hint = '', hinted] = /^"?sep=(.)"?[,;\t]*(?=\n)/i.exec(decoded.text) ?? [];
  // The hint's line stays, empty, so that the rest keep their numbers.
  const text = decoded.text.slice(hint.length);
  const delimiter = options.delimiter ? DELIMITERS[options.delimiter] : (hinted ?? sniffDelimiter(text, options));
  // With one column there is no separator to find, and a comma is part of its number.
  return { rows: splitRecords(text, delimiter ?? '\0', warnings), isPlain: (delimiter ?? ',') === ',', warnings };
}

function checkWestern(text: string): Warning {
  const foreign = foreignWord(text);
  if (foreign) {
    const message = `the file is not UTF-8 throughout, and ${foreign} does not look like Windows-1252. Save it as CSV UTF-8, or name its encoding, as in ${optionHint('encoding', 'windows-1251')}.`;
    throw new InputError({ key: 'encoding', message });
  }
  const example = wordAt(text, text.search(/\P{ASCII}/u));
  const message = `the file is not UTF-8, so it was read as Windows-1252. If ${example} looks wrong, use ${optionHint('encoding', 'NAME')}.`;
  return { code: 'guessed-encoding', message };
}

/** The separator under which some row near the top names the most keys, and then has the most cells. */
function sniffDelimiter(text: string, { headerRow, ...search }: HeaderSearch): string | undefined {
  const lines = text.slice(0, headerRow ? undefined : SNIFFED_CHARACTERS).split('\n', headerRow);
  const head = lines.slice(headerRow ? headerRow - 1 : 0).filter((line) => /[^\s,;|"]/.test(line));
  let best = { delimiter: ',', keys: 0, width: 0 };
  for (const delimiter of Object.values(DELIMITERS)) {
    const rows = head.slice(0, MOST_ROWS_ABOVE_HEADER + 1).map((line, at) => ({
      line: at,
      cells: line.split(delimiter, 1000).map((cell) => cell.slice(0, 1000).replaceAll('"', '')),
    }));
    const header = findHeader(rows, search);
    const keys = header?.keys ?? 0;
    const width = rows[header?.at ?? 0]?.cells.length ?? 0;
    if (keys > best.keys || (keys === best.keys && width > best.width)) best = { delimiter, keys, width };
  }
  return best.width === 1 && best.keys > 0 && !head.some((line) => /[,;\t]$/.test(line)) ? undefined : best.delimiter;
}
