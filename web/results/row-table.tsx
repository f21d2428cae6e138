import type { JSX } from 'preact';
import { columnLabel } from '../../lib/sweep/results/column-wording.js';
import { type Column, rowColumns } from '../../lib/sweep/storage/columns.js';
import type { Row, SweepRecord } from '../../lib/sweep/storage/records.js';
import { formatColumn } from '../../lib/wording/cells.js';
import { api } from '../api.js';
import { Pager, usePages } from '../ui/pages.js';
import { Empty, Failure, Loading } from '../ui/states.js';
import { inPlainWords } from '../wording.js';
import { Filters } from './filters.js';
import { queryOfSelection, type Selection } from './selection.js';

interface RowTableProps {
  record: SweepRecord;
  selection: Selection;
  onChange(selection: Selection): void;
  onPick(index: number): void;
}

const RESULTS = [
  'cost',
  'fillRate',
  'startBelow',
  'baseStock',
  'bestMin',
  'bestMax',
  'regret',
  'meanStock',
  'meanCustomers',
  'stockoutProbability',
];
const EXPORTS = [
  ['csv', 'Export CSV'],
  ['jsonl', 'JSON lines'],
];

/** A sweep's rows, which the server filters, sorts and pages. */
export function RowTable({ record, selection, onChange, onPick }: RowTableProps): JSX.Element {
  const { where, sort } = selection;
  const query = queryOfSelection({ ...selection, output: 'cost' });
  const pages = usePages(`${record.batches.finished} ${query}`, (page) =>
    api.sweeps.results(record.id, { ...page, where, sort }),
  );
  const { value, error, stale, reload } = pages;
  const columns = rowColumns(record).filter(({ name }) => name !== 'label' || record.design === 'table');
  const named = (names: string[]): Column[] =>
    names.flatMap((name) => columns.find((column) => column.name === name) ?? []);
  const inputs = named(['label', ...record.columns.map(({ name }) => name)]);
  const results = named(RESULTS).filter(({ role }) => role === 'output');

  const header = (column: Column): JSX.Element => {
    const { name, type } = column;
    const order = sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : undefined;
    const next = order === 'ascending' ? `-${name}` : order === 'descending' ? undefined : name;
    return (
      <th key={name} scope="col" class={type === 'text' || name === 'index' ? undefined : 'number'} aria-sort={order}>
        <button type="button" class="sorter" onClick={() => onChange({ ...selection, sort: next })}>
          {columnLabel(column)}
          {order && <span aria-hidden="true">{order === 'ascending' ? '\u00a0↑' : '\u00a0↓'}</span>}
        </button>
      </th>
    );
  };

  return (
    <section class="card stack" aria-label="Scenarios">
      <div class="row spread">
        <div>
          <h2>Scenarios</h2>
          <p class="hint">
            Choose a row to see its policy, or a heading to sort. An export holds every row that the filters let
            through.
          </p>
        </div>
        <div class="row">
          {EXPORTS.map(([format, label]) => (
            <a
              key={format}
              class="button"
              href={`/v1/sweeps/${record.id}/export?${new URLSearchParams([['format', format], ...query])}`}
              download
            >
              {label}
            </a>
          ))}
        </div>
      </div>
      <Filters columns={columns} where={where} onChange={(next) => onChange({ ...selection, where: next })} />
      {error ? (
        <Failure title="The rows could not be loaded" error={error} retry={reload} />
      ) : !value || (stale && value.items.length === 0) ? (
        <Loading>Loading the rows…</Loading>
      ) : value.items.length === 0 ? (
        <Empty title={pages.number > 1 ? 'No more scenarios match' : 'No scenario matches'}>
          Remove a filter, or loosen it.
        </Empty>
      ) : (
        <div class={stale ? 'scroll stale' : 'scroll'} aria-busy={stale}>
          <table class="pickable">
            <thead>
              <tr>{[...named(['index']), ...inputs, ...results].map(header)}</tr>
            </thead>
            <Rows rows={value.items} inputs={inputs} results={results} onPick={onPick} />
          </table>
        </div>
      )}
      <Pager pages={pages} />
    </section>
  );
}

function Rows({
  rows,
  inputs,
  results,
  onPick,
}: { rows: Row[]; inputs: Column[]; results: Column[] } & Pick<RowTableProps, 'onPick'>): JSX.Element {
  const formats = new Map(
    [...inputs, ...results].map(({ name, role }) => [
      name,
      formatColumn(
        role === 'carried' ? '' : name,
        rows.map((row) => row[name]),
      ),
    ]),
  );
  const cells = (row: Row, columns: Column[]): JSX.Element[] =>
    columns.map(({ name, type }) => (
      <td key={name} class={type === 'text' ? 'words' : 'number'}>
        {name === 'regret' && row.regret === null ? 'unstable' : formats.get(name)?.(row[name])}
      </td>
    ));
  return (
    <tbody>
      {rows.map((row) =>
        row.status === 'solved' ? (
          <tr key={row.index} onClick={() => onPick(row.index)}>
            <td>
              <button type="button" class="link" aria-label={`Policy of scenario ${row.index}`}>
                {row.index}
              </button>
            </td>
            {cells(row, [...inputs, ...results])}
          </tr>
        ) : (
          <tr key={row.index} class="refused">
            <td>{row.index}</td>
            {cells(row, inputs)}
            <td colSpan={results.length} class="reason problem">
              Refused: {inPlainWords(row.error ?? '')}
            </td>
          </tr>
        ),
      )}
    </tbody>
  );
}
