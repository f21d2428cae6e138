// The answers of `discover` and `robust` in words and tables, for the dashboard and the report alike.
import type { JSX } from 'preact';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import type { Discovery } from '../../../lib/study/discovery/types.js';
import { describeSize, limitRows } from '../../../lib/study/discovery/words.js';
import { describeBasis, regretRows, worthRows } from '../../../lib/study/robust/tables.js';
import type { Robust, RobustRule } from '../../../lib/study/robust/types.js';
import { OUTPUT_GROUPS } from '../../../lib/vocabulary/outputs.js';
import { nounOf } from '../../../lib/wording/labels.js';
import { inPlainWords } from '../../plain-words.js';
import { Card, paragraphs } from '../../ui/layout.js';
import { Warnings } from '../../ui/states.js';
import { type Column, Table } from '../../ui/table.js';
import { inItsTerms } from '../../wording.js';

const RESULTS = new RegExp(`"[^"]*"|\\b(${Object.values(OUTPUT_GROUPS).flatMap(Object.keys).join('|')})\\b`, 'g');

export function DiscoveryAnswer({ found, record }: { found: Discovery; record: SweepRecord }): JSX.Element {
  const { box } = found;
  const finding = inItsTerms(record, found.finding);
  const warnings = found.warnings.map(({ code, message }) => ({ code, message: inItsTerms(record, message) }));
  const rows = box ? limitRows(box) : [];
  return (
    <>
      <p class="finding">{inPlainWords(finding).replace(RESULTS, (match, name) => (name ? nounOf(name) : match))}</p>
      {rows.length > 1 && <TextTable rows={rows} numbers={(at) => at === 2} />}
      {box && (
        <p class="hint">
          The box holds {inItsTerms(record, describeSize(found, box))}. A quasi-p value is the chance of so dense a box
          if that limit made no difference.
        </p>
      )}
      <Warnings warnings={warnings} />
    </>
  );
}

export function RobustAnswer({ found }: { found: Robust }): JSX.Element {
  const [head, ...rows] = found.policy ? regretRows(found) : [];
  const worded = rows.map((row) => [...row.slice(0, -1), inPlainWords(row[row.length - 1])]);
  return (
    <>
      <p class="finding">{found.finding}</p>
      {found.policy && (
        <>
          <TextTable rows={[head, ...worded]} numbers={(at) => at > 0 && at < head.length - 1} />
          <p class="hint">
            Regret is what a rule costs above each scenario’s own best rule. {describeBasis(found).join(' ')}
          </p>
        </>
      )}
      <Warnings warnings={found.warnings} />
    </>
  );
}

export function WorthCard({ found }: { found: RobustRule }): JSX.Element | null {
  if (found.inputs.length === 0) return null;
  const [lead, ...notes] = found.measuring.map((sentence) => inPlainWords(sentence));
  return (
    <Card title="What is worth measuring?" class="tight">
      <p class="finding">{lead}</p>
      {paragraphs(notes)}
      <TextTable rows={worthRows(found)} numbers={(at) => at > 0} />
      <p class="hint">
        Worth knowing is the mean saving from choosing the rule once that one input is known exactly. It is the most
        that measuring it could be worth.
      </p>
    </Card>
  );
}

/** Rows of text under the first, their head. Columns whose place is in `numbers` are set to the right. */
function TextTable({
  rows: [head, ...rows],
  numbers,
}: {
  rows: string[][];
  numbers(at: number): boolean;
}): JSX.Element {
  const columns = head.map(
    (heading, at): Column<string[]> =>
      at === 0
        ? [heading, ([name]) => inPlainWords(name), 'name']
        : [heading, (row) => row[at], numbers(at) ? 'number' : 'reason'],
  );
  return <Table class="cards" rows={rows} columns={columns} />;
}
