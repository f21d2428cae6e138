import { readFile } from 'node:fs/promises';
import { parseHTML } from 'linkedom';
import type { Services } from '../../../lib/api/services.js';
import type { Goal } from '../../../lib/study/robust/types.js';
import { ConflictError } from '../../../lib/vocabulary/errors.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { loadReport, renderReport } from '../../../web/report/render.js';
import { commandLine } from '../../command-line.js';
import { checkEnding, writeOutputFile } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import { builtFile } from '../../package-files.js';
import { print, printable, printJson, printWarnings } from '../../terminal/output.js';
import { withProgress } from '../../terminal/waiting.js';

/** Past this, a report that takes seconds would take minutes. */
const MOST_DECIDED_UNASKED = 100_000;

const A_PAGE = 'a report is a web page. Give a name that ends in .html; a browser can print it as a PDF.';
interface ReportFlags {
  output?: string;
  where?: string[];
  by?: Goal;
  decisions: boolean;
}

export async function runReport(services: Services, id: string, options: GlobalOptions & ReportFlags): Promise<void> {
  checkEnding(options.output, ['.html', '.htm'], A_PAGE);
  const sweep = await services.sweeps.get(id);
  const { where, by } = options;
  const isTooSlow = options.decisions && !where && !by && sweep.counts.solved > MOST_DECIDED_UNASKED;
  const message = 'discover and robust take long on so large a sweep, and are left out. To add them, give --by mean.';
  if (isTooSlow) printWarnings([{ code: 'no-decisions', message }]);
  const choices = options.decisions && !isTooSlow ? { mark: where, by } : null;
  const findings = await withProgress((wait) => loadReport(services, sweep, wait, choices));
  const { record } = findings;
  const { solved, failed } = ('summary' in findings ? findings.summary : findings.overview).counts;
  const rows = solved + failed;
  if (rows === 0) {
    throw new ConflictError(
      `Sweep ${record.id} has no results yet (${record.status}). Wait for it, or run: ${commandLine(options, 'resume', record.id)}`,
    );
  }
  if (rows < record.counts.total) {
    const covered = `${formatNumber(rows)} of its ${plural(record.counts.total, 'scenario')}`;
    printWarnings([
      { code: 'incomplete', message: `The sweep is incomplete (${record.status}). The report covers ${covered}.` },
    ]);
  }
  const output = options.output ?? `report-${record.id}.html`;
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const page = renderReport(findings, await readFile(builtFile('web/report.css'), 'utf8'), document);
  await writeOutputFile(output, page);
  if (options.json) printJson({ id: record.id, output, bytes: Buffer.byteLength(page) });
  else print(`Wrote ${printable(output)}. Open it in a browser to read it, or to print it as a PDF.`);
}
