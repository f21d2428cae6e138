import type { JSX } from 'preact';
import { type LogOptions, logOptionsSchema } from '../../lib/demand/options.js';
import type { LogReading, Role } from '../../lib/demand/types.js';
import type { Problem } from '../../lib/vocabulary/errors.js';
import { AUTOMATIC, type BoundField, FileFields, SET_THIS } from '../table/table-fields.js';
import { SelectField, TextField, Tick } from '../ui/fields.js';
import { Fold } from '../ui/fold.js';
import { DATE_ORDERS, OPTION_LABELS } from '../wording.js';

/** A tick is `true`, or blank. */
export type LogDraft = Partial<Record<keyof LogOptions, string>>;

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
  const needed = problems.find(({ key }) => Object.hasOwn(logOptionsSchema.shape, key))?.key;
  const bound = (key: keyof LogOptions): BoundField => ({
    label: OPTION_LABELS[key],
    value: options[key] ?? '',
    problem: key === needed ? SET_THIS : undefined,
    onChange: (value) => onChange({ ...options, [key]: value }),
  });
  return (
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
  );
}
