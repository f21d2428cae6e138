import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { parseSweep } from '../../lib/study/spec.js';
import { api } from '../api.js';
import { problemsIn, TYPING_MS, useAction, useLoad } from '../background/requests.js';
import { go, linkTo } from '../route.js';
import { BaseCard, UseBaseTick } from '../scenario/base-card.js';
import { draftFromQuery, EXAMPLE, scenarioOf } from '../scenario/draft.js';
import { FileDrop, idOf, readBase64, TABLE_TYPES } from '../table/file-drop.js';
import { namesOption, specOfTableOptions, type TableDraft, TableFields } from '../table/table-fields.js';
import { TableReading } from '../table/table-reading.js';
import { Segments, TextField } from '../ui/fields.js';
import { Heading } from '../ui/heading.js';
import { Alert } from '../ui/states.js';
import { designAround, nameOfDesign, specOfDesign } from './design.js';
import { DesignFields } from './design-fields.js';
import { EstimatePanel } from './estimate-panel.js';

const SOURCES = [
  ['design', 'Vary inputs'],
  ['table', 'From a CSV or Excel file'],
] as const;

export function LaunchView({ query }: { query: URLSearchParams }): JSX.Element {
  const [base, setBase] = useState(() => draftFromQuery(query) ?? EXAMPLE);
  const [source, setSource] = useState<'design' | 'table'>('design');
  const [draft, setDraft] = useState(() => designAround(base));
  const [file, setFile] = useState<File>();
  const [options, setOptions] = useState<TableDraft>({});
  const [tableUsesBase, setTableUsesBase] = useState(false);
  const [regret, setRegret] = useState(false);
  const [name, setName] = useState('');
  const action = useAction();

  // A file dragged over the window brings out the place to drop it.
  useEffect(() => {
    const reveal = ({ dataTransfer }: DragEvent): void => {
      if (dataTransfer?.types.includes('Files')) setSource('table');
    };
    addEventListener('dragenter', reveal);
    return () => removeEventListener('dragenter', reveal);
  }, []);

  const fromTable = source === 'table';
  const usesBase = !fromTable || tableUsesBase;
  const defaultName = fromTable ? (file?.name.slice(0, 200) ?? '') : nameOfDesign(draft);
  const settings = {
    ...(usesBase && { base: scenarioOf(base), regret }),
    ...(fromTable ? specOfTableOptions(options) : specOfDesign(draft)),
  };
  const table = useMemo(() => file && { fileName: file.name, base64: readBase64(file) }, [file]);
  const spec = async (): Promise<object | undefined> => {
    if (!fromTable) return parseSweep(settings);
    return table && parseSweep({ ...settings, table: { fileName: table.fileName, base64: await table.base64 } });
  };
  const estimate = useLoad(
    JSON.stringify([source, settings, idOf(file)]),
    () => spec().then((sweep) => sweep && api.sweeps.estimate(sweep)),
    { delayMs: TYPING_MS },
  );
  const problems = problemsIn(estimate.error);
  const ready = Boolean(estimate.value) && !estimate.stale && !estimate.error;
  const start = (): Promise<void> =>
    action.run(async () => {
      const { id } = await api.sweeps.start({ ...(await spec()), name: name.trim() || defaultName });
      go(linkTo(['sweeps', id]));
    });

  return (
    <>
      <Heading
        title="Launch a sweep"
        about="Solve many scenarios at once, to see which inputs matter and what it costs to have them wrong."
      />
      <div>
        <Segments<typeof source>
          label="Source of the scenarios"
          options={SOURCES}
          value={source}
          onChange={setSource}
        />
      </div>
      <div class="launch">
        <div class="stack">
          {fromTable ? (
            <section class="card stack">
              <div>
                <h2>Table</h2>
                <p class="hint">
                  One item a row. Headers such as Demand per week, Capacity or Holding cost name the inputs, and a
                  column such as SKU or Part number names each row. You see how it was read before anything starts.
                </p>
              </div>
              <FileDrop label="Drop a CSV or Excel file here" accept={TABLE_TYPES} file={file} onFile={setFile} />
              <TableFields
                {...{ options, problems }}
                reading={estimate.value?.reading}
                isAssumed={namesOption(estimate.value?.warnings)}
                onChange={setOptions}
              />
              <UseBaseTick checked={tableUsesBase} onChange={setTableUsesBase} />
            </section>
          ) : (
            <DesignFields draft={draft} base={base} problems={problems} onChange={setDraft} />
          )}
          {fromTable && <TableReading estimate={estimate} options={options} onChange={setOptions} />}
          {usesBase && <BaseCard base={base} problems={problems} onChange={setBase} />}
        </div>
        <aside class="card stack" aria-label="Before you start">
          <h2>Before you start</h2>
          <EstimatePanel estimate={estimate} />
          <TextField label="Name" value={name} placeholder={defaultName} onChange={setName} />
          {usesBase && (
            <label class="tick">
              <input type="checkbox" checked={regret} onChange={(event) => setRegret(event.currentTarget.checked)} />
              <span>
                Work out regret
                <span class="hint digest">What keeping the base scenario’s policy would cost in each scenario.</span>
              </span>
            </label>
          )}
          <Alert error={action.error} />
          <button type="button" class="button primary" disabled={!ready || action.busy} onClick={start}>
            {action.busy ? 'Starting…' : 'Start the sweep'}
          </button>
        </aside>
      </div>
    </>
  );
}
