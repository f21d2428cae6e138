// Finds the header and the columns of an export. Stock and open orders differ only in their `Form`.
import { type Column, columnsOf, listOf } from '../../../demand/reading/column.js';
import { isOfLines } from '../../../demand/reading/header-names.js';
import { MAX_FILE_BYTES, MAX_UNPACKED_BYTES } from '../../../input/limits.js';
import { fileTooLarge } from '../../../input/refusals.js';
import { type Cells, columnLetters, MOST_ROWS_ABOVE_HEADER, type RowStream } from '../../../input/rows.js';
import { fileRows } from '../../../input/stream/file-rows.js';
import { SPACES } from '../../../input/stream/splitter.js';
import { InputError } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import type { Rank } from './headers.js';
import type { ExportOptions, ExportReading } from './types.js';

export interface Form<Role extends string> {
  kind: ExportReading['kind'];
  /** In the order in which they choose their columns. */
  headers: Record<Role | 'item', Rank>;
  /** A header has the item and one of these. */
  quantities: Role[];
  /** Each of these takes all the columns that fit it best. For any other, two such columns are ambiguous. */
  several: Role[];
  /** Here the first of two will do. */
  minor: Role[];
}

export interface ExportTable<Role extends string> {
  rows: RowStream;
  headerLine: number;
  all: Column[];
  taken: Record<Role | 'item', Column[]>;
}

const SAMPLED_ROWS = 200;

export function columnFault(kind: ExportReading['kind'], fault: string, role: string): InputError {
  if (kind === 'keep') return new InputError({ key: kind, message: `${fault} Give the file as ERPNext exports it.` });
  const message = `${fault} Name the column with --${kind}-column ${role}=HEADER.`;
  return new InputError({ key: `${kind}Columns`, message });
}

export async function findTable<Role extends string>(
  bytes: Uint8Array,
  form: Form<Role>,
  options: ExportOptions,
): Promise<ExportTable<Role>> {
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge();
  const found: Header[] = [];
  let failure: unknown;
  for (const rows of await fileRows(bytes, options, MAX_UNPACKED_BYTES)) {
    try {
      const header = await bestHeader(rows, form, options);
      // Spaces part any header into words, so they count only where nothing else will do.
      const isLastResort = header?.isWhole && !found.some(({ isWhole }) => isWhole);
      if (header && (rows.delimiter !== SPACES || isLastResort)) found.push(header);
    } catch (error) {
      // Under the wrong separator, a quote may seem never to close.
      if (!(error instanceof InputError) || rows.sheet !== undefined) throw error;
      failure ??= error;
    }
  }
  const [best] = found.sort((a, b) => b.score - a.score);
  if (failure && !best?.isWhole) throw failure;
  if (!best) throw new InputError({ key: '', message: 'the file is empty. Export it again, with its headers.' });
  const sheets = found.filter(({ rows, isWhole }) => isWhole && rows.sheet !== undefined);
  if (sheets.length > 1) {
    const message = `the sheets ${sheets.map(({ rows }) => quote(rows.sheet)).join(', ')} all have items and quantities. Choose one with --sheet.`;
    throw new InputError({ key: 'sheet', message });
  }
  const all = columnsOf(best.cells, best.below);
  return { rows: best.rows, headerLine: best.line, all, taken: chooseColumns(all, form, options) };
}

interface Header {
  rows: RowStream;
  line: number;
  cells: Cells;
  below: Cells[];
  /** It names an item and a quantity. */
  isWhole: boolean;
  score: number;
}

async function bestHeader<Role extends string>(
  rows: RowStream,
  { headers, quantities }: Form<Role>,
  { headerRow = 0, columns = {} }: ExportOptions,
): Promise<Header | undefined> {
  const head: { cells: Cells; line: number }[] = [];
  await rows.read((cells, line) => line >= headerRow && head.push({ cells: cells.slice(), line }) >= SAMPLED_ROWS);
  let best: Header | undefined;
  for (const [at, { cells, line }] of head.slice(0, headerRow ? 1 : MOST_ROWS_ABOVE_HEADER + 1).entries()) {
    const texts = cells.filter((cell) => typeof cell === 'string' && cell !== '') as string[];
    const has = (role: string): boolean =>
      texts.some((text) => isNamed(text, columns[role]) || headers[role as Role](text) !== undefined);
    const isWhole = texts.length > 1 && has('item') && quantities.some(has);
    const score = (isWhole ? 1e6 : 0) + 1e3 * Object.keys(headers).filter(has).length + texts.length;
    if (best && score <= best.score) continue;
    best = { rows, line, cells, below: head.slice(at + 1).map((row) => row.cells), isWhole, score };
    if (isWhole && best.below.slice(0, 5).every((row) => row.length <= cells.length)) break;
  }
  return best;
}

function isNamed(header: string, name: string | undefined): boolean {
  return header.toLowerCase() === name?.trim().toLowerCase();
}

function chooseColumns<Role extends string>(
  all: Column[],
  { kind, headers, several, minor }: Form<Role>,
  { columns = {} }: ExportOptions,
): Record<Role | 'item', Column[]> {
  const roles = Object.keys(headers) as Role[];
  const taken = {} as Record<Role | 'item', Column[]>;
  for (const [role, name] of Object.entries(columns)) {
    if (name === undefined) continue;
    if (!roles.includes(role as Role)) {
      const message = `--${kind}-column takes ${roles.join(', ')}, and not ${quote(role)}.`;
      throw new InputError({ key: `${kind}Columns`, message });
    }
    const column = all.find(({ header }) => isNamed(header, name)) ?? all.find(({ at }) => columnLetters(at) === name);
    if (!column && name !== 'none') throw columnFault(kind, `there is no ${quote(name)} among ${listOf(all)}.`, role);
    taken[role as Role] = column ? [column] : [];
  }
  for (const role of roles.filter((role) => !taken[role])) {
    const used = Object.values<Column[]>(taken).flat();
    const fits = all
      .flatMap((column) => {
        const rank = used.includes(column) ? undefined : headers[role](column.header);
        // An order's line knows better than the order, and a column with values better than an empty one.
        const penalty =
          (isOfLines(column.header) ? 0 : 1e3) + (column.values.length > 0 || role === 'onHand' ? 0 : 1e4);
        return rank === undefined ? [] : { column, rank: rank + penalty };
      })
      .sort((a, b) => a.rank - b.rank);
    const best = fits.filter(({ rank }) => rank === fits[0].rank).map(({ column }) => column);
    const differ = best.some(({ values }) => values.join('\n') !== best[0].values.join('\n'));
    if (differ && !several.includes(role) && !minor.includes(role))
      throw columnFault(
        kind,
        `${best.map((column) => quote(column.name)).join(' and ')} could each be read as ${role}.`,
        role,
      );
    taken[role] = several.includes(role) ? best : best.slice(0, 1);
  }
  if (taken.item.length === 0) throw columnFault(kind, `none of ${listOf(all)} seems to name the item.`, 'item');
  return taken;
}
