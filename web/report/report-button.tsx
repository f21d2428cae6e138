import type { JSX } from 'preact';
import { useAction } from '../ui/requests.js';
import { Alert } from '../ui/states.js';
import { type Report, renderReport } from './render.js';

/** The browser reads a download's URL some time after the click. */
const KEEP_URL_MS = 60_000;

/** Saves the page that `stockrate report` writes. */
export function ReportButton({ load }: { load(): Report | Promise<Report> }): JSX.Element {
  const action = useAction();
  return (
    <>
      <button
        type="button"
        class="button"
        aria-disabled={action.busy}
        onClick={() => action.run(async () => save(await load()))}
      >
        Save report
      </button>
      <Alert error={action.error} />
    </>
  );
}

async function save(findings: Report): Promise<void> {
  const response = await fetch('report.css').catch(() => undefined);
  if (!response?.ok) throw new Error('The report could not be made. Check that stockrate serve is still running.');
  const page = renderReport(findings, await response.text(), document.implementation.createHTMLDocument());
  const href = URL.createObjectURL(new Blob([page], { type: 'text/html' }));
  Object.assign(document.createElement('a'), { href, download: `report-${findings.record.id}.html` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}
