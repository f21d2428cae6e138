import type { ComponentChildren, JSX } from 'preact';
import { OUTPUTS } from '../../lib/study/sensitivity/types.js';
import { commonPictures, type Findings, outputPictures } from '../findings/findings.js';
import { SweepInputs } from '../findings/inputs.js';
import { PolicyChanges } from '../findings/policy-changes.js';
import { Headline, Refusals, SweepWarnings } from '../findings/summary.js';
import { inPlainWords } from '../plain-words.js';
import { NoDemand, ReadingCard } from '../table/reading-card.js';
import { figure, ReportHead } from './report-head.js';

/** A sweep on one page: every picture of cost, and the first picture of each other output. */
export function ReportPage({ findings, children }: { findings: Findings; children?: ComponentChildren }): JSX.Element {
  const { record, overview, sensitivity } = findings;
  const others = OUTPUTS.filter((output) => output !== 'cost').flatMap((output) =>
    outputPictures(findings, output)
      .slice(0, 1)
      .map((picture) => ({
        ...picture,
        caption: `${inPlainWords(sensitivity.outputs[output].finding)} ${picture.caption}`,
      })),
  );
  return (
    <main class="stack">
      <ReportHead record={record} rows={overview.counts.solved + overview.counts.failed} />
      <NoDemand warnings={record.warnings} />
      <Headline findings={findings} output="cost" />
      <SweepWarnings findings={findings} />
      {outputPictures(findings, 'cost').map(figure)}
      <PolicyChanges record={record} />
      {[...commonPictures(findings), ...others].map(figure)}
      <Refusals overview={overview} />
      {children}
      {record.reading && <ReadingCard reading={record.reading} />}
      <SweepInputs overview={overview} />
      <footer class="hint">
        Each scenario is solved for its own best production policy. Fill rate is the share of demand that finds stock.
        Base stock is the level at which production drops to its lowest rate when no order waits. Sweep {record.id},
        solver version {record.solverVersion}.
      </footer>
    </main>
  );
}
