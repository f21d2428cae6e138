// Finds the parts of a workbook by following their links (ECMA-376 part 2), since programs name them as they like.
import { InputError } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { booleanIn } from '../booleans.js';
import { MAX_ARCHIVE_ENTRIES, MAX_UNPACKED_BYTES } from '../limits.js';
import { damagedWorkbook, notXlsx } from '../refusals.js';
import { collector, type RawCell, type RawRow, type RowStream, textOf } from '../rows.js';
import { numberFormats } from '../table/excel/number-formats.js';
import { fillMerged, readWorksheet, sharedStrings, type WorkbookTables } from '../table/excel/worksheet.js';
import { type Part, visitXml } from '../table/excel/xml.js';
import { type OpenBytes, withinLimit } from './bytes.js';

/** The sheet that is asked for, or else every sheet that is not hidden. `most` is in bytes, unpacked. */
export async function sheetRows(files: Map<string, OpenBytes>, most: number, wanted?: string): Promise<RowStream[]> {
  const open = (name: string, limit = Math.min(MAX_UNPACKED_BYTES, most)): Part => {
    const file = files.get(name);
    if (!file) throw damagedWorkbook();
    return withinLimit(file(), limit);
  };
  const openAny = (name: string): Part | undefined => (files.has(name) ? open(name) : undefined);
  const main = (await linksOf('', openAny)).get('officeDocument') ?? 'xl/workbook.xml';
  if (!main.endsWith('.xml') || /^(word|ppt)\//.test(main) || !files.has(main)) throw notXlsx();
  const links = await linksOf(main, openAny);
  const sheets = new Map<string, { name: string; isHidden: boolean }>();
  let [from1904, isUncalculated] = [false, false];
  await visitXml(open(main), {
    open(name, attribute) {
      if (name === 'workbookPr') from1904 ||= booleanIn(attribute('date1904')) === true;
      if (name === 'calcPr') isUncalculated ||= booleanIn(attribute('fullCalcOnLoad')) === true;
      const part = name === 'sheet' && links.get(`worksheet ${attribute('id')}`);
      if (part) sheets.set(part, { name: attribute('name') ?? '', isHidden: /hidden/i.test(attribute('state') ?? '') });
    },
  });
  if (sheets.size === 0) throw damagedWorkbook();
  const shared = (type: string): Part | undefined =>
    links.has(type) ? open(links.get(type) as string) : openAny(`xl/${type.toLowerCase()}.xml`);
  const strings = await sharedStrings(shared('sharedStrings'));
  const tables = { strings, formats: await numberFormats(shared('styles'), from1904), isUncalculated };

  const all = [...sheets].map(([part, { name }]) => rowsOf(name, () => open(part, most), tables));
  const visible = [...sheets.values()].flatMap(({ isHidden }, at) => (isHidden ? [] : all[at]));
  if (wanted === undefined) return visible.length > 0 ? visible : all;
  const named = all.find((own) => own.sheet?.trim().toLowerCase() === wanted.trim().toLowerCase()) ?? all[+wanted - 1];
  if (named) return [named];
  const names = all.slice(0, 20).map(({ sheet }) => quote(sheet));
  const message = `there is no sheet ${quote(wanted)}. Use one of: ${names.join(', ')}.`;
  throw new InputError({ key: 'sheet', message });
}

/** The parts that one part links to, or the archive itself does: by their types, and a worksheet with its id. */
async function linksOf(part: string, open: (name: string) => Part | undefined): Promise<Map<string, string>> {
  const links = new Map<string, string>();
  await visitXml(open(part.replace(/[^/]*$/, '_rels/$&.rels')), {
    open(_, attribute) {
      const target = attribute('Target')?.toLowerCase().replaceAll('\\', '/').replace(/^xl\//, '/xl/');
      if (!target || links.size >= MAX_ARCHIVE_ENTRIES || !URL.canParse(target, 'file:///')) return;
      const type = attribute('Type')?.split('/').at(-1) ?? 'worksheet';
      const path = new URL(target, `file:///${part}`).pathname.slice(1);
      links.set(type === 'worksheet' ? `${type} ${attribute('Id')}` : type, path.replaceAll('%20', ' '));
    },
  });
  return links;
}

function rowsOf(sheet: string, open: () => Part, tables: WorkbookTables): RowStream {
  return {
    sheet,
    warnings: () => [],
    async whole(mostRows = Infinity) {
      const rows: RawRow[] = [];
      const [add, isEnough] = [collector(rows), (): boolean => rows.length >= mostRows];
      const merges = await readWorksheet(open(), tables, { add: (row) => isEnough() || add(row), pause: isEnough });
      const mergedAcross = fillMerged(rows, merges);
      // A merged cell counts against the limits in each of its rows.
      if (merges.length > 0) rows.forEach(collector([]));
      return { rows, mergedAcross };
    },
    // A large sheet gives its rows as they come, and so without its merged cells.
    async read(visit) {
      const held: RawRow[] = [];
      const plain = (cell?: RawCell): string | number => (typeof cell === 'number' ? cell : textOf(cell).trim());
      let isDone = false;
      const give = (): boolean => {
        isDone ||= held.splice(0).some(({ cells, line }) => visit(Array.from(cells, plain), line));
        return isDone;
      };
      fillMerged(held, await readWorksheet(open(), tables, { add: (row) => held.push(row), pause: give }));
      give();
    },
  };
}
