import type { JSX } from 'preact';
import type { InputFile } from '../../../lib/schedule/inputs/create.js';
import { DEFAULT_MIN_SAVING } from '../../../lib/schedule/kinds.js';
import type { Schedule } from '../../../lib/schedule/records.js';
import { readNumber } from '../../scenario/draft.js';
import { bytesOfFile } from '../../table/file-bytes.js';
import { FileDrop, TABLE_TYPES } from '../../table/file-drop.js';
import { TextField } from '../../ui/controls.js';
import { Card } from '../../ui/layout.js';

const EXPORTS = [
  ['stock', 'Drop the stock on hand here'],
  ['open', 'Drop the open orders here'],
] as const;

export interface WeeklyDraft {
  stock?: File;
  open?: File;
  minSaving: string;
}

/** A draft as a schedule's settings and files. Those of the `existing` schedule stay. */
export async function weeklyOf(
  draft: WeeklyDraft,
  { stock, open, todayOptions }: Partial<Schedule> = {},
): Promise<{ settings: object; files: InputFile[] }> {
  const files: InputFile[] = [];
  for (const [role] of EXPORTS) {
    const file = draft[role];
    if (file) files.push({ role, fileName: file.name, bytes: await bytesOfFile(file) });
  }
  const typed = draft.minSaving.trim();
  const minSaving = typed.endsWith('%') ? typed.replace(',', '.') : readNumber(typed);
  return { settings: { stock, open, todayOptions, minSaving }, files };
}

interface WeeklyFieldsProps {
  draft: WeeklyDraft;
  existing?: Schedule;
  problem?: string;
  onChange(draft: WeeklyDraft): void;
}

/** What a plan's schedule takes beyond the plan. A file that it has already is renewed on its page. */
export function WeeklyFields({ draft, existing, problem, onChange }: WeeklyFieldsProps): JSX.Element {
  return (
    <Card
      title="Orders and changes"
      hint="With the stock and the open orders, each run also says what to buy or make on its day."
      label
    >
      {EXPORTS.filter(([role]) => !existing?.[role]).map(([role, label]) => (
        <FileDrop
          key={role}
          label={label}
          accept={TABLE_TYPES}
          file={draft[role]}
          onFile={(file) => onChange({ ...draft, [role]: file })}
        />
      ))}
      <TextField
        label="Keep a rule until a new one saves"
        value={draft.minSaving}
        placeholder={DEFAULT_MIN_SAVING}
        hint="A share of what the item’s stock, set-ups and shortages cost, or an amount a day. With 0, every rule follows the plan."
        problem={problem}
        onChange={(minSaving) => onChange({ ...draft, minSaving })}
      />
    </Card>
  );
}
