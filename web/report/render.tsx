import { render } from 'preact';
import type { Findings } from '../findings/findings.js';
import { ReportPage } from './report-page.js';

/** Nothing runs and nothing is fetched, whatever the page holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

/** The report as one HTML file with no script, drawn by the dashboard's own components into an empty document. */
export function renderReport(findings: Findings, styleSheet: string, scratch: Document): string {
  render(<ReportPage findings={findings} />, scratch.body);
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
