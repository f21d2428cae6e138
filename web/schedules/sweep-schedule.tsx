import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { inputNameFor } from '../../lib/runs/inputs.js';
import { everyItem } from '../../lib/runs/service.js';
import type { Estimate } from '../../lib/runs/storage/records.js';
import { roleOf } from '../../lib/schedule/definition.js';
import type { StoredInput } from '../../lib/schedule/inputs/service.js';
import { InputError, type Problem } from '../../lib/vocabulary/errors.js';
import { api } from '../api.js';
import { problemsIn, TYPING_MS, useLoad, within } from '../background/requests.js';
import { designAround, specOfDesign } from '../launch/design.js';
import { DesignFields } from '../launch/design-fields.js';
import { EMPTY, EXAMPLE, scenarioOf } from '../scenario/draft.js';
import { BaseCard } from '../scenario/scenario-fields.js';
import { bytesOfFile, inlined } from '../table/file-bytes.js';
import { FileDrop, idOf, TABLE_TYPES } from '../table/file-drop.js';
import { specOfTableOptions, type TableDraft, TableFields, TableReading } from '../table/table-fields.js';
import { Note, SelectField, Tick } from '../ui/controls.js';
import { Card } from '../ui/layout.js';
import { Alert } from '../ui/states.js';
import { type Prepared, ScheduleForm } from './schedule-form.js';

/** It is a choice, so that no example's cost slips in unseen. */
const USE_BASE = 'Take missing columns and empty cells from a base scenario';

/** A schedule that solves a table, or a design around a scenario file. */
export function SweepSchedule(): JSX.Element {
  const [source, setSource] = useState<File | string>('');
  const [options, setOptions] = useState<TableDraft>({});
  const choose = (next: File | string): void => {
    setSource(next);
    setOptions({});
  };
  const [usesBase, setUsesBase] = useState(false);
  const [base, setBase] = useState(EMPTY);
  const [draft, setDraft] = useState(() => designAround(EXAMPLE));
  const stored = useLoad('inputs', allInputs);

  const file = typeof source === 'string' ? undefined : source;
  const input = typeof source === 'string' ? source : inputNameFor(source.name);
  const isTable = roleOf(input, {}) === 'table';
  const sweep = isTable
    ? { ...specOfTableOptions(options), ...(usesBase && { base: scenarioOf(base) }) }
    : specOfDesign(draft);
  const estimateTable = async (): Promise<Estimate | undefined> =>
    input && isTable ? api.sweeps.estimate({ ...sweep, table: file ? await inlined(file) : input }) : undefined;
  const estimate = useLoad(JSON.stringify([input, idOf(file), sweep]), estimateTable, { delayMs: TYPING_MS });
  const ofSweep = (problems: Problem[]): Problem[] => within(/^sweep\./, [...problems, ...problemsIn(estimate.error)]);
  const prepare = async (): Promise<Prepared> => {
    if (!input) throw new InputError({ key: 'input', message: 'Choose the file that each run will read.' });
    if (!file) return { sweep, input };
    await estimateTable();
    const bytes = await bytesOfFile(file);
    return { sweep, files: [{ role: isTable ? 'table' : 'base', fileName: file.name, bytes }] };
  };

  return (
    <ScheduleForm prepare={prepare}>
      {(problems) => (
        <>
          <Card
            title="Input"
            hint="A CSV or Excel table with one scenario a row, or a YAML or JSON scenario to sweep around."
          >
            <FileDrop label="Drop a file here" accept={`${TABLE_TYPES},.json,.yaml,.yml`} file={file} onFile={choose} />
            {Boolean(stored.value?.length) && (
              <SelectField
                label="Or use a stored input"
                hint="It is then shared: a newer file counts for every schedule that reads it."
                value={file ? '' : input}
                options={[['', 'None'], ...(stored.value ?? []).map((known) => [known.name, known.name] as const)]}
                onChange={choose}
              />
            )}
            <Note problem={problems.find(({ key }) => key === 'input')?.message ?? stored.error?.message} />
            {isTable && (
              <TableFields
                options={options}
                problems={ofSweep(problems)}
                estimate={estimate.value}
                onChange={setOptions}
              />
            )}
            {isTable && <Tick label={USE_BASE} checked={usesBase} onChange={setUsesBase} />}
            {problems.length === 0 && <Alert error={estimate.error} />}
          </Card>
          <TableReading estimate={estimate} options={options} onChange={setOptions} />
          {isTable && usesBase && <BaseCard base={base} problems={ofSweep(problems)} onChange={setBase} />}
          {!isTable && <DesignFields draft={draft} base={EXAMPLE} problems={ofSweep(problems)} onChange={setDraft} />}
        </>
      )}
    </ScheduleForm>
  );
}

async function allInputs(): Promise<StoredInput[]> {
  const inputs: StoredInput[] = [];
  for await (const input of everyItem((cursor) => api.inputs.list({ cursor }))) inputs.push(input);
  return inputs;
}
