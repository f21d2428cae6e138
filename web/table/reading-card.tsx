import type { ComponentChildren, JSX } from 'preact';
import type { Warning } from '../../lib/vocabulary/errors.js';
import type { Reading } from '../../lib/vocabulary/reading.js';
import { labelOf } from '../../lib/wording/labels.js';
import { readingInWords } from '../../lib/wording/reading.js';
import { TableHead } from '../ui/table-head.js';

/** Where each key came from, what was converted, what was taken from the base, and what was left out. */
export function ReadingCard({ reading, stale }: { reading: Reading; stale?: boolean }): JSX.Element {
  const { title, sources, sentences } = readingInWords(reading, labelOf);
  const isTreated = sources.some(([, , treatment]) => treatment);
  return (
    <section class={stale ? 'card stack tight stale' : 'card stack tight'} aria-label="How the table was read">
      <div>
        <h2>How the table was read</h2>
        <p class="muted reason">{title}</p>
      </div>
      {sources.length > 0 && (
        <table class="triples">
          <TableHead
            columns={isTreated ? [['Input'], ['Taken from'], ['Unit and conversion']] : [['Input'], ['Taken from']]}
          />
          <tbody>
            {sources.map(([key, column, treatment]) => (
              <tr key={key}>
                <th scope="row">{key}</th>
                <td class="reason">{column}</td>
                {isTreated && <td class="muted">{treatment}</td>}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {sentences.map((sentence) => (
        <p key={sentence} class="reason">
          {sentence}
        </p>
      ))}
    </section>
  );
}

/** The warning that every item has the same demand. `children` are the means to mend that. */
export function NoDemand(props: { warnings: readonly Warning[]; children?: ComponentChildren }): JSX.Element | null {
  if (!props.warnings.some(isNoDemand)) return null;
  return (
    <div class="notice bad alarm stack tight" role="alert">
      <h2>No column sets the demand</h2>
      <p>
        Every item gets the base scenario’s arrival rate, whatever it really sells. Unless they all sell alike, the
        advice is wrong.
      </p>
      {props.children}
    </div>
  );
}

export function isNoDemand({ code }: Warning): boolean {
  return code === 'no-demand';
}
