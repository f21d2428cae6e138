import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { COLUMN_KEYS, ITEM_COLUMN_KEYS } from '../../lib/input/table/columns/vocabulary.js';
import type { Reading } from '../../lib/vocabulary/reading.js';
import { labelOf, nounOf } from '../../lib/wording/labels.js';
import { Button, Note, SelectField, TextField } from '../ui/controls.js';

/** The header that gives a key. It is `none` where no column does, and empty until it is typed. */
export type ColumnChoice = [key: string, header: string];

interface ColumnChoicesProps {
  choices: ColumnChoice[];
  /** The last reading of the table, whose headers are offered. */
  reading?: Reading;
  problem?: string;
  isItems?: boolean;
  onChange(choices: ColumnChoice[]): void;
}

const LEVELS = { min: 'Today’s min column', max: 'Today’s max column' };
/** The log gives the demand, and a plan is for the long run. */
const UNPLANNED = ['arrivalRate', 'arrivalCv', 'orderSizes', 'criterion', 'discountRate'];

/** Says which column holds an input, where the headers do not. */
export function ColumnChoices({ choices, reading, problem, isItems, onChange }: ColumnChoicesProps): JSX.Element {
  const list = useId();
  const keys = isItems ? ITEM_COLUMN_KEYS.filter((key) => !UNPLANNED.includes(key)) : COLUMN_KEYS;
  const free = keys.filter((key) => !choices.some(([chosen]) => chosen === key));
  const headers = [...(reading?.carried ?? []), ...(reading?.keys ?? [])].flatMap(({ header }) => header ?? []);
  return (
    <div class="stack tight">
      {isItems && (
        <div class="fields">
          {(['min', 'max'] as const).map((level) => (
            <TextField
              key={level}
              label={LEVELS[level]}
              value={choices.find(([key]) => key === level)?.[1] ?? ''}
              list={list}
              placeholder={reading?.todaysRule?.[level] || 'Automatic'}
              onChange={(text) => onChange([...choices.filter(([key]) => key !== level), [level, text]])}
            />
          ))}
        </div>
      )}
      {choices.map(([key, header], at) =>
        key in LEVELS ? null : (
          <div key={at} class="fields">
            <SelectField
              label="Take this input"
              value={key}
              options={[key, ...free].map((name) => [name, labelOf(name)])}
              onChange={(name) => onChange(choices.with(at, [name, header]))}
            />
            <TextField
              label="From this column"
              value={header}
              list={list}
              placeholder="Automatic"
              hint="Its header or its letter, or “none”."
              onChange={(text) => onChange(choices.with(at, [key, text]))}
            />
            <Button
              kind="quiet"
              label="✕"
              aria-label={`Find the column for ${nounOf(key)} automatically`}
              onClick={() => onChange(choices.toSpliced(at, 1))}
            />
          </div>
        ),
      )}
      <datalist id={list}>
        {[...new Set(headers)].map((header) => (
          <option key={header} value={header} />
        ))}
      </datalist>
      <Note problem={problem} />
      <div>
        <Button
          label="Name a column"
          disabled={free.length === 0}
          onClick={() => onChange([...choices, [free[0], '']])}
        />
      </div>
    </div>
  );
}
