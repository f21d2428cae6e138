import type { StoredTodayRequest } from '../../lib/runs/plans/service.js';
import { filled, readNumber } from '../scenario/draft.js';
import { inlined } from '../table/file-bytes.js';

export type ExportKind = 'stock' | 'open';
export type NotationKey = 'dateOrder' | 'decimal' | 'delimiter' | 'encoding' | 'sheet' | 'headerRow';

export interface DroppedExport {
  /** Tells it from the next file of the same name. */
  id: string;
  name: string;
  size: number;
  base64: string;
  /** The headers that the user named, by what they hold. They go when the file does. */
  columns: Record<string, string>;
}

/** The day's form. It is plain JSON, so that the tab can keep it. */
export interface TodayDraft extends Partial<Record<ExportKind, DroppedExport>> {
  madeOn: string;
  date: string;
  countDrafts: boolean;
  notation: Partial<Record<NotationKey, string>>;
}

export function emptyDraft(day: string): TodayDraft {
  return { madeOn: day, date: day, countDrafts: false, notation: {} };
}

export async function droppedExport(file: File): Promise<DroppedExport> {
  const { base64 } = await inlined(file);
  return { id: crypto.randomUUID(), name: file.name, size: file.size, base64, columns: {} };
}

/** The same for two drafts that give the same advice. */
export function keyOf({ stock, open, ...options }: TodayDraft): string {
  return JSON.stringify([options, ...[stock, open].map((file) => file && [file.id, filled(file.columns)])]);
}

/** Undefined until there is a stock file and a date. It is not checked here. */
export function requestOf({ stock, open, date, countDrafts, notation }: TodayDraft): StoredTodayRequest | undefined {
  if (!stock || !date) return undefined;
  const fileOf = ({ name, base64 }: DroppedExport): StoredTodayRequest['stock'] => ({ fileName: name, base64 });
  return {
    ...{ date, countDrafts, ...filled(notation), headerRow: readNumber(notation.headerRow) as number | undefined },
    ...{ stock: fileOf(stock), stockColumns: filled(stock.columns) },
    ...(open && { open: fileOf(open), openColumns: filled(open.columns) }),
  };
}
