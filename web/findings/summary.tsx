import type { JSX } from 'preact';
import type { Overview } from '../../lib/runs/findings/overview/types.js';
import type { OutputName } from '../../lib/study/sensitivity/types.js';
import { scenarioName } from '../../lib/wording/labels.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { inPlainWords } from '../plain-words.js';
import { isNoDemand } from '../table/reading-card.js';
import { Card, Points } from '../ui/card.js';
import { Warnings } from '../ui/states.js';
import { Stats } from '../ui/stats.js';
import { Labelled, withHint } from '../ui/table.js';
import { type Findings, headlineStats } from './findings.js';

/** The finding in a sentence, over the headline numbers. A table's cost leads with all that a planner acts on. */
export function Headline({ findings, output }: { findings: Findings; output: OutputName }): JSX.Element {
  const { outputs, catalogue } = findings.sensitivity;
  const { finding, notes } = outputs[output];
  const headlines = (output === 'cost' && catalogue?.headlines) || [];
  const others = headlines.filter((sentence) => sentence !== finding);
  const remarks = notes.filter((note) => !headlines.includes(note));
  return (
    <section class="card stack" aria-label="Finding">
      <div class="stack tight">
        <p class="finding">{inPlainWords(finding)}</p>
        {others.length > 0 && <Points texts={others} />}
        {remarks.length > 0 && <p class="muted">{inPlainWords(remarks.join(' '))}</p>}
      </div>
      <Stats stats={headlineStats(findings)} ruled />
    </section>
  );
}

/** A sweep's warnings, but for the one that `NoDemand` shows. */
export function SweepWarnings({ findings: { record, sensitivity } }: { findings: Findings }): JSX.Element {
  return (
    <Warnings warnings={[...record.warnings, ...sensitivity.warnings].filter((warning) => !isNoDemand(warning))} />
  );
}

export function Refusals({ overview: { refusals, counts, tableFile } }: { overview: Overview }): JSX.Element | null {
  if (refusals.length === 0) return null;
  const others = refusals.reduce((left, { count }) => left - count, counts.failed);
  const rows = refusals.map(({ index, label = null, count, message }) => [
    count === 1
      ? scenarioName({ index, label })
      : withHint(`${formatNumber(count)} like this`, label && `such as ${label}`),
    inPlainWords(message),
  ]);
  return (
    <Card title={`Why ${plural(counts.failed, tableFile ? 'item' : 'scenario')} could not be solved`} class="tight">
      <Labelled rows={rows} />
      {others > 0 && <p class="hint">And {formatNumber(others)} for other reasons.</p>}
    </Card>
  );
}
