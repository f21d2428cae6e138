import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { inputNameFor, type StoredInput } from '../../lib/runs/inputs.js';
import type { Estimate } from '../../lib/runs/storage/records.js';
import { roleOf } from '../../lib/schedule/definition.js';
import { InputError, type Problem } from '../../lib/vocabulary/errors.js';
import { api } from '../api.js';
import { problemsIn, TYPING_MS, useLoad } from '../background/requests.js';
import { designAround, specOfDesign } from '../launch/design.js';
import { DesignFields } from '../launch/design-fields.js';
import { BaseCard, UseBaseTick } from '../scenario/base-card.js';
import { EMPTY, EXAMPLE, scenarioOf } from '../scenario/draft.js';
import { FileDrop, idOf, readBase64, TABLE_TYPES } from '../table/file-drop.js';
import { namesOption, specOfTableOptions, type TableDraft, TableFields } from '../table/table-fields.js';
import { TableReading } from '../table/table-reading.js';
import { Note, SelectField } from '../ui/fields.js';
import { Alert } from '../ui/states.js';
import { type Prepared, ScheduleForm } from './schedule-form.js';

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
  const estimateTable = async (): Promise<Estimate | undefined> => {
    if (!input || !isTable) return undefined;
    return api.sweeps.estimate({
      ...sweep,
      table: file ? { fileName: file.name, base64: await readBase64(file) } : input,
    });
  };
  const estimate = useLoad(JSON.stringify([input, idOf(file), sweep]), estimateTable, { delayMs: TYPING_MS });
  const ofSweep = (problems: Problem[]): Problem[] =>
    [...problems, ...problemsIn(estimate.error)].map(({ key, message }) => ({
      key: key.replace(/^sweep\./, ''),
      message,
    }));
  const prepare = async (): Promise<Prepared> => {
    if (!input) throw new InputError({ key: 'input', message: 'Choose the file that each run will read.' });
    if (!file) return { sweep, input };
    await estimateTable();
    const bytes = new Uint8Array(await file.arrayBuffer());
    return { sweep, files: [{ role: isTable ? 'table' : 'base', fileName: file.name, bytes }] };
  };

  return (
    <ScheduleForm prepare={prepare}>
      {(problems) => (
        <>
          <section class="card stack">
            <div>
              <h2>Input</h2>
              <p class="hint">
                A CSV or Excel table with one scenario a row, or a YAML or JSON scenario to sweep around.
              </p>
            </div>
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
                reading={estimate.value?.reading}
                isAssumed={namesOption(estimate.value?.warnings)}
                onChange={setOptions}
              />
            )}
            {isTable && <UseBaseTick checked={usesBase} onChange={setUsesBase} />}
            {problems.length === 0 && <Alert error={estimate.error} />}
          </section>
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
  let cursor: string | undefined;
  do {
    const page = await api.inputs.list({ cursor });
    inputs.push(...page.items);
    cursor = page.cursor;
  } while (cursor);
  return inputs;
}
