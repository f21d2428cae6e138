import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { constants, deflateRawSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { CLI, scratchFolder } from '../support/commands/command.js';
import { sheetXml, workbook } from '../support/inputs/workbook.js';
import { plant } from '../support/plants/plant.js';

const MEGABYTE = 2 ** 20;
const DEFLATED = 8;
const HEAP_MEGABYTES = 256;
const PEAK_MEGABYTES = 500;
/** Processor time, so that a busy machine does not matter. It is there to catch a hang. */
const MOST_SECONDS = 15;
const REPORT_USAGE = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

function sweepUnderCaps(folder, file) {
  const flags = [`--max-old-space-size=${HEAP_MEGABYTES}`, '--import', REPORT_USAGE];
  const { status, stderr, output } = spawnSync(
    process.execPath,
    [...flags, CLI, 'sweep', file, '--base', 'plant.json', '--dry-run'],
    {
      cwd: folder,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      timeout: 100_000,
    },
  );
  expect(status, stderr).toBe(2);
  const { maxRSS, userCPUTime } = JSON.parse(output[3]);
  expect(maxRSS / 1024).toBeLessThan(PEAK_MEGABYTES);
  expect(userCPUTime / 1e6).toBeLessThan(MOST_SECONDS);
  return stderr;
}

/** Each level holds the one before it nine times over. */
function aliasBomb() {
  const levels = Array.from({ length: 10 }, (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]`);
  return `a0: &a0 [1]\n${levels.join('\n')}`;
}

/** A workbook whose sheet is 104 MB of spaces, whatever size it declares. */
function vastWorkbook(declared = 104 * MEGABYTE) {
  // Node packs it many times faster than fflate, so it is stored as it comes and then marked as deflated.
  const sheet = deflateRawSync(Buffer.alloc(104 * MEGABYTE, ' '), { strategy: constants.Z_RLE });
  const bytes = Buffer.from(zipSync(unzipSync(workbook({ Items: sheet })), { level: 0 }));
  const name = 'xl/worksheets/s0.xml';
  const inDirectory = bytes.lastIndexOf(name);
  const inHeader = bytes.lastIndexOf(name, inDirectory - 1);
  for (const method of [inDirectory - 36, inHeader - 22]) {
    bytes.writeUInt16LE(DEFLATED, method);
    bytes.writeUInt32LE(declared, method + 14);
  }
  return bytes;
}

/** A few kilobytes in which every row points at one long string. */
function repeatedStrings() {
  const rows = '<row><c><v>1</v></c><c t="s"><v>0</v></c></row>'.repeat(20_000);
  const strings = `<sst><si><t>${' '.repeat(40_000)}x</t></si></sst>`;
  return workbook(
    { Items: sheetXml([['h', 'note']]).replace('</sheetData>', `${rows}$&`) },
    { 'xl/sharedStrings.xml': strings },
  );
}

const many = { from: 1, to: 2, steps: 1e9 };

test.each([
  ['deep.json', () => '['.repeat(1e6), /limit of 32 levels/],
  ['deep.yaml', () => `a: ${'['.repeat(5e5)}`, /limit of 32 levels/],
  ['aliases.yaml', aliasBomb, /limit of 500,000/],
  ['texts.yaml', () => `a: &a ${'x'.repeat(5e5)}\nb: [${'*a,'.repeat(1e5)}]`, /limit of 500,000/],
  ['large.yaml', () => `a: ${'x'.repeat(2 * MEGABYTE)}`, /limit of 1 MB for YAML/],
  ['entries.json', () => `[${'{},'.repeat(5e6)}1]`, /limit of 500,000/],
  ['grid.json', () => ({ vary: { unitCost: many, holdingCost: many } }), /scenarios, past the limit of 10,000,000/],
  [
    'sobol.json',
    () => ({ design: 'sobol', samples: 2 ** 40, vary: { unitCost: [1] } }),
    /samples gives .* past the limit/,
  ],
  ['rows.csv', () => `h\n${'1\n'.repeat(5e6)}`, /limit of 200,000 rows/],
  ['columns.csv', () => `h\n${'1,'.repeat(4e5)}`, /limit of 256 columns in line 2/],
  ['line.csv', () => `h\n${'1,'.repeat(5e6)}`, /line 2 is longer than the limit of a million/],
  ['cells.csv', () => `h\n${`${'1,'.repeat(200)}\n`.repeat(2e4)}`, /limit of 3,000,000 cells/],
  ['cell.csv', () => `h,note\n1,"${'x'.repeat(5e5)}"\n`, /limit of 50,000 characters in line 2/],
  ['vast.xlsx', () => vastWorkbook(), /larger than the limit of 100 MB/],
  ['lying.xlsx', () => vastWorkbook(100), /damaged/],
  ['corner.xlsx', () => workbook({ S: '<a><row r="1048576"><c r="XFD1048576"><v>1</v></c></row></a>' }), /256 columns/],
  ['strings.xlsx', repeatedStrings, /characters of text/],
])('%s is refused within the caps on memory and time', (name, content, message) => {
  const stderr = sweepUnderCaps(scratchFolder({ [name]: content(), 'plant.json': plant }), name);
  expect(stderr).toMatch(message);
  expect(stderr.startsWith(name)).toBe(true);
});

test('a file of 4 GB is refused unread', () => {
  const folder = scratchFolder({ 'huge.csv': 'h\n', 'plant.json': plant });
  truncateSync(join(folder, 'huge.csv'), 4096 * MEGABYTE);
  expect(sweepUnderCaps(folder, 'huge.csv')).toMatch(/^huge.csv: the file is larger than the limit of 32 MB/);
});
