import type { JSX } from 'preact';
import type { Estimate } from '../../lib/runs/storage/records.js';
import type { Loaded } from '../background/requests.js';
import { SelectField } from '../ui/fields.js';
import { NoDemand, ReadingCard } from './reading-card.js';
import type { TableDraft } from './table-fields.js';

interface TableReadingProps {
  estimate: Loaded<Pick<Estimate, 'reading' | 'warnings'> | undefined>;
  options: TableDraft;
  onChange(options: TableDraft): void;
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
