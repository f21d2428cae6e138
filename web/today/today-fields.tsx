import type { ComponentChildren, JSX } from 'preact';
import { COLUMN_HOLDS, exportReadingInWords } from '../../lib/plan/erp/exports/in-words.js';
import { type ExportReading, OPEN_COLUMNS, STOCK_COLUMNS } from '../../lib/plan/erp/exports/types.js';
import type { Today } from '../../lib/plan/today/types.js';
import { InputError, type Problem } from '../../lib/vocabulary/errors.js';
import { problemsIn, useAction } from '../background/requests.js';
import { DATE_ORDERS } from '../plain-words.js';
import { FileDrop, TABLE_TYPES } from '../table/file-drop.js';
import { AUTOMATIC, binder, FileFields, SET_THIS } from '../table/table-fields.js';
import { Button, SelectField, TextField, Tick } from '../ui/controls.js';
import { Fold } from '../ui/layout.js';
import { Alert } from '../ui/states.js';
import { type DroppedExport, droppedExport, type ExportKind, type NotationKey, type TodayDraft } from './draft.js';

const EXPORTS = {
  stock: {
    title: 'Stock',
    drop: 'Drop the stock here',
    hint: 'The item, its location and what is on hand, as your system exports them: CSV or Excel.',
    columns: 'Columns of the stock',
    roles: STOCK_COLUMNS,
  },
  open: {
    title: 'Open orders',
    drop: 'Drop the open orders here',
    hint: 'What is bought or being made, and has not arrived: the item, its location, the quantity and the day due.',
    columns: 'Columns of the open orders',
    roles: OPEN_COLUMNS,
  },
};
const NOTATION_KEYS: string[] = ['dateOrder', 'decimal', 'delimiter', 'encoding', 'sheet', 'headerRow'];
const COLUMN_FLAG = /with --(stock|open)-column (\w+)=HEADER/;

interface TodayFieldsProps {
  draft: TodayDraft;
  today?: Today;
  error?: Error;
  retry(): void;
  onChange(change: Partial<TodayDraft>): void;
  /** Fields to stand before the date. */
  children: ComponentChildren;
}

/** The date and the two files, each with how it was read. */
export function TodayFields({ draft, today, error, retry, onChange, children }: TodayFieldsProps): JSX.Element {
  const problems = problemsIn(error);
  const needed = problems.find(({ key }) => NOTATION_KEYS.includes(key))?.key;
  const bound = binder<NotationKey>(draft.notation, needed, (set) =>
    onChange({ notation: { ...draft.notation, ...set } }),
  );
  return (
    <section class="card stack" aria-label="The day and its files">
      <div class="fields day">
        {children}
        <TextField
          label="Date"
          type="date"
          value={draft.date}
          problem={draft.date ? undefined : 'Choose the day on which you order.'}
          onChange={(date) => onChange({ date })}
        />
      </div>
      <div class="pair">
        {(['stock', 'open'] as const).map((kind) => (
          <ExportField
            key={kind}
            {...{ kind, problems }}
            file={draft[kind]}
            reading={today?.readings.find((reading) => reading.kind === kind)}
            onChange={(file) =>
              onChange({ [kind]: file, ...(draft[kind] && file?.id !== draft[kind].id && { notation: {} }) })
            }
          />
        ))}
      </div>
      <Alert error={problems.length > 0 ? new InputError(problems.map(namingFields)) : error} retry={retry} />
      {draft.stock && (
        <Fold summary="How to read the files" opensFor={needed}>
          <div class="stack">
            <div class="fields day">
              <SelectField options={[AUTOMATIC, ...Object.entries(DATE_ORDERS)]} {...bound('dateOrder')} />
              <Tick
                label="Count drafts as on order"
                hint="Drafts and requests for quotation are otherwise left out."
                checked={draft.countDrafts}
                onChange={(countDrafts) => onChange({ countDrafts })}
              />
            </div>
            <FileFields bound={bound} />
          </div>
        </Fold>
      )}
    </section>
  );
}

interface ExportFieldProps {
  kind: ExportKind;
  file?: DroppedExport;
  reading?: ExportReading;
  problems: Problem[];
  onChange(file: DroppedExport | undefined): void;
}

function ExportField({ kind, file, reading, problems, onChange }: ExportFieldProps): JSX.Element {
  const { title, drop, hint, columns, roles } = EXPORTS[kind];
  const action = useAction();
  const wanted = problems.map(({ message }) => COLUMN_FLAG.exec(message)).find((match) => match?.[1] === kind)?.[2];
  return (
    <section class="stack tight" aria-label={title}>
      <div class="row spread">
        <h2>{title}</h2>
        {file && kind === 'open' && <Button kind="link" label="Remove the file" onClick={() => onChange(undefined)} />}
      </div>
      <FileDrop
        label={drop}
        accept={TABLE_TYPES}
        file={file}
        onFile={(chosen) => action.run(async () => onChange(await droppedExport(chosen)))}
      />
      <Alert error={action.error} />
      <p class="hint reason">{reading ? exportReadingInWords(reading).join(' ') : hint}</p>
      {file && (
        <Fold summary={columns} opensFor={wanted}>
          <div class="stack tight">
            <p class="hint">Give a column’s header or its letter, or “none”.</p>
            <div class="fields even">
              {roles.map((role) => (
                <TextField
                  key={role}
                  label={roleLabel(role)}
                  value={file.columns[role] ?? ''}
                  placeholder={reading?.columns[role]?.join(', ') ?? 'Automatic'}
                  problem={role === wanted ? SET_THIS : undefined}
                  onChange={(header) => onChange({ ...file, columns: { ...file.columns, [role]: header } })}
                />
              ))}
            </div>
          </div>
        </Fold>
      )}
    </section>
  );
}

function roleLabel(role: keyof typeof COLUMN_HOLDS): string {
  return COLUMN_HOLDS[role].replace(/^(?:the )?(.)/, (_, first: string) => first.toUpperCase());
}

function namingFields({ key, message }: Problem): Problem {
  const field = (_: string, kind: ExportKind, role: keyof typeof COLUMN_HOLDS): string =>
    `under “${EXPORTS[kind].columns}: ${roleLabel(role)}”`;
  return { key, message: message.replace(COLUMN_FLAG, field) };
}
