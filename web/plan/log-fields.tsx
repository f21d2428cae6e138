import type { JSX } from 'preact';
import { type LogOptions, logOptionsSchema } from '../../lib/demand/options.js';
import type { LogReading, Role, StatusColumn } from '../../lib/demand/types.js';
import type { Problem } from '../../lib/vocabulary/errors.js';
import { DATE_ORDERS, OPTION_LABELS } from '../plain-words.js';
import { FileDrop, TABLE_TYPES } from '../table/file-drop.js';
import { AUTOMATIC, binder, FileFields } from '../table/table-fields.js';
import { Button, SelectField, TextField, Tick } from '../ui/controls.js';
import { Fold } from '../ui/layout.js';
import { StatusTicks } from './status-ticks.js';

/** A tick is `true`, or blank. `count` has a line for each column. */
export type LogDraft = Partial<Record<keyof LogOptions, string>> & { inStock?: File };

/** What was chosen for one file says nothing about the next. The working week is the firm's. */
export function forNextLog({ workingDays }: LogDraft): LogDraft {
  return workingDays ? { workingDays } : {};
}

interface LogFieldsProps {
  options: LogDraft;
  problems: Problem[];
  /** What was taken automatically, which an empty field shows. */
  reading?: LogReading;
  onChange(options: LogDraft): void;
}

const COLUMN_KEYS = Object.keys(logOptionsSchema.shape).filter((key) => key.endsWith('Column')) as `${Role}Column`[];

/** What a log cannot always say for itself. They stay folded away until a log needs one. */
export function LogFields({ options, problems, reading, onChange }: LogFieldsProps): JSX.Element {
  const asked = (problems as (Problem & { statuses?: StatusColumn[] })[]).find(({ statuses }) => statuses)?.statuses;
  const needed = problems.find(({ key }) => key !== 'count' && Object.hasOwn(logOptionsSchema.shape, key))?.key;
  const bound = binder<keyof LogOptions>(options, needed, (change) => onChange({ ...options, ...change }));
  return (
    <>
      <StatusTicks
        statuses={asked ?? reading?.statuses ?? []}
        isAsked={asked !== undefined}
        count={options.count ?? ''}
        onChange={(count) => onChange({ ...options, count })}
      />
      {problems.length > 0 && !asked && options.count && (
        <div>
          <Button kind="quiet" label="Undo my ticks" onClick={() => onChange({ ...options, count: '' })} />
        </div>
      )}
      <Fold summary="Days out of stock" opensFor={options.inStock !== undefined}>
        <div class="stack tight">
          <p class="hint">
            A file in the log’s shape, with true or false in place of each quantity. What sold while an item was out of
            stock says nothing about its demand.
          </p>
          <FileDrop
            label="Drop an in-stock file here"
            accept={`${TABLE_TYPES},.gz`}
            file={options.inStock}
            onFile={(inStock) => onChange({ ...options, inStock })}
          />
          {options.inStock && (
            <div>
              <Button
                kind="quiet"
                label="Remove the in-stock file"
                onClick={() => onChange({ ...options, inStock: undefined })}
              />
            </div>
          )}
        </div>
      </Fold>
      <Fold summary="How to read the log" opensFor={needed}>
        <div class="stack">
          <div class="fields even">
            {COLUMN_KEYS.map((key) => (
              <TextField
                key={key}
                placeholder={reading?.columns[key.replace('Column', '') as Role] ?? 'Automatic'}
                {...bound(key)}
              />
            ))}
          </div>
          <p class="hint">Give a column’s header or its letter, or “none”.</p>
          <div class="fields">
            <SelectField<string> options={[AUTOMATIC, ...Object.entries(DATE_ORDERS)]} {...bound('dateOrder')} />
            <TextField placeholder="Such as mon-fri" {...bound('workingDays')} />
            <TextField type="date" {...bound('since')} />
            <TextField type="date" {...bound('before')} />
          </div>
          <FileFields bound={bound} />
          <Tick
            label={OPTION_LABELS.keepFees}
            checked={Boolean(options.keepFees)}
            onChange={(on) => onChange({ ...options, keepFees: on ? 'true' : '' })}
          />
        </div>
      </Fold>
    </>
  );
}
