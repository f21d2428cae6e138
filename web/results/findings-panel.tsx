import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { OUTPUTS, type OutputName } from '../../lib/study/sensitivity/types.js';
import { labelOf, nounOf } from '../../lib/wording/labels.js';
import { api } from '../api.js';
import { useLoad } from '../background/requests.js';
import type { Choices } from '../findings/decisions/decisions.js';
import { commonPictures, type Findings, gridViews, loadFindings, outputPictures } from '../findings/findings.js';
import { SweepInputs } from '../findings/inputs.js';
import { Headline, PolicyChanges, Refusals, SweepWarnings } from '../findings/summary.js';
import { Figures } from '../pictures/figure.js';
import { loadReport } from '../report/render.js';
import { ReportButton } from '../report/report-button.js';
import { Segments, Select } from '../ui/controls.js';
import { Pending } from '../ui/states.js';

interface Controls {
  output: OutputName;
  onOutput(output: OutputName): void;
  onPick(index: number): void;
  choices: Choices;
}

/** A sweep's finding and pictures, then `children`, then its inputs. The children do not wait for the analysis. */
export function FindingsPanel(props: Controls & { record: SweepRecord; children: ComponentChildren }): JSX.Element {
  const { record, children, ...controls } = props;
  const loaded = useLoad(`${record.id} ${record.batches.finished}`, (_, wait) => loadFindings(api, record, wait));
  const findings = loaded.value;
  return (
    <>
      {findings ? (
        <Pictures findings={findings} {...controls} />
      ) : (
        <Pending of={loaded} failure="The analysis could not be loaded">
          Analysing the results…{loaded.progress && ' The work goes on if you leave this page.'}
        </Pending>
      )}
      {children}
      {findings && (
        <>
          <SweepInputs overview={findings.overview} />
          <p class="hint">Solver version {record.solverVersion}</p>
        </>
      )}
    </>
  );
}

function Pictures({ findings, output, onOutput, onPick, choices }: Controls & { findings: Findings }): JSX.Element {
  const { record, overview } = findings;
  const [view, setView] = useState(0);
  const views = gridViews(findings).map(
    ({ axes }, at) => [String(at), `By ${axes.map(({ name }) => nounOf(name)).join(' and ')}`] as const,
  );
  const own = useMemo(() => outputPictures(findings, output, view), [findings, output, view]);
  const common = useMemo(() => commonPictures(findings), [findings]);

  return (
    <>
      {overview.counts.solved > 0 && (
        <div class="row spread">
          <Segments
            label="Result to show"
            options={OUTPUTS.map((name) => [name, labelOf(name)])}
            value={output}
            onChange={onOutput}
          />
          <div class="row">
            {views.length > 1 && (
              <Select
                label="Inputs to show"
                value={String(view)}
                options={views}
                onChange={(at) => setView(Number(at))}
              />
            )}
            <ReportButton load={(wait) => loadReport(api, record, wait, choices)} />
          </div>
        </div>
      )}
      <Headline findings={findings} output={output} />
      <SweepWarnings findings={findings} />
      <Figures pictures={own} onPick={onPick} led />
      <PolicyChanges record={record} />
      <Figures pictures={common} onPick={onPick} />
      <Refusals overview={overview} />
    </>
  );
}
