import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatMoney } from '../../lib/plan/today/in-words.js';
import type { Named, OpenOrderAdvice, Today } from '../../lib/plan/today/types.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { Fold } from '../ui/fold.js';
import { Pager } from '../ui/pages.js';
import { TableHead } from '../ui/table-head.js';
import { inPlainWords } from '../wording.js';
import { dayOrDash, NameCell, pageOf } from './cells.js';

const PAGE_SIZE = 10;

type Column<Row> = [heading: string, cellOf: (row: Row) => string, classes?: string];

const ORDER: Column<OpenOrderAdvice>[] = [
  ['Order', ({ reference }) => reference ?? '–', 'words'],
  ['Supplier', ({ supplier }) => supplier ?? '–', 'words'],
  ['Quantity', ({ quantity }) => formatNumber(quantity, 12)],
  ['Due', ({ due }) => dayOrDash(due)],
];

/** What else the day calls for: open orders to hasten or to cancel, and stock to be rid of. */
export function OtherLists({
  today: { late, unneeded, excess },
  planId,
}: {
  today: Today;
  planId: string;
}): JSX.Element {
  return (
    <>
      <List
        title="Open orders that come too late"
        hint="The item runs out first. Ask for them sooner."
        {...{ rows: late, planId }}
        columns={[...ORDER, ['Runs out', ({ runsOut }) => dayOrDash(runsOut)]]}
      />
      <List
        title="Open orders that are no longer needed"
        hint="The stock is above its max without them. Cancel them, or put them off."
        {...{ rows: unneeded, planId }}
        columns={ORDER}
      />
      <List
        title="Stock far above its need"
        hint="What lies beyond the max and half a year’s demand, the most money first."
        {...{ rows: excess, planId }}
        columns={[
          ['Free stock', ({ freeStock }) => formatNumber(freeStock, 9)],
          ['Too many', (row) => formatNumber(row.excess, 12)],
          ['Their value', ({ value }) => (value === null ? '–' : formatMoney(value))],
        ]}
      />
    </>
  );
}

function List<Row extends Named>(props: {
  title: string;
  hint: string;
  planId: string;
  rows: Row[];
  columns: Column<Row>[];
}): JSX.Element | null {
  const { title, hint, planId, rows, columns } = props;
  const { shown, pages } = pageOf(rows, PAGE_SIZE, ...useState(0));
  if (rows.length === 0) return null;
  return (
    <section class="card stack tight" aria-label={title}>
      <div>
        <h2>
          {title} ({formatNumber(rows.length)})
        </h2>
        <p class="hint">{hint}</p>
      </div>
      <div class="scroll">
        <table class="cards rules">
          <TableHead
            columns={[
              ['Item'],
              ...columns.map(([heading, , classes = 'number']): [string, string] => [heading, classes]),
            ]}
          />
          <tbody>
            {shown.map((row, at) => (
              <tr key={at}>
                <NameCell item={row} planId={planId} />
                {columns.map(([heading, cellOf, classes = 'number']) => (
                  <td key={heading} class={classes} data-label={heading}>
                    {cellOf(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager pages={pages} />
    </section>
  );
}

/** Each kind of doubtful row or item with its treatment, and the cases under it. */
export function Remarks({ remarks }: { remarks: { title: string; cases: string[] }[] }): JSX.Element | null {
  if (remarks.length === 0) return null;
  return (
    <section class="card stack tight" aria-label="Remarks">
      <h2>Remarks</h2>
      {remarks.map(({ title, cases }) => (
        <Fold key={title} summary={title} opensFor={cases.length <= PAGE_SIZE}>
          <Cases cases={cases} />
        </Fold>
      ))}
    </section>
  );
}

function Cases({ cases }: { cases: string[] }): JSX.Element {
  const { shown, pages } = pageOf(cases, PAGE_SIZE, ...useState(0));
  return (
    <div class="stack tight">
      <ul class="points muted">
        {shown.map((text, at) => (
          <li key={at}>{inPlainWords(text)}</li>
        ))}
      </ul>
      <Pager pages={pages} />
    </div>
  );
}
