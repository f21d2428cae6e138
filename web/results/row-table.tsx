import type { ComponentChildren, JSX } from 'preact';
import { columnLabel, isStartColumn, numberFormatOf } from '../../lib/runs/results/column-wording.js';
import { type Column, rowColumns } from '../../lib/runs/storage/columns.js';
import type { Row } from '../../lib/runs/storage/records.js';
import { formatCell } from '../../lib/wording/cells.js';
import { keepsNoStock } from '../../lib/wording/levels.js';
import { inPlainWords } from '../plain-words.js';
import { Button } from '../ui/controls.js';
import { Card } from '../ui/layout.js';
import { Paged } from '../ui/pages.js';
import { Empty } from '../ui/states.js';
import { type Sorting, Table } from '../ui/table.js';
import { rowNoun } from '../wording.js';
import { Filters, MatchCount } from './filters.js';
import { type RowsProps, useRows } from './selection.js';

type OnPick = (index: number) => void;

/** These lead, and they alone show on a phone. */
const MAIN_RESULTS = ['cost', 'fillRate', 'startBelow', 'baseStock', 'bestMin', 'bestMax', 'regret'];
const EXPORTS = [
  ['csv', 'Export CSV'],
  ['jsonl', 'JSON lines'],
];

/** A sweep's rows, which the server filters, sorts and pages. */
export function RowTable({ onPick, ...props }: RowsProps & { onPick: OnPick }): JSX.Element {
  const {
    record,
    selection: { where, sort },
  } = props;
  const noun = rowNoun(record);
  const { pages, query, sorting } = useRows(props);
  const columns = rowColumns(record).filter(({ name }) => name !== 'label' || record.design === 'table');
  const shown = columnsShown(columns, record.design === 'table', pages.value?.items ?? [], sort);
  const exports = EXPORTS.map(([format, label]) => {
    const href = `/v1/sweeps/${record.id}/export?${new URLSearchParams([['format', format], ...query])}`;
    return <Button key={format} label={label} href={href} download />;
  });
  const none = pages.number > 1 ? `No more ${noun}s match` : `No ${noun} matches`;

  return (
    <Card
      title={noun === 'item' ? 'Items' : 'Scenarios'}
      hint="Choose a row to see its policy, or a heading to sort. An export holds every row that the filters let through."
      actions={<div class="row">{exports}</div>}
      label="Scenarios"
    >
      <Filters columns={columns} where={where} onChange={(next) => props.onChange({ where: next })} />
      <MatchCount record={record} where={where} />
      <Paged
        pages={pages}
        what="rows"
        empty={<Empty title={none}>Remove a filter, or loosen it.</Empty>}
        stale={pages.stale}
      >
        {(rows) => <Rows {...{ rows, shown, sorting, onPick }} />}
      </Paged>
    </Card>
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

function Rows(props: { rows: Row[]; shown: Shown[]; sorting: Sorting; onPick: OnPick }): JSX.Element {
  const { rows, shown, sorting, onPick } = props;
  const indexOf = ({ index, status }: Row): ComponentChildren =>
    status === 'solved' ? <Button kind="link" label={index} aria-label={`Policy of scenario ${index}`} /> : index;
  const from = shown.findIndex(({ role }) => role === 'output');
  return (
    <Table
      class="pickable cards"
      rows={rows}
      columns={shown.map((one, at) => [
        columnLabel(one),
        at === 0 ? indexOf : cellOf(one, rows),
        one.classes,
        one.name,
      ])}
      sorting={sorting}
      rowOf={({ status, index }) => (status === 'solved' ? { onClick: () => onPick(index) } : { class: 'refused' })}
      spanOf={({ status, error }) =>
        status === 'solved' ? undefined : { from, content: <p>Not solved: {inPlainWords(error ?? '')}</p> }
      }
    />
  );
}

function cellOf(column: Column, rows: Row[]): (row: Row) => ComponentChildren {
  const { name, role } = column;
  const format = numberFormatOf(
    column,
    rows.map((row) => row[name]),
    { digits: 4 },
  );
  return (row) => {
    const value = isStartColumn(column) && typeof row[name] === 'number' ? row[name] - 1 : row[name];
    const stop = row[name === 'bestMin' ? 'bestMax' : 'baseStock'];
    if (typeof value === 'string')
      return (
        <div class="text" title={value}>
          {value}
        </div>
      );
    if (role === 'output' && name === 'regret' && value === null) return 'unstable';
    if (role === 'output' && (name === 'bestMin' || name === 'startBelow') && keepsNoStock(value, stop))
      return 'no stock';
    return typeof value === 'number' ? format(value) : formatCell(role === 'carried' ? '' : name, value);
  };
}
