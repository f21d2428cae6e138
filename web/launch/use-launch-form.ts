import { useEffect, useMemo } from 'preact/hooks';
import { bytesOfBase64 } from '../../lib/vocabulary/bytes/base64.js';
import { keep, recall, useKept } from '../background/kept.js';
import { type Draft, draftFromQuery, EMPTY, EXAMPLE } from '../scenario/draft.js';
import type { TableDraft } from '../table/table-fields.js';
import { type DesignDraft, designAround } from './design.js';

export interface LaunchForm {
  source: 'design' | 'table';
  base: Draft;
  design: DesignDraft;
  /** What a table's rows fall back on. It starts empty, so that no example's cost slips into a user's items. */
  tableBase: Draft;
  options: TableDraft;
  regret: boolean;
  name: string;
}

interface TableFile {
  fileName: string;
  base64: string;
}

interface KeptForm {
  form: LaunchForm;
  set(change: Partial<LaunchForm>): void;
  table: TableFile | undefined;
  setTable(table: TableFile): void;
  file: File | undefined;
}

/** Each scenario that What if sends here has a form of its own. Without one, the form that was last open comes back. */
export function useLaunchForm(query: URLSearchParams): KeptForm {
  const name = useMemo(() => (query.size > 0 ? `launch ${query}` : (recall<string>('last launch') ?? 'launch')), []);
  useEffect(() => keep('last launch', name), []);
  const [form, setForm] = useKept<LaunchForm>(name, () => {
    const base = draftFromQuery(query) ?? EXAMPLE;
    const design = designAround(base);
    return { source: 'design', base, design, tableBase: EMPTY, options: {}, regret: false, name: '' };
  });
  const [table, setTable] = useKept<TableFile | undefined>(`table of ${name}`, () => undefined);
  const file = useMemo(
    () => table && new File([bytesOfBase64('table', table.base64) as BlobPart], table.fileName),
    [table],
  );
  // A listener may hold an earlier render's form.
  const set = (change: Partial<LaunchForm>): void => setForm({ ...(recall<LaunchForm>(name) ?? form), ...change });
  return { form, set, table, setTable, file };
}
