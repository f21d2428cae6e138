import type { JSX } from 'preact';

interface SortHeadingProps {
  name: string;
  label: string;
  classes: string;
  /** In the API's own form, such as `-cost`. */
  sort: string | undefined;
  onSort(sort: string | undefined): void;
}

/** A column's heading, which sorts by it: upwards, then downwards, then not at all. */
export function SortHeading({ name, label, classes, sort, onSort }: SortHeadingProps): JSX.Element {
  const order = sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : undefined;
  const next = order === 'ascending' ? `-${name}` : order === 'descending' ? undefined : name;
  return (
    <th scope="col" class={classes} aria-sort={order}>
      <button type="button" class="sorter" onClick={() => onSort(next)}>
        {label}
        {order && <span aria-hidden="true">{order === 'ascending' ? '\u00a0↑' : '\u00a0↓'}</span>}
      </button>
    </th>
  );
}
