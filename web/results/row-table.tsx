import type { JSX } from 'preact';
import { columnLabel, isStartColumn, numberFormatOf } from '../../lib/runs/results/column-wording.js';
import { type Column, rowColumns } from '../../lib/runs/storage/columns.js';
import type { Row, SweepRecord } from '../../lib/runs/storage/records.js';
import { formatCell } from '../../lib/wording/cells.js';
import { keepsNoStock } from '../../lib/wording/levels.js';
import { api } from '../api.js';
import { Pager, usePages } from '../ui/pages.js';
import { Empty, Failure, Loading } from '../ui/states.js';
import { inPlainWords, rowNoun } from '../wording.js';
import { Filters } from './filters.js';
import { MatchCount } from './match-count.js';
import { queryOfSelection, type Selection } from './selection.js';
import { SortHeading } from './sort-heading.js';

interface RowTableProps {
  record: SweepRecord;
  selection: Selection;
  onChange(selection: Selection): void;
  onPick(index: number): void;
}

/** These lead, and they alone show on a phone. */
const MAIN_RESULTS = ['cost', 'fillRate', 'startBelow', 'baseStock', 'bestMin', 'bestMax', 'regret'];
const EXPORTS = [
  ['csv', 'Export CSV'],
  ['jsonl', 'JSON lines'],
];

/** A sweep's rows, which the server filters, sorts and pages. */
export function RowTable({ record, selection, onChange, onPick }: RowTableProps): JSX.Element {
  const { where, sort } = selection;
  const noun = rowNoun(record);
  const query = queryOfSelection({ where, sort, output: 'cost' });
  const pages = usePages(`${record.batches.finished} ${query}`, (page) =>
    api.sweeps.results(record.id, { ...page, where, sort }),
  );
  const { value, error, stale, reload } = pages;
  const columns = rowColumns(record).filter(({ name }) => name !== 'label' || record.design === 'table');
  const shown = columnsShown(columns, record.design === 'table', value?.items ?? [], sort);

  const header = (column: Shown): JSX.Element => (
    <SortHeading
      key={column.name}
      {...{ ...column, sort }}
      label={columnLabel(column)}
      onSort={(next) => onChange({ ...selection, sort: next })}
    />
  );

  return (
    <section class="card stack" aria-label="Scenarios">
      <div class="row spread">
        <div>
          <h2>{noun === 'item' ? 'Items' : 'Scenarios'}</h2>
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
      <MatchCount record={record} where={where} />
      {error ? (
        <Failure title="The rows could not be loaded" error={error} retry={reload} />
      ) : !value || (stale && value.items.length === 0) ? (
        <Loading>Loading the rows…</Loading>
      ) : value.items.length === 0 ? (
        <Empty title={pages.number > 1 ? `No more ${noun}s match` : `No ${noun} matches`}>
          Remove a filter, or loosen it.
        </Empty>
      ) : (
        <div class={stale ? 'scroll stale' : 'scroll'} aria-busy={stale}>
          <table class="pickable cards">
            <thead>
              <tr>{shown.map(header)}</tr>
            </thead>
            <Rows rows={value.items} columns={shown} onPick={onPick} />
          </table>
        </div>
      )}
      <Pager pages={pages} />
    </section>
  );
}

type Shown = Column & { classes: string };

/**
 * The columns in the order of reading. A table's own columns are many and known to the user, so they follow the results.
 * A lesser result that is nil in every row, such as the set-ups of a line that has none, is left out.
 */
function columnsShown(columns: Column[], isTable: boolean, rows: Row[], sort: string | undefined): Shown[] {
  const named = (names: string[], role: Column['role']): Column[] =>
    names.flatMap((name) => columns.find((column) => column.name === name && column.role === role) ?? []);
  const style = (list: Column[], more = ''): Shown[] =>
    list.map((column) => ({ ...column, classes: `${column.type === 'text' ? 'words' : 'number'} ${more}` }));
  const inputs = columns.filter(({ role }) => role === 'key' || role === 'carried');
  const [description] = inputs.filter(({ name, type }) => type === 'text' && /descr|^name$/i.test(name));
  const lesser = columns.filter(
    ({ name, role }) =>
      role === 'output' &&
      !MAIN_RESULTS.includes(name) &&
      (rows.some((row) => row[name]) || sort?.replace(/^-/, '') === name),
  );
  const main = style(named(MAIN_RESULTS, 'output'));
  const index = named(['index'], 'identity').map((column) => ({ ...column, classes: '' }));
  if (!isTable) return [...index, ...style(inputs), ...main, ...style(lesser, 'minor')];
  return [
    ...index,
    ...style(named(['label'], 'identity'), 'name'),
    ...style(description ? [description] : [], 'description'),
    ...main,
    ...style([...inputs.filter((column) => column !== description), ...lesser], 'minor'),
  ];
}

function Rows({
  rows,
  columns,
  onPick,
}: { rows: Row[]; columns: Shown[] } & Pick<RowTableProps, 'onPick'>): JSX.Element {
  const formats = columns.map((column) =>
    numberFormatOf(
      column,
      rows.map((row) => row[column.name]),
      { digits: 4 },
    ),
  );
  const cell = (row: Row, column: Shown, at: number): JSX.Element => {
    const { name, role, classes } = column;
    const value = isStartColumn(column) && typeof row[name] === 'number' ? row[name] - 1 : row[name];
    const stop = row[name === 'bestMin' ? 'bestMax' : 'baseStock'];
    const isIdle = role === 'output' && (name === 'bestMin' || name === 'startBelow') && keepsNoStock(value, stop);
    const text = typeof value === 'number' ? formats[at](value) : formatCell(role === 'carried' ? '' : name, value);
    return (
      <td key={name} class={classes} data-label={/name|description/.test(classes) ? undefined : columnLabel(column)}>
        {typeof value === 'string' ? (
          <div class="text" title={value}>
            {text}
          </div>
        ) : role === 'output' && name === 'regret' && value === null ? (
          'unstable'
        ) : isIdle ? (
          'no stock'
        ) : (
          text
        )}
      </td>
    );
  };
  const firstResult = columns.findIndex(({ role }) => role === 'output');
  return (
    <tbody>
      {rows.map((row) => {
        const cells = columns.map((column, at) => cell(row, column, at));
        return row.status === 'solved' ? (
          <tr key={row.index} onClick={() => onPick(row.index)}>
            <td>
              <button type="button" class="link" aria-label={`Policy of scenario ${row.index}`}>
                {row.index}
              </button>
            </td>
            {cells.slice(1)}
          </tr>
        ) : (
          <tr key={row.index} class="refused">
            <td>{row.index}</td>
            {cells.slice(1, firstResult)}
            <td colSpan={columns.length - firstResult} class="reason problem">
              <p>Not solved: {inPlainWords(row.error ?? '')}</p>
            </td>
          </tr>
        );
      })}
    </tbody>
  );
}
