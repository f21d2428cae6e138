import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError } from '../../lib/model/errors.js';
import { parseSchedule, roleOf } from '../../lib/schedule/definition.js';
import { inputNameFor, type StoredInput } from '../../lib/sweep/inputs.js';
import type { Estimate } from '../../lib/sweep/storage/records.js';
import { api } from '../api.js';
import { designAround, specOfDesign } from '../launch/design.js';
import { DesignFields } from '../launch/design-fields.js';
import { go, linkTo } from '../route.js';
import { BaseCard, UseBaseTick } from '../scenario/base-card.js';
import { EXAMPLE, scenarioOf } from '../scenario/draft.js';
import { FileDrop, idOf, readBase64, TABLE_TYPES } from '../table/file-drop.js';
import { namesOption, specOfTableOptions, type TableDraft, TableFields } from '../table/table-fields.js';
import { TableReading } from '../table/table-reading.js';
import { Note, SelectField, TextField } from '../ui/fields.js';
import { Heading } from '../ui/heading.js';
import { problemsIn, TYPING_MS, useAction, useLoad } from '../ui/requests.js';
import { Alert } from '../ui/states.js';
import { cronOf, REPEATS } from './timetable.js';

const LOCAL_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;
const ZONES = [...new Set([LOCAL_ZONE, 'UTC', ...Intl.supportedValuesOf('timeZone')])];
const KEYS_WITH_FIELDS = ['name', 'cron', 'timeZone', 'input'];

export function NewSchedule(): JSX.Element {
  const [name, setName] = useState('');
  const [when, setWhen] = useState({ repeat: '* * MON', time: '06:00', cron: '0 6 * * MON', timeZone: LOCAL_ZONE });
  const [source, setSource] = useState<File | string>('');
  const [options, setOptions] = useState<TableDraft>({});
  const [usesBase, setUsesBase] = useState(false);
  const [base, setBase] = useState(EXAMPLE);
  const [draft, setDraft] = useState(() => designAround(EXAMPLE));
  const stored = useLoad('inputs', allInputs);
  const action = useAction();

  const file = typeof source === 'string' ? undefined : source;
  const input = typeof source === 'string' ? source : inputNameFor(source.name);
  const isTable = roleOf(input, {}) === 'table';
  const problems = problemsIn(action.error);
  const problemAt = (key: string): string | undefined => problems.find((problem) => problem.key === key)?.message;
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
  const sweepProblems = [...problems, ...problemsIn(estimate.error)].map((problem) => ({
    ...problem,
    key: problem.key.replace(/^sweep\./, ''),
  }));

  const create = (event: Event): Promise<void> => {
    event.preventDefault();
    return action.run(async () => {
      if (!input) throw new InputError({ key: 'input', message: 'Choose the file that each run will read.' });
      const cron = when.repeat ? cronOf(when.repeat, when.time) : when.cron;
      const definition = { name: name.trim(), cron, timeZone: when.timeZone, sweep, input };
      // Checked first, so that a slip in the form or the table does not replace a stored input.
      parseSchedule(definition);
      if (file) await estimateTable();
      if (file) await api.inputs.put(input, new Uint8Array(await file.arrayBuffer()));
      await api.schedules.create(definition);
      go(linkTo(['schedules', definition.name]));
    });
  };

  return (
    <>
      <Heading title="Create a schedule" about="Each run reads the input afresh, and reports which policies changed." />
      <form class="launch" onSubmit={create}>
        <div class="stack">
          <section class="card stack">
            <div>
              <h2>Input</h2>
              <p class="hint">
                A CSV or Excel table with one scenario a row, or a YAML or JSON scenario to sweep around.
              </p>
            </div>
            <FileDrop
              label="Drop a file here"
              accept={`${TABLE_TYPES},.json,.yaml,.yml`}
              file={file}
              onFile={setSource}
            />
            {file && stored.value?.some((known) => known.name === input) && (
              <p class="notice">This replaces the stored input {input}, for every schedule that reads it.</p>
            )}
            {Boolean(stored.value?.length) && (
              <SelectField
                label="Or use a stored input"
                value={file ? '' : input}
                options={[['', 'None'], ...(stored.value ?? []).map((known) => [known.name, known.name] as const)]}
                onChange={setSource}
              />
            )}
            <Note problem={problemAt('input') ?? stored.error?.message} />
            {isTable && (
              <TableFields
                options={options}
                problems={sweepProblems}
                reading={estimate.value?.reading}
                isAssumed={namesOption(estimate.value?.warnings)}
                onChange={setOptions}
              />
            )}
            {isTable && <UseBaseTick checked={usesBase} onChange={setUsesBase} />}
            {!action.error && <Alert error={estimate.error} />}
          </section>
          <TableReading estimate={estimate} options={options} onChange={setOptions} />
          {isTable && usesBase && <BaseCard base={base} problems={sweepProblems} onChange={setBase} />}
          {!isTable && <DesignFields draft={draft} base={EXAMPLE} problems={sweepProblems} onChange={setDraft} />}
        </div>
        <aside class="card stack">
          <h2>Name and timetable</h2>
          <TextField
            label="Name"
            value={name}
            placeholder="weekly-demand"
            problem={problemAt('name')}
            onChange={setName}
          />
          <SelectField
            label="Repeat"
            value={when.repeat}
            options={[...REPEATS, ['', 'By a cron expression']]}
            onChange={(repeat) => setWhen({ ...when, repeat })}
          />
          {when.repeat ? (
            <TextField
              label="At"
              type="time"
              value={when.time}
              problem={problemAt('cron') && 'Give a time.'}
              onChange={(time) => setWhen({ ...when, time })}
            />
          ) : (
            <TextField
              label="Cron expression"
              value={when.cron}
              hint="Minute, hour, day of month, month, day of week."
              problem={problemAt('cron')}
              onChange={(cron) => setWhen({ ...when, cron })}
            />
          )}
          <SelectField
            label="Time zone"
            value={when.timeZone}
            options={ZONES.map((zone) => [zone, zone])}
            problem={problemAt('timeZone')}
            onChange={(timeZone) => setWhen({ ...when, timeZone })}
          />
          {!problems.some(({ key }) => KEYS_WITH_FIELDS.includes(key)) && <Alert error={action.error} />}
          <button type="submit" class="button primary" aria-disabled={action.busy}>
            Create the schedule
          </button>
        </aside>
      </form>
    </>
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
