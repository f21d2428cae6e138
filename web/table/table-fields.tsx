import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type TableOptions, tableOptionsSchema } from '../../lib/input/table/options.js';
import { PERIODS } from '../../lib/input/table/units/periods.js';
import type { Problem } from '../../lib/model/errors.js';
import { SelectField, TextField } from '../ui/fields.js';
import { TABLE_OPTION_LABELS } from '../wording.js';

export type TableDraft = Partial<Record<keyof TableOptions, string>>;

interface TableFieldsProps {
  options: TableDraft;
  problems: Problem[];
  onChange(options: TableDraft): void;
}

const AUTOMATIC = ['', 'Automatic'] as const;

/** The options that were set, as keys of a sweep file. */
export function specOfTableOptions(options: TableDraft): Record<string, string> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value.trim() !== ''));
}

/** What a table cannot always say for itself. They stay folded away until a table needs one. */
export function TableFields({ options, problems, onChange }: TableFieldsProps): JSX.Element {
  const [open, setOpen] = useState(false);
  const needed = problems.find(({ key }) => Object.hasOwn(tableOptionsSchema.shape, key))?.key;
  useEffect(() => setOpen((wasOpen) => wasOpen || needed !== undefined), [needed]);
  const bound = (
    key: keyof TableOptions,
  ): { label: string; value: string; problem?: string; onChange(value: string): void } => ({
    label: TABLE_OPTION_LABELS[key],
    value: options[key] ?? '',
    problem: key === needed ? 'Set this to read the file.' : undefined,
    onChange: (value) => onChange({ ...options, [key]: value }),
  });
  return (
    <details open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>How to read the file</summary>
      <div class="fields">
        <SelectField options={[AUTOMATIC, ['point', 'Point: 1.5'], ['comma', 'Comma: 1,5']]} {...bound('decimal')} />
        <SelectField
          options={[AUTOMATIC, ['comma', 'Comma'], ['semicolon', 'Semicolon'], ['tab', 'Tab'], ['pipe', 'Pipe']]}
          {...bound('delimiter')}
        />
        <TextField placeholder="Automatic" {...bound('encoding')} />
        <TextField placeholder="Automatic" {...bound('sheet')} />
        <TextField placeholder="Automatic" numeric {...bound('headerRow')} />
        <TextField placeholder="Automatic" {...bound('labelColumn')} />
        <TextField placeholder="arrivalRate=Sales; maxRate=Speed" {...bound('column')} />
        <SelectField
          options={[AUTOMATIC, ...PERIODS.map((period) => [period, period] as const)]}
          {...bound('timeUnit')}
        />
        <TextField placeholder="24" numeric {...bound('hoursPerDay')} />
        <TextField placeholder="7" numeric {...bound('daysPerWeek')} />
      </div>
    </details>
  );
}
