import type { ComponentChildren, JSX } from 'preact';
import { formatNumber } from '../../lib/wording/numbers.js';
import { CASE_OUTPUTS, type CaseFindings, casePictures } from '../findings/cases/case-findings.js';
import { CaseHeadline } from '../findings/cases/case-headline.js';
import { CasesTable } from '../findings/cases/cases-table.js';
import { ReadingCard } from '../table/reading-card.js';
import { figure, ReportHead } from './report-head.js';

/** So many cases come before the pictures. */
const FEW = 24;

/** A what-if on one page: every picture of cost, the first of each other total, and the cases. */
export function CasesPage({
  findings,
  children,
}: {
  findings: CaseFindings;
  children?: ComponentChildren;
}): JSX.Element {
  const { record, overview, cases } = findings;
  const rows = overview.counts.solved + overview.counts.failed;
  const table = (
    <section class="card stack tight long">
      <h2>{cases.length < rows ? `The first ${formatNumber(cases.length)} cases` : 'The cases'}</h2>
      <CasesTable record={record} cases={cases} />
    </section>
  );
  return (
    <main class="stack">
      <ReportHead record={record} rows={rows} />
      <CaseHeadline findings={findings} output="cost" />
      {cases.length <= FEW && table}
      {CASE_OUTPUTS.flatMap((output) => casePictures(findings, output).slice(0, output === 'cost' ? undefined : 1)).map(
        figure,
      )}
      {children}
      {cases.length > FEW && table}
      {record.reading && <ReadingCard reading={record.reading} />}
      <footer class="hint">
        Costs are per working day. The overall fill rate is the share of all items ordered that are in stock. What-if{' '}
        {record.id}, from {record.whatIf?.fileName}, solver version {record.solverVersion}.
      </footer>
    </main>
  );
}
