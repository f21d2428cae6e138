import type { JSX } from 'preact';
import { type TableOptions, tableOptionsSchema } from '../../lib/input/table/options.js';
import { PERIODS } from '../../lib/input/table/units/periods.js';
import type { Estimate } from '../../lib/runs/storage/records.js';
import type { Problem } from '../../lib/vocabulary/errors.js';
import type { Loaded } from '../background/requests.js';
import { OPTION_LABELS } from '../plain-words.js';
import { filled } from '../scenario/draft.js';
import { SelectField, TextField } from '../ui/controls.js';
import { Fold } from '../ui/layout.js';
import { type ColumnChoice, ColumnChoices } from './column-choices.js';
import { NoDemand, ReadingCard } from './reading-card.js';

type TextOption = Exclude<keyof TableOptions, 'column'>;
type FileOption = 'decimal' | 'delimiter' | 'encoding' | 'sheet' | 'headerRow';
export type TableDraft = Partial<Record<TextOption, string>> & { column?: ColumnChoice[] };

interface TableFieldsProps {
  options: TableDraft;
  problems: Problem[];
  /** The last estimate says how the table was read. */
  estimate?: Pick<Estimate, 'reading' | 'warnings'>;
  /** A plan's table. Its unit of time is the log's working day, and its week is the log's too. */
  isItems?: boolean;
  onChange(options: TableDraft): void;
}

interface BoundField {
  label: string;
  value: string;
  problem?: string;
  onChange(value: string): void;
}

export const AUTOMATIC = ['', 'Automatic'] as const;
export const SET_THIS = 'Set this to read the file.';

interface TableReadingProps {
  estimate: Loaded<Pick<Estimate, 'reading' | 'warnings'> | undefined>;
  options: TableDraft;
  onChange(options: TableDraft): void;
}

/** Ties fields to the options that they set. `needed` is the one that a refusal asks for. */
export function binder<Key extends string>(
  texts: Partial<Record<Key, string>>,
  needed: string | undefined,
  onChange: (change: Record<string, string>) => void,
): (key: Key) => BoundField {
  return (key) => ({
    label: OPTION_LABELS[key],
    value: texts[key] ?? '',
    problem: key === needed ? SET_THIS : undefined,
    onChange: (value) => onChange({ [key]: value }),
  });
}

/** The options that were set, as keys of a sweep file. */
export function specOfTableOptions({ column = [], ...texts }: TableDraft): Record<string, unknown> {
  const named = column.flatMap(([key, header]) =>
    header.trim() ? [[key, /^\s*none\s*$/i.test(header) ? '' : header]] : [],
  );
  return { ...filled(texts), ...(named.length > 0 && { column: Object.fromEntries(named) }) };
}

/** What a table cannot always say for itself. They stay folded away until a table needs one. */
export function TableFields(props: TableFieldsProps): JSX.Element {
  const { options, problems, estimate, isItems, onChange } = props;
  // A warning may ask for a unit of time or for today's rule, which only these fields can give.
  const isAssumed = estimate?.warnings.some(({ message }) => /--(time-unit|column m(in|ax)=)/.test(message));
  const needed = problems.find(({ key }) => Object.hasOwn(tableOptionsSchema.shape, key))?.key;
  const isColumnNamed =
    problems.some(({ message }) => message.includes('--column ')) || Boolean(options.column?.length);
  const bound = binder<TextOption>(options, needed, (change) => onChange({ ...options, ...change }));
  return (
    <Fold summary="How to read the file" opensFor={needed ?? (isColumnNamed || isAssumed)}>
      <div class="stack">
        <div class="fields">
          {!isItems && (
            <SelectField
              options={[AUTOMATIC, ...PERIODS.map((period) => [period, period] as const)]}
              {...bound('timeUnit')}
            />
          )}
          <TextField placeholder="If needed" numeric {...bound('hoursPerDay')} />
          <TextField placeholder={isItems ? 'As in the log' : 'If needed'} numeric {...bound('daysPerWeek')} />
          <TextField placeholder="Automatic" {...bound('labelColumn')} />
        </div>
        <FileFields bound={bound} />
        <ColumnChoices
          choices={options.column ?? []}
          reading={estimate?.reading}
          isItems={isItems}
          problem={needed === 'column' ? SET_THIS : undefined}
          onChange={(column) => onChange({ ...options, column })}
        />
      </div>
    </Fold>
  );
}

/** The options that any CSV or Excel file may need. */
export function FileFields({ bound }: { bound(key: FileOption): BoundField }): JSX.Element {
  return (
    <div class="fields">
      <SelectField options={[AUTOMATIC, ['point', 'Point: 1.5'], ['comma', 'Comma: 1,5']]} {...bound('decimal')} />
      <SelectField
        options={[AUTOMATIC, ['comma', 'Comma'], ['semicolon', 'Semicolon'], ['tab', 'Tab'], ['pipe', 'Pipe']]}
        {...bound('delimiter')}
      />
      <TextField placeholder="Automatic" {...bound('encoding')} />
      <TextField placeholder="Automatic" {...bound('sheet')} />
      <TextField placeholder="Automatic" numeric {...bound('headerRow')} />
    </div>
  );
}

/** How a table would be read, before anything is solved. */
export function TableReading({
  estimate: { value, error, stale },
  options,
  onChange,
}: TableReadingProps): JSX.Element | null {
  if (error || !value?.reading) return null;
  const { reading, warnings } = value;
  const others = options.column?.filter(([key]) => key !== 'arrivalRate') ?? [];
  return (
    <>
      <NoDemand warnings={warnings}>
        {reading.carried.length > 0 && (
          <SelectField
            label="The column that holds the demand"
            value=""
            options={[['', 'Choose…'], ...reading.carried.map(({ header }) => [header, header] as const)]}
            onChange={(header) => onChange({ ...options, column: [['arrivalRate', header], ...others] })}
          />
        )}
      </NoDemand>
      <ReadingCard reading={reading} stale={stale} />
    </>
  );
}
