import { render } from 'preact';
import type { Services } from '../../lib/api/services.js';
import type { WaitOptions } from '../../lib/sweep/jobs/job.js';
import type { SweepRecord } from '../../lib/sweep/storage/records.js';
import { type Findings, loadFindings } from '../findings/findings.js';
import { loadPlanFindings, loadPlanReport, type PlanReport } from '../findings/plan/plan-findings.js';
import { PlanPage } from './plan-page.js';
import { ReportPage } from './report-page.js';

/** Nothing runs and nothing is fetched, whatever the page holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

export type Report = Findings | PlanReport;

export async function loadReport(services: Services, record: SweepRecord, wait?: WaitOptions): Promise<Report> {
  if (!record.plan) return loadFindings(services, record, wait);
  return loadPlanReport(services, await loadPlanFindings(services, record, wait));
}

/** The report as one HTML file with no script, drawn by the dashboard's own components into an empty document. */
export function renderReport(findings: Report, styleSheet: string, scratch: Document): string {
  render('summary' in findings ? <PlanPage report={findings} /> : <ReportPage findings={findings} />, scratch.body);
  const title = findings.record.name.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title} · stockrate report</title>
<link rel="icon" href="data:,">
<style>${styleSheet}</style>
</head>
<body>${scratch.body.innerHTML}</body>
</html>
`;
}
