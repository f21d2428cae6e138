import type { JSX } from 'preact';
import type { OutputName } from '../../lib/analysis/sensitivity/types.js';
import type { Overview } from '../../lib/sweep/findings/overview/types.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { Stats } from '../ui/stats.js';
import { inPlainWords } from '../wording.js';
import { type Findings, headlineStats } from './findings.js';

/** The finding in a sentence, over the headline numbers. */
export function Headline({ findings, output }: { findings: Findings; output: OutputName }): JSX.Element {
  const { finding, notes } = findings.sensitivity.outputs[output];
  return (
    <section class="card stack" aria-label="Finding">
      <div class="stack tight">
        <p class="finding">{inPlainWords(finding)}</p>
        {notes.length > 0 && <p class="muted">{inPlainWords(notes.join(' '))}</p>}
      </div>
      <Stats stats={headlineStats(findings)} ruled />
    </section>
  );
}

export function Refusals({ overview: { refusals, counts } }: { overview: Overview }): JSX.Element | null {
  if (refusals.length === 0) return null;
  const others = refusals.reduce((left, { count }) => left - count, counts.failed);
  return (
    <section class="card stack tight">
      <h2>Why {plural(counts.failed, 'scenario was', 'scenarios were')} refused</h2>
      <table>
        <tbody>
          {refusals.map(({ index, count, message }) => (
            <tr key={index}>
              <td class="tally">{count === 1 ? `Scenario ${index}` : `${formatNumber(count)} like this`}</td>
              <td class="reason">{inPlainWords(message)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {others > 0 && <p class="hint">And {formatNumber(others)} for other reasons.</p>}
    </section>
  );
}
