import type { ComponentChildren, JSX } from 'preact';
import type { Row, SweepRecord } from '../../../lib/runs/storage/records.js';
import type { OutputName } from '../../../lib/study/sensitivity/types.js';
import { plural } from '../../../lib/wording/numbers.js';
import { inPlainWords } from '../../plain-words.js';
import { Button } from '../../ui/controls.js';
import { Lead } from '../../ui/layout.js';
import { Warnings } from '../../ui/states.js';
import { type Column, type Sorting, type Span, Table } from '../../ui/table.js';
import { figureCell, inItsTerms } from '../../wording.js';
import { type CaseFindings, caseStats, totalLabel } from './case-findings.js';
import { changeInWords, changeLabel } from './variations.js';

const TOTALS = ['cost', 'overallFillRate', 'meanStock', 'stockValue', 'fullestLoad', 'regret', 'keptFillRate'];

interface CasesTableProps {
  record: SweepRecord;
  cases: Row[];
  sorting?: Sorting;
  onOpen?(row: Row): void;
}

/** A what-if's cases with their totals. A total that is nil in each of them is left out. */
export function CasesTable({ record, cases, sorting, onOpen }: CasesTableProps): JSX.Element {
  const nameOf = (row: Row): ComponentChildren => {
    const name = `Case\u00a0${row.index}`;
    return onOpen && row.status === 'solved' ? <Button kind="link" label={name} onClick={() => onOpen(row)} /> : name;
  };
  const keys = record.columns
    .filter(({ varied }) => varied)
    .map(
      ({ name }): Column<Row> => [changeLabel(name), (row) => <b>{changeInWords(name, row[name])}</b>, 'number', name],
    );
  const totals = TOTALS.filter((name) => name === 'cost' || cases.some((row) => row[name])).map(
    (name): Column<Row> => [
      totalLabel(name),
      figureCell(name, cases, (row) => row[name] as number | null, 4),
      'number',
      name,
    ],
  );
  const spanOf = ({ status, error }: Row): Span | undefined =>
    status === 'failed' ? { from: 1 + keys.length, content: `No plan: ${inPlainWords(error ?? '')}` } : undefined;
  const columns: Column<Row>[] = [['Case', nameOf, 'name', 'index'], ...keys, ...totals];
  return <Table class="cards" rows={cases} columns={columns} sorting={sorting} spanOf={spanOf} />;
}

/** What moves one of the totals most, over the range of each. */
export function CaseHeadline({ findings, output }: { findings: CaseFindings; output: OutputName }): JSX.Element {
  const { record, sensitivity } = findings;
  const { finding, notes } = sensitivity.outputs[output];
  const worded = (text: string): string => inItsTerms(record, inPlainWords(text));
  const warnings = [...record.warnings, ...sensitivity.warnings];
  return (
    <>
      <Lead label="Finding" finding={worded(finding)} stats={caseStats(findings)}>
        <p class="muted">
          Each case is a whole plan of {plural(record.whatIf?.items ?? 0, 'item')}, and its figures are promises.{' '}
          {worded(notes.join(' '))}
        </p>
      </Lead>
      <Warnings warnings={warnings.map(({ code, message }) => ({ code, message: inItsTerms(record, message) }))} />
    </>
  );
}
