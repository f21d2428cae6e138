import type { JSX } from 'preact';
import { OUTPUTS } from '../../lib/analysis/sensitivity/types.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { formatMoment } from '../../lib/wording/time.js';
import { commonPictures, type Findings, outputPictures } from '../findings/findings.js';
import { SweepInputs } from '../findings/inputs.js';
import { PolicyChanges } from '../findings/policy-changes.js';
import { Headline, Refusals, SweepWarnings } from '../findings/summary.js';
import { Figure } from '../pictures/figure.js';
import type { Picture } from '../pictures/picture.js';
import { NoDemand, ReadingCard } from '../table/reading-card.js';
import { DESIGN_LABELS, inPlainWords } from '../wording.js';

const FIGURE_WIDTH = 760;

/** A sweep on one page: every picture of cost, and the first picture of each other output. */
export function ReportPage({ findings }: { findings: Findings }): JSX.Element {
  const { record, overview, sensitivity } = findings;
  const others = OUTPUTS.filter((output) => output !== 'cost').flatMap((output) =>
    outputPictures(findings, output)
      .slice(0, 1)
      .map((picture) => ({
        ...picture,
        caption: `${inPlainWords(sensitivity.outputs[output].finding)} ${picture.caption}`,
      })),
  );
  const figure = (picture: Picture): JSX.Element => (
    <Figure key={picture.title} picture={picture} fixedWidth={FIGURE_WIDTH} />
  );
  const rows = overview.counts.solved + overview.counts.failed;
  return (
    <main class="stack">
      <header>
        <p class="eyebrow">stockrate report</p>
        <h1>{record.name}</h1>
        <p class="muted">
          {DESIGN_LABELS[record.design]} design · {plural(record.counts.total, 'scenario')} ·{' '}
          {formatMoment(record.finishedAt ?? record.createdAt, 'UTC')} UTC
        </p>
      </header>
      {record.status !== 'succeeded' && (
        <p class="notice">
          This sweep is incomplete ({record.status}). The report covers {formatNumber(rows)} of its{' '}
          {plural(record.counts.total, 'scenario')}.
        </p>
      )}
      <NoDemand warnings={record.warnings} />
      <Headline findings={findings} output="cost" />
      <SweepWarnings findings={findings} />
      {outputPictures(findings, 'cost').map(figure)}
      <PolicyChanges record={record} />
      {[...commonPictures(findings), ...others].map(figure)}
      <Refusals overview={overview} />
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
