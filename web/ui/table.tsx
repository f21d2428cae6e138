import type { ComponentChildren, JSX } from 'preact';

/**
 * The class `number`, which is the default, aligns a column to the right, and `wide-only` hides it in a narrow window.
 * `sortBy` is the column of the sweep's rows that it stands for.
 */
export type Column<Row> = [heading: string, cellOf: (row: Row) => ComponentChildren, classes?: string, sortBy?: string];

export interface Sorting {
  /** In the API's own form, such as `-cost`. */
  sort: string | undefined;
  onSort(sort: string | undefined): void;
}

/** One cell in place of the columns from `from` up to `to`, or to the end. Without a heading, it is a fault. */
export interface Span {
  from: number;
  to?: number;
  content?: ComponentChildren;
  heading?: string;
}

interface TableProps<Row> {
  rows: readonly Row[];
  columns: Column<Row>[];
  /** With `cards`, each row is a card on a phone.  */
  class?: string;

  /** Whether the first column heads its row. */
  named?: boolean;
  sorting?: Sorting;
  spanOf?(row: Row): Span | undefined;
  /** The attributes of a row. */
  rowOf?(row: Row): { class?: string; onClick?(): void };
}

export function Table<Row>({ rows, sorting, class: classes, ...shape }: TableProps<Row>): JSX.Element {
  return (
    <table class={classes}>
      <TableHead columns={shape.columns} sorting={sorting} />
      <tbody>
        {rows.map((row, at) => (
          <TableRow key={at} row={row} {...shape} />
        ))}
      </tbody>
    </table>
  );
}

/** A card shows each figure under its heading. */
export function TableRow<Row>(props: Omit<TableProps<Row>, 'rows'> & { row: Row }): JSX.Element {
  const { row, columns, named, spanOf, rowOf } = props;
  const { from, to = columns.length, content, heading: spanned } = spanOf?.(row) ?? { from: columns.length };
  const cells = columns.map(([heading, cellOf, classes = 'number'], at) => {
    if (at === from)
      return (
        <td key={at} colSpan={to - from} class={spanned ? 'number' : 'reason problem'} data-label={spanned}>
          {content}
        </td>
      );
    if (at > from && at < to) return null;
    if (named && at === 0)
      return (
        <th key={at} scope="row">
          {cellOf(row)}
        </th>
      );
    const label = at === 0 || /name|description|notes/.test(classes) ? undefined : heading;
    return (
      <td key={at} class={classes} data-label={label}>
        {cellOf(row)}
      </td>
    );
  });
  return <tr {...rowOf?.(row)}>{cells}</tr>;
}

/** A heading sorts by its column: upwards, then downwards, then not at all. */
export function TableHead({ columns, sorting }: { columns: Column<never>[]; sorting?: Sorting }): JSX.Element {
  const cells = columns.map(([heading, , classes = 'number', name]) => {
    const sort = name && sorting?.sort;
    const order = !sort ? undefined : sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : undefined;
    const next = order === 'ascending' ? `-${name}` : order === 'descending' ? undefined : name;
    const shared = classes.match(/number|wide-only|minor/g)?.join(' ');
    return (
      <th key={name ?? heading} scope="col" class={shared} aria-sort={order}>
        {sorting && name ? (
          <button type="button" class="sorter" onClick={() => sorting.onSort(next)}>
            {heading}
            {order && <span aria-hidden="true">{order === 'ascending' ? '\u00a0↑' : '\u00a0↓'}</span>}
          </button>
        ) : (
          heading
        )}
      </th>
    );
  });
  return (
    <thead>
      <tr>{cells}</tr>
    </thead>
  );
}

/** A cell's content, with a lesser line under it. */
export function withHint(content: ComponentChildren, hint: ComponentChildren): ComponentChildren {
  return [content, hint ? <span class="hint digest">{hint}</span> : null];
}

/** Rows of a name and what there is to say of it. */
export function Labelled({ rows, label }: { rows: ComponentChildren[][]; label?: string }): JSX.Element {
  const body = rows.map(([name, content], at) => (
    <tr key={at}>
      <th scope="row" class="tally">
        {name}
      </th>
      <td class="reason">{content}</td>
    </tr>
  ));
  return (
    <table class="labelled" aria-label={label}>
      <tbody>{body}</tbody>
    </table>
  );
}
