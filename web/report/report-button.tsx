import type { JSX } from 'preact';
import type { WaitOptions } from '../../lib/runs/jobs/job.js';
import { useAction } from '../background/requests.js';
import { Button } from '../ui/controls.js';
import { saveFile } from '../ui/save-file.js';
import { Alert } from '../ui/states.js';
import { type Report, renderReport } from './render.js';

/** Saves the page that `stockrate report` writes. */
export function ReportButton({ load }: { load(wait: WaitOptions): Report | Promise<Report> }): JSX.Element {
  const action = useAction();
  return (
    <>
      <Button
        label={action.progress ? 'Preparing the report…' : 'Save report'}
        busy={action.busy}
        onClick={() => action.run(async (wait) => save(await load(wait)))}
      />
      <Alert error={action.error} />
    </>
  );
}

async function save(findings: Report): Promise<void> {
  const response = await fetch('report.css').catch(() => undefined);
  if (!response?.ok) throw new Error('The report could not be made. Check that stockrate serve is still running.');
  const page = renderReport(findings, await response.text(), document.implementation.createHTMLDocument());
  saveFile({ name: `report-${findings.record.id}.html`, type: 'text/html' }, page);
}
