import type { ComponentChildren, JSX } from 'preact';
import { OUTPUTS } from '../../lib/study/sensitivity/types.js';
import { commonPictures, type Findings, outputPictures } from '../findings/findings.js';
import { SweepInputs } from '../findings/inputs.js';
import { Headline, PolicyChanges, Refusals, SweepWarnings } from '../findings/summary.js';
import { inPlainWords } from '../plain-words.js';
import { NoDemand, ReadingCard } from '../table/reading-card.js';
import { figure, ReportFrame } from './frame.js';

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
  const footer = `Each scenario is solved for its own best production policy. Fill rate is the share of demand that finds stock. Base stock is the level at which production drops to its lowest rate when no order waits. Sweep ${record.id}`;
  return (
    <ReportFrame record={record} rows={overview.counts.solved + overview.counts.failed} footer={footer}>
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
    </ReportFrame>
  );
}
