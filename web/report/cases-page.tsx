import type { ComponentChildren, JSX } from 'preact';
import { formatNumber } from '../../lib/wording/numbers.js';
import { CASE_OUTPUTS, type CaseFindings, casePictures } from '../findings/cases/case-findings.js';
import { CaseHeadline, CasesTable } from '../findings/cases/cases.js';
import { ReadingCard } from '../table/reading-card.js';
import { Card } from '../ui/layout.js';
import { figure, ReportFrame } from './frame.js';

/** So many cases come before the pictures. */
const FEW = 24;

/** A what-if on one page: every picture of cost, the first of each other total, and the cases. */
export function CasesPage(props: { findings: CaseFindings; children?: ComponentChildren }): JSX.Element {
  const { findings, children } = props;
  const { record, overview, cases } = findings;
  const rows = overview.counts.solved + overview.counts.failed;
  const table = (
    <Card
      title={cases.length < rows ? `The first ${formatNumber(cases.length)} cases` : 'The cases'}
      class="tight long"
    >
      <CasesTable record={record} cases={cases} />
    </Card>
  );
  const footer = `Costs are per working day. The overall fill rate is the share of all items ordered that are in stock. What-if ${record.id}, from ${record.whatIf?.fileName}`;
  return (
    <ReportFrame {...{ record, rows, footer }}>
      <CaseHeadline findings={findings} output="cost" />
      {cases.length <= FEW && table}
      {CASE_OUTPUTS.flatMap((output) => casePictures(findings, output).slice(0, output === 'cost' ? undefined : 1)).map(
        figure,
      )}
      {children}
      {cases.length > FEW && table}
      {record.reading && <ReadingCard reading={record.reading} />}
    </ReportFrame>
  );
}
