import { strToU8, zipSync } from 'fflate';

/** A sheet's XML for rows of numbers and strings. */
export function sheetXml(rows) {
  const cell = (value) =>
    typeof value === 'number' ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  return `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('')}</sheetData></worksheet>`;
}

/** A minimal .xlsx file. Each sheet is rows, XML, or the bytes of XML; `parts` are further files. */
export function workbook(sheets, parts = {}) {
  const names = Object.keys(sheets);
  const each = (describe) => names.map(describe).join('');
  const files = {
    'xl/workbook.xml': `<workbook><sheets>${each((name, at) => `<sheet name="${name}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, at) => `<Relationship Id="r${at}" Target="/xl/worksheets/s${at}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(names.map((name, at) => [`xl/worksheets/s${at}.xml`, sheets[name]])),
    ...parts,
  };
  const bytesOf = (content) =>
    content instanceof Uint8Array ? content : strToU8(Array.isArray(content) ? sheetXml(content) : content);
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, bytesOf(content)])), {
    level: 1,
  });
}
