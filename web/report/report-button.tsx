import type { JSX } from 'preact';
import type { Findings } from '../findings/findings.js';
import { useAction } from '../ui/requests.js';
import { Alert } from '../ui/states.js';
import { renderReport } from './render.js';

/** The browser reads a download's URL some time after the click. */
const KEEP_URL_MS = 60_000;

/** Saves the page that `stockrate report` writes. */
export function ReportButton({ findings }: { findings: Findings }): JSX.Element {
  const action = useAction();
  return (
    <>
      <button type="button" class="button" onClick={() => action.run(() => save(findings))}>
        Save report
      </button>
      <Alert error={action.error} />
    </>
  );
}

async function save(findings: Findings): Promise<void> {
  const response = await fetch('report.css').catch(() => undefined);
  if (!response?.ok) throw new Error('The report could not be made. Check that stockrate serve is still running.');
  const page = renderReport(findings, await response.text(), document.implementation.createHTMLDocument());
  const href = URL.createObjectURL(new Blob([page], { type: 'text/html' }));
  Object.assign(document.createElement('a'), { href, download: `report-${findings.record.id}.html` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}
