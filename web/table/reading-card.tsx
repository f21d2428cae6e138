import type { ComponentChildren, JSX } from 'preact';
import type { Warning } from '../../lib/vocabulary/errors.js';
import type { Reading } from '../../lib/vocabulary/reading.js';
import { labelOf } from '../../lib/wording/labels.js';
import { readingInWords } from '../../lib/wording/reading.js';
import { Card, paragraphs } from '../ui/layout.js';
import { type Column, Table } from '../ui/table.js';

/** Where each key came from, what was converted, what was taken from the base, and what was left out. */
export function ReadingCard({ reading, stale }: { reading: Reading; stale?: boolean }): JSX.Element {
  const { title, sources, sentences } = readingInWords(reading, labelOf);
  const isTreated = sources.some(([, , treatment]) => treatment);
  const columns: Column<string[]>[] = [
    ['Input', ([key]) => key, ''],
    ['Taken from', ([, column]) => column, 'reason'],
  ];
  if (isTreated) columns.push(['Unit and conversion', ([, , treatment]) => treatment, 'muted']);
  return (
    <Card title="How the table was read" about={title} label class={stale ? 'tight stale' : 'tight'}>
      {sources.length > 0 && <Table class="triples" rows={sources} columns={columns} named />}
      {paragraphs(sentences, 'reason')}
    </Card>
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
