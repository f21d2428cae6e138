import { type JSX, render } from 'preact';
import type { Services } from '../../lib/api/services.js';
import type { WaitOptions } from '../../lib/runs/jobs/job.js';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import type { RobustRule } from '../../lib/study/robust/types.js';
import { type CaseFindings, loadCaseFindings } from '../findings/cases/case-findings.js';
import { DiscoveryAnswer, RobustAnswer, WorthCard } from '../findings/decisions/answers.js';
import { type Choices, type Decisions, discoveryPictures, loadDecisions } from '../findings/decisions/decisions.js';
import { type Findings, loadFindings } from '../findings/findings.js';
import { loadPlanFindings, loadPlanReport, type PlanReport } from '../findings/plan/plan-findings.js';
import { policyMap } from '../pictures/policy/policy-map.js';
import { Card, Points } from '../ui/layout.js';
import { CasesPage } from './cases-page.js';
import { figure } from './frame.js';
import { PlanPage } from './plan-page.js';
import { ReportPage } from './report-page.js';

/** Nothing runs and nothing is fetched, whatever the page holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

export type Report = (Findings | PlanReport | CaseFindings) & { decisions?: Decisions };

/** With `choices` null, the report leaves out where the sweep goes wrong and the one rule. */
export async function loadReport(
  services: Services,
  record: SweepRecord,
  wait?: WaitOptions,
  choices: Choices | null = {},
): Promise<Report> {
  const report = record.plan
    ? await loadPlanReport(services, await loadPlanFindings(services, record, wait), wait)
    : await (record.whatIf ? loadCaseFindings : loadFindings)(services, record, wait);
  return choices ? { ...report, decisions: await loadDecisions(services, report, choices, wait) } : report;
}

/** The report as one HTML file with no script, drawn by the dashboard's own components into an empty document. */
export function renderReport(findings: Report, styleSheet: string, scratch: Document): string {
  const decisions = findings.decisions && <DecisionPages {...findings.decisions} record={findings.record} />;
  const page =
    'summary' in findings ? (
      <PlanPage report={findings}>{decisions}</PlanPage>
    ) : 'cases' in findings ? (
      <CasesPage findings={findings}>{decisions}</CasesPage>
    ) : (
      <ReportPage findings={findings}>{decisions}</ReportPage>
    );
  render(page, scratch.body);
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

function DecisionPages({ discovery, robust, record }: Decisions & { record: SweepRecord }): JSX.Element {
  return (
    <>
      {discovery && (
        <Card title="When does it go wrong?" class="tight">
          <DiscoveryAnswer found={discovery} record={record} />
        </Card>
      )}
      {discovery && discoveryPictures(discovery, record).map(figure)}
      {robust && (
        <Card title={`The one rule with the least ${robust.by} regret`} class="tight">
          <RobustAnswer found={robust} />
        </Card>
      )}
      {robust?.policy && <RulePages found={robust} />}
    </>
  );
}

function RulePages({ found }: { found: RobustRule }): JSX.Element {
  return (
    <>
      {figure(policyMap(found.policy, found.plant))}
      <Card title="The rule in words" class="tight">
        <Points texts={found.rule} />
      </Card>
      <WorthCard found={found} />
    </>
  );
}
