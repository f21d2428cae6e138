// Finds the parts of a workbook by following their links (ECMA-376 part 2), since programs name them as they like.
import { InputError } from '../../../vocabulary/errors.js';
import { quote } from '../../../vocabulary/problems.js';
import { MAX_ARCHIVE_ENTRIES } from '../../limits.js';
import { damagedWorkbook, notXlsx } from '../../refusals.js';
import { visitXml } from './xml.js';

/** A part of a workbook, by its lower-case name in the archive. */
export type ReadPart = (name: string) => Uint8Array | undefined;

export interface Sheet {
  name: string;
  isHidden: boolean;
  /** The name of its part. */
  part: string;
}

export interface Contents {
  sheets: Sheet[];
  /** The names of the parts, where the workbook has them. */
  strings?: string;
  styles?: string;
  from1904: boolean;
  /** It asks to be calculated when it is opened. */
  isUncalculated: boolean;
}

/** Reads only the small parts: the links, and the list of sheets. */
export function readContents(read: ReadPart): Contents {
  const main = linksOf('', read).find(({ type }) => type === 'officeDocument')?.target ?? 'xl/workbook.xml';
  const workbook = main.endsWith('.xml') && !/^(word|ppt)\//.test(main) && read(main);
  if (!workbook) throw notXlsx();
  const links = linksOf(main, read);
  const worksheets = links.filter(({ type }) => type === 'worksheet' || type === '');
  const partById = new Map(worksheets.map(({ id, target }) => [id, target]));
  const sheets = new Map<string, Sheet>();
  let [from1904, isUncalculated] = [false, false];
  visitXml(workbook, {
    open(name, attribute) {
      const isOn = (flag: string): boolean => ['1', 'true'].includes(attribute(flag) ?? '');
      if (name === 'workbookPr') from1904 ||= isOn('date1904');
      if (name === 'calcPr') isUncalculated ||= isOn('fullCalcOnLoad');
      const part = name === 'sheet' && partById.get(attribute('id'));
      if (part)
        sheets.set(part, { name: attribute('name') ?? '', isHidden: /hidden/i.test(attribute('state') ?? ''), part });
    },
  });
  if (sheets.size === 0) throw damagedWorkbook();
  const partOf = (wanted: string): string | undefined => links.find(({ type }) => type === wanted)?.target;
  const parts = { strings: partOf('sharedStrings'), styles: partOf('styles') };
  return { sheets: [...sheets.values()], ...parts, from1904, isUncalculated };
}

/** The links from one part, or from the archive itself. */
function linksOf(part: string, read: ReadPart): { id?: string; type: string; target: string }[] {
  const folder = part.slice(0, part.lastIndexOf('/') + 1);
  const links: ReturnType<typeof linksOf> = [];
  visitXml(read(`${folder}_rels/${part.slice(folder.length)}.rels`), {
    open(_, attribute) {
      const target = attribute('Target')?.toLowerCase().replaceAll('\\', '/');
      if (!target || links.length >= MAX_ARCHIVE_ENTRIES) return;
      const steps: string[] = [];
      for (const step of (/^(\/|xl\/)/.test(target) ? target : folder + target).split('/')) {
        if (step === '..') steps.pop();
        else if (step !== '' && step !== '.') steps.push(step);
      }
      links.push({ id: attribute('Id'), type: attribute('Type')?.split('/').at(-1) ?? '', target: steps.join('/') });
    },
  });
  return links;
}

export function namedSheet(sheets: Sheet[], wanted: string): Sheet {
  const sheet =
    sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const names = sheets.slice(0, 20).map(({ name }) => quote(name));
  const message = `there is no sheet ${quote(wanted)}. Use one of: ${names.join(', ')}.`;
  throw new InputError({ key: 'sheet', message });
}
