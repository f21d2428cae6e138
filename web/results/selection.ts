import { useState } from 'preact/hooks';
import type { PageQuery } from '../../lib/runs/service.js';
import type { Page, Row, SweepRecord } from '../../lib/runs/storage/records.js';
import { GOALS } from '../../lib/study/robust/types.js';
import { OUTPUTS, type OutputName } from '../../lib/study/sensitivity/types.js';
import { api } from '../api.js';
import type { Choices } from '../findings/decisions/decisions.js';
import { linkTo, useAddress } from '../route.js';
import { type Pages, usePages } from '../ui/pages.js';
import type { Sorting } from '../ui/table.js';

/** What the user has chosen to see of a sweep. The URL holds it. */
export interface Selection extends Choices {
  output: OutputName;
  /** In the API's own form, such as `fillRate>=95%` and `-cost`. */
  where: string[];
  sort?: string;
}

function selectionFromQuery(query: URLSearchParams): Selection {
  const output = OUTPUTS.find((name) => name === query.get('output')) ?? 'cost';
  const choices = {
    mark: query.has('mark') ? query.getAll('mark') : undefined,
    box: /^\d+$/.test(query.get('box') ?? '') ? Number(query.get('box')) : undefined,
    by: GOALS.find((goal) => goal === query.get('by')),
  };
  return { output, where: query.getAll('where'), sort: query.get('sort') || undefined, ...choices };
}

function queryOfSelection({ output, where, sort, mark = [], box, by }: Selection): URLSearchParams {
  const query = new URLSearchParams(where.map((condition) => ['where', condition]));
  if (sort) query.set('sort', sort);
  if (output !== 'cost') query.set('output', output);
  for (const condition of mark) query.append('mark', condition);
  if (box !== undefined) query.set('box', String(box));
  if (by) query.set('by', by);
  return query;
}

/** The selection that the URL holds, and the function that changes a part of it. */
export function useSelection({ id }: SweepRecord, query: URLSearchParams): [Selection, RowsProps['onChange']] {
  const [selection, setSelection] = useState(() => selectionFromQuery(query));
  useAddress(linkTo(['sweeps', id], queryOfSelection(selection)));
  return [selection, (chosen) => setSelection((last) => ({ ...last, ...chosen }))];
}

export interface RowsProps {
  record: SweepRecord;
  selection: Selection;
  onChange(chosen: Partial<Selection>): void;
}

/** The rows that a selection lets through, a page at a time. `query` asks an export for the same. */
export function useRows(props: RowsProps): { pages: Pages<Row>; query: URLSearchParams; sorting: Sorting } {
  const { record, selection, onChange } = props;
  const { where, sort } = selection;
  const query = queryOfSelection({ where, sort, output: 'cost' });
  const load = (page: PageQuery): Promise<Page<Row>> => api.sweeps.results(record.id, { ...page, where, sort });
  const pages = usePages(`${record.batches.finished} ${query}`, load);
  return { pages, query, sorting: { sort, onSort: (next) => onChange({ sort: next }) } };
}
