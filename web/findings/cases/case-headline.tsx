import type { JSX } from 'preact';
import type { OutputName } from '../../../lib/study/sensitivity/types.js';
import { plural } from '../../../lib/wording/numbers.js';
import { inPlainWords } from '../../plain-words.js';
import { Warnings } from '../../ui/states.js';
import { Stats } from '../../ui/stats.js';
import { inItsTerms } from '../../wording.js';
import { type CaseFindings, caseStats } from './case-findings.js';

/** What moves one of the totals most, over the range of each. */
export function CaseHeadline({ findings, output }: { findings: CaseFindings; output: OutputName }): JSX.Element {
  const { record, sensitivity } = findings;
  const { finding, notes } = sensitivity.outputs[output];
  const worded = (text: string): string => inItsTerms(record, inPlainWords(text));
  const warnings = [...record.warnings, ...sensitivity.warnings];
  return (
    <>
      <section class="card stack" aria-label="Finding">
        <div class="stack tight">
          <p class="finding">{worded(finding)}</p>
          <p class="muted">
            Each case is a whole plan of {plural(record.whatIf?.items ?? 0, 'item')}, and its figures are promises.{' '}
            {worded(notes.join(' '))}
          </p>
        </div>
        <Stats stats={caseStats(findings)} ruled />
      </section>
      <Warnings warnings={warnings.map(({ code, message }) => ({ code, message: inItsTerms(record, message) }))} />
    </>
  );
}
