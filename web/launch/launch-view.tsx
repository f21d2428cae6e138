import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { parseSweep } from '../../lib/study/spec.js';
import { api } from '../api.js';
import { current, problemsIn, TYPING_MS, useAction, useLoad } from '../background/requests.js';
import { scenarioOf } from '../scenario/draft.js';
import { BaseCard } from '../scenario/scenario-fields.js';
import { inlined } from '../table/file-bytes.js';
import { FileDrop, idOf, TABLE_TYPES } from '../table/file-drop.js';
import { specOfTableOptions, type TableDraft, TableFields, TableReading } from '../table/table-fields.js';
import { Segments, TextField, Tick } from '../ui/controls.js';
import { Card, Heading } from '../ui/layout.js';
import { Alert } from '../ui/states.js';
import { nameOfDesign, specOfDesign } from './design.js';
import { DesignFields } from './design-fields.js';
import { EstimatePanel, StartButton } from './estimate-panel.js';
import { useLaunchForm } from './use-launch-form.js';

const SOURCES = [
  ['design', 'Vary inputs'],
  ['table', 'From a CSV or Excel file'],
] as const;

export function LaunchView({ query }: { query: URLSearchParams }): JSX.Element {
  const { form, set, table, setTable, file } = useLaunchForm(query);
  const { source, design, options, regret, name } = form;
  const action = useAction();

  // A file dragged over the window brings out the place to drop it.
  useEffect(() => {
    const reveal = ({ dataTransfer }: DragEvent): void => {
      if (dataTransfer?.types.includes('Files')) set({ source: 'table' });
    };
    addEventListener('dragenter', reveal);
    return () => removeEventListener('dragenter', reveal);
  }, []);

  const fromTable = source === 'table';
  const base = fromTable ? form.tableBase : form.base;
  const defaultName = fromTable ? (file?.name.slice(0, 200) ?? '') : nameOfDesign(design);
  const settings = {
    base: scenarioOf(base),
    regret,
    ...(fromTable ? specOfTableOptions(options) : specOfDesign(design)),
  };
  const spec = fromTable ? table && { ...settings, table } : settings;
  const setOptions = (next: TableDraft): void => set({ options: next });
  const choose = (chosen: File): Promise<void> =>
    action.run(async () => {
      setTable(await inlined(chosen));
      // How one file had to be read says nothing about the next.
      if (table) setOptions({});
    });
  const estimate = useLoad(
    JSON.stringify([source, settings, idOf(file)]),
    async () => spec && api.sweeps.estimate(parseSweep(spec)),
    { delayMs: TYPING_MS },
  );
  const problems = problemsIn(estimate.error);
  const ready = current(estimate) && { ...parseSweep(spec), name: name.trim() || defaultName };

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
          onChange={(next) => set({ source: next })}
        />
      </div>
      <div class="launch">
        <div class="stack">
          {fromTable ? (
            <Card
              title="Table"
              hint="One item a row. Headers such as Demand per week, Capacity or Holding cost name the inputs, and a column such as SKU or Part number names each row. You see how it was read before anything starts."
            >
              <FileDrop label="Drop a CSV or Excel file here" accept={TABLE_TYPES} file={file} onFile={choose} />
              <TableFields {...{ options, problems }} estimate={estimate.value} onChange={setOptions} />
            </Card>
          ) : (
            <DesignFields draft={design} base={base} problems={problems} onChange={(next) => set({ design: next })} />
          )}
          {fromTable && <TableReading estimate={estimate} options={options} onChange={setOptions} />}
          <BaseCard
            key={source}
            base={base}
            problems={problems}
            onChange={(next) => set(fromTable ? { tableBase: next } : { base: next })}
          />
        </div>
        <aside class="card stack" aria-label="Before you start">
          <h2>Before you start</h2>
          <EstimatePanel estimate={estimate} />
          <TextField label="Name" value={name} placeholder={defaultName} onChange={(next) => set({ name: next })} />
          <Tick
            label="Work out regret"
            hint="What keeping the base scenario’s policy would cost in each scenario."
            checked={regret}
            onChange={(next) => set({ regret: next })}
          />
          <Alert error={action.error} />
          <StartButton label="Start the sweep" spec={ready} />
        </aside>
      </div>
    </>
  );
}
