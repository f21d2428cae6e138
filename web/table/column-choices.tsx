import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { KEYS } from '../../lib/vocabulary/keys.js';
import type { Reading } from '../../lib/vocabulary/reading.js';
import { labelOf, nounOf } from '../../lib/wording/labels.js';
import { Note, SelectField, TextField } from '../ui/fields.js';

/** The header that gives a key. It is `none` where no column does, and empty until it is typed. */
export type ColumnChoice = [key: string, header: string];

interface ColumnChoicesProps {
  choices: ColumnChoice[];
  /** The last reading of the table, whose headers are offered. */
  reading?: Reading;
  problem?: string;
  onChange(choices: ColumnChoice[]): void;
}

const CELL_KEYS = Object.keys(KEYS).filter((key) => key !== 'modes');

/** Says which column holds an input, where the headers do not. */
export function ColumnChoices({ choices, reading, problem, onChange }: ColumnChoicesProps): JSX.Element {
  const list = useId();
  const free = CELL_KEYS.filter((key) => !choices.some(([chosen]) => chosen === key));
  const headers = [...(reading?.carried ?? []), ...(reading?.keys ?? [])].flatMap(({ header }) => header ?? []);
  return (
    <div class="stack tight">
      {choices.map(([key, header], at) => (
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
          <button
            type="button"
            class="button quiet"
            aria-label={`Find the column for ${nounOf(key)} automatically`}
            onClick={() => onChange(choices.toSpliced(at, 1))}
          >
            ✕
          </button>
        </div>
      ))}
      <datalist id={list}>
        {[...new Set(headers)].map((header) => (
          <option key={header} value={header} />
        ))}
      </datalist>
      <Note problem={problem} />
      <div>
        <button
          type="button"
          class="button"
          disabled={free.length === 0}
          onClick={() => onChange([...choices, [free[0], '']])}
        >
          Name a column
        </button>
      </div>
    </div>
  );
}
