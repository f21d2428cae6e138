import type { JSX } from 'preact';
import type { Row, SweepRecord } from '../../../lib/runs/storage/records.js';
import { figureFormat, inPlainWords } from '../../wording.js';
import { plainHeading } from '../plan/rules-table.js';
import { totalLabel } from './case-findings.js';
import { changeInWords, changeLabel } from './variations.js';

const TOTALS = ['cost', 'overallFillRate', 'meanStock', 'stockValue', 'fullestLoad', 'regret', 'keptFillRate'];

interface CasesTableProps {
  record: SweepRecord;
  cases: Row[];
  heading?: typeof plainHeading;
  onOpen?(row: Row): void;
}

/** A what-if's cases with their totals. A total that is nil in each of them is left out. */
export function CasesTable({ record, cases, heading = plainHeading, onOpen }: CasesTableProps): JSX.Element {
  const keys = record.columns.filter(({ varied }) => varied).map(({ name }) => name);
  const totals = TOTALS.filter((name) => name === 'cost' || cases.some((row) => row[name])).map((name) => ({
    name,
    format: figureFormat(
      name,
      cases.map((row) => row[name] as number | null),
      4,
    ),
  }));
  return (
    <table class="cards">
      <thead>
        <tr>
          {heading('index', 'Case', '')}
          {keys.map((key) => heading(key, changeLabel(key), 'number'))}
          {totals.map(({ name }) => heading(name, totalLabel(name), 'number'))}
        </tr>
      </thead>
      <tbody>
        {cases.map((row) => (
          <tr key={row.index}>
            <td class="name">
              {onOpen && row.status === 'solved' ? (
                <button type="button" class="link" onClick={() => onOpen(row)}>
                  Case&nbsp;{row.index}
                </button>
              ) : (
                <>Case&nbsp;{row.index}</>
              )}
            </td>
            {keys.map((key) => (
              <td key={key} class="number" data-label={changeLabel(key)}>
                <b>{changeInWords(key, row[key])}</b>
              </td>
            ))}
            {row.status === 'failed' ? (
              <td colSpan={totals.length} class="reason problem">
                No plan: {inPlainWords(row.error ?? '')}
              </td>
            ) : (
              totals.map(({ name, format }) => (
                <td key={name} class="number" data-label={totalLabel(name)}>
                  {format(row[name] as number | null)}
                </td>
              ))
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
