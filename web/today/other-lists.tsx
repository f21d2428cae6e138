import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatMoney } from '../../lib/plan/today/in-words.js';
import type { Named, OpenOrderAdvice, Today } from '../../lib/plan/today/types.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { Card, Fold, Points } from '../ui/layout.js';
import { Pager } from '../ui/pages.js';
import { type Column, Table } from '../ui/table.js';
import { dayOrDash, nameColumn, pageOf } from './cells.js';

const PAGE_SIZE = 10;

const ORDER: Column<OpenOrderAdvice>[] = [
  ['Order', ({ reference }) => reference ?? '–', 'words'],
  ['Supplier', ({ supplier }) => supplier ?? '–', 'words'],
  ['Quantity', ({ quantity }) => formatNumber(quantity, 12)],
  ['Due', ({ due }) => dayOrDash(due)],
];

/** What else the day calls for: open orders to hasten or to cancel, and stock to be rid of. */
export function OtherLists({ today, planId }: { today: Today; planId: string }): JSX.Element {
  const { late, unneeded, excess } = today;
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
    <Card title={`${title} (${formatNumber(rows.length)})`} hint={hint} label={title} class="tight">
      <div class="scroll">
        <Table class="cards rules" rows={shown} columns={[nameColumn(planId), ...columns]} />
      </div>
      <Pager pages={pages} />
    </Card>
  );
}

/** Each kind of doubtful row or item with its treatment, and the cases under it. */
export function Remarks({ remarks }: { remarks: { title: string; cases: string[] }[] }): JSX.Element | null {
  if (remarks.length === 0) return null;
  return (
    <Card title="Remarks" label class="tight">
      {remarks.map(({ title, cases }) => (
        <Fold key={title} summary={title} opensFor={cases.length <= PAGE_SIZE}>
          <Cases cases={cases} />
        </Fold>
      ))}
    </Card>
  );
}

function Cases({ cases }: { cases: string[] }): JSX.Element {
  const { shown, pages } = pageOf(cases, PAGE_SIZE, ...useState(0));
  return (
    <div class="stack tight">
      <Points texts={shown} muted />
      <Pager pages={pages} />
    </div>
  );
}
