import { InputError, type Warning } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { findHeader, type HeaderSearch } from '../columns/header.js';
import { optionHint, type TableOptions } from '../options.js';
import { settingsIn } from '../rows/remarks.js';
import { MOST_ROWS_ABOVE_HEADER, type RawRow } from '../sheet.js';
import { partReader } from './archive.js';
import { isZip, namedSheet, namesOf, notXlsx, readContents, type Sheet } from './contents.js';
import { numberFormats } from './number-formats.js';
import { sharedStrings, type WorkbookTables, worksheetRows } from './worksheet.js';
import { damagedWorkbook } from './zip-directory.js';

const ASSUMPTIONS = /assum|param|setting|input|config|constant|annahm|hypoth/i;

/** The rows of the sheet that is asked for or, failing that, of the one sheet with scenario keys for headers. */
export function readSheet(
  bytes: Uint8Array,
  options: TableOptions & HeaderSearch,
): { name: string; rows: RawRow[]; notes: Warning[]; warnings: Warning[] } {
  if (!isZip(bytes)) throw notXlsx();
  const read = partReader(bytes);
  const linked = (name: string): Uint8Array => {
    const part = read(name);
    if (!part) throw damagedWorkbook();
    return part;
  };
  const { sheets, strings, styles, from1904, isUncalculated } = readContents(read);
  const tables: WorkbookTables = {
    strings: sharedStrings(strings ? linked(strings) : read('xl/sharedstrings.xml')),
    formats: numberFormats(styles ? linked(styles) : read('xl/styles.xml'), from1904),
    characters: 0,
    isUncalculated,
  };
  const rowsOf = ({ part }: Sheet, most?: number): RawRow[] => worksheetRows(linked(part), tables, most);
  const sheet = options.sheet === undefined ? likelySheet(sheets, rowsOf, options) : namedSheet(sheets, options.sheet);
  // These are read first, since reading a sheet sets `mergedAcross`.
  const warnings = sheets
    .filter((other) => other !== sheet && !other.isHidden && ASSUMPTIONS.test(other.name))
    .slice(0, 2)
    .flatMap((other) => settingsIn(rowsOf(other, MOST_ROWS_ABOVE_HEADER), `on the sheet ${quote(other.name)}`));
  const rows = rowsOf(sheet);
  const message = `A value merged across columns, as in ${tables.mergedAcross}, counts in each of them.`;
  return {
    name: sheet.name.slice(0, 100),
    rows,
    warnings,
    notes: tables.mergedAcross ? [{ code: 'merged-across', message }] : [],
  };
}

function likelySheet(sheets: Sheet[], rowsOf: (sheet: Sheet, most: number) => RawRow[], search: HeaderSearch): Sheet {
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  if (visible.length <= 1) return visible[0] ?? sheets[0];
  const headers = visible.map((sheet) =>
    findHeader(rowsOf(sheet, search.headerRow ?? MOST_ROWS_ABOVE_HEADER + 1), search),
  );
  // A sheet with the keys' own names comes before one with planners' words, which a summary may use too.
  const count = !search.column && headers.some((header) => header && header.exactKeys > 1) ? 'exactKeys' : 'keys';
  const keys = headers.map((header) => (header ? Math.max(header[count], 0.5) : 0));
  // Notes may mention one key in a cell of its own; a rival table has several.
  const enough = Math.min(2, Math.max(...keys));
  const tabular = visible.filter((_, at) => keys[at] >= enough);
  if (enough === 0 || tabular.length === 1) return tabular[0];
  const message = `the sheets ${namesOf(tabular)} all have scenario keys for headers. Choose one, as in ${optionHint('sheet', quote(tabular[0].name))}.`;
  throw new InputError({ key: 'sheet', message });
}
