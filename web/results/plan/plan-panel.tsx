import type { JSX } from 'preact';
import { useCallback, useMemo, useState } from 'preact/hooks';
import type { LineTotals } from '../../../lib/plan/types.js';
import type { WaitOptions } from '../../../lib/runs/jobs/job.js';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { GRAVE_NOTES } from '../../../lib/wording/notes.js';
import { plural } from '../../../lib/wording/numbers.js';
import { api } from '../../api.js';
import { useKept } from '../../background/kept.js';
import { useLoad } from '../../background/requests.js';
import type { Choices } from '../../findings/decisions/decisions.js';
import { PlanSources } from '../../findings/plan/log-reading.js';
import {
  hasCurve,
  isCurveQuick,
  loadPlanFindings,
  type PlanFindings,
  planPictures,
} from '../../findings/plan/plan-findings.js';
import { BacktestCard, isOverload, LinesCard, Overloads, PlanHeadline } from '../../findings/plan/plan-summary.js';
import { Figure, Figures } from '../../pictures/figure.js';
import { linePictures, lineTime } from '../../pictures/plan/lines.js';
import { formatDay } from '../../pictures/plan/working-days.js';
import { loadReport, type Report } from '../../report/render.js';
import { ReportButton } from '../../report/report-button.js';
import { go, linkTo } from '../../route.js';
import { Button, SelectField } from '../../ui/controls.js';
import { Dialog } from '../../ui/dialog.js';
import { Pending, Warnings } from '../../ui/states.js';
import { DiscoverPanel } from '../decisions/discover-panel.js';
import { RuleFiles } from '../rule-files.js';
import { CurveCard } from './curve-card.js';
import { ItemList } from './item-list.js';
import { PlanAgain } from './plan-again.js';
import { WhatIfForm } from './what-if-form.js';

/** A plan's promise, its back-test, its rules and its files. The items do not wait for the totals. */
export function PlanPanel({ record, query }: { record: SweepRecord; query: URLSearchParams }): JSX.Element {
  const [choices, setChoices] = useState<Choices>({});
  const loaded = useLoad(`${record.id} ${record.batches.finished}`, (_, wait) => loadPlanFindings(api, record, wait));
  const findings = loaded.value;
  const [wantsCurve, setWantsCurve] = useKept(`curve ${record.id}`, () => isCurveQuick(record));
  const curve = useLoad(`${hasCurve(record)} ${wantsCurve}`, async (_, wait) =>
    hasCurve(record) && wantsCurve ? api.plans.curve(record.id, wait) : undefined,
  );
  const report = async (wait: WaitOptions): Promise<Report> => ({
    ...(await loadReport(api, record, wait, choices)),
    ...(curve.value && { curve: curve.value }),
  });
  return (
    <>
      {findings ? (
        <Outcome findings={findings} report={report} />
      ) : (
        <Pending of={loaded} failure="The totals could not be loaded">
          Adding up the items…
        </Pending>
      )}
      <ItemList record={record} summary={findings?.summary} query={query} />
      {hasCurve(record) && <CurveCard record={record} curve={curve} onAsk={() => setWantsCurve(true)} />}
      {findings && <Pictures findings={findings} />}
      <DiscoverPanel record={record} choices={choices} onChange={setChoices} />
      {findings && <PlanSources summary={findings.summary} />}
      <p class="hint">Solver version {record.solverVersion}</p>
    </>
  );
}

function Outcome(props: { findings: PlanFindings; report(wait: WaitOptions): Promise<Report> }): JSX.Element {
  const { findings, report } = props;
  const { record, summary } = findings;
  const date = record.plan?.backtest;
  const isFinished = record.status === 'succeeded' && summary.counts.solved > 0;
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      {isAsking && (
        <Dialog title="What if…" onClose={() => setAsking(false)}>
          <WhatIfForm record={record} />
        </Dialog>
      )}
      <div class="row">
        {isFinished && !date && !record.plan?.isSupposed && (
          <Button kind="primary" label="What to order today" href={linkTo(['today', record.id])} />
        )}
        {isFinished && <Button label="What if…" onClick={() => setAsking(true)} />}
        <ReportButton load={report} />
        <Button label="Export every figure" href={`/v1/sweeps/${record.id}/export?format=csv`} download />
      </div>
      <Overloads warnings={summary.warnings} />
      <PlanHeadline findings={findings} />
      {summary.backtest && <BacktestCard backtest={summary.backtest} />}
      <Warnings warnings={summary.warnings.filter((warning) => !isOverload(warning))} />
      {isFinished && (
        <RuleFiles id={record.id}>
          {date && (
            <div class="notice row spread">
              <p>These rules know nothing from {formatDay(date)} on, so they are not the ones to use now.</p>
              <PlanAgain id={record.id} />
            </div>
          )}
          {Object.entries(GRAVE_NOTES)
            .filter(([code]) => summary.notes[code])
            .map(([code, what]) => (
              <p key={code} class="notice bad">
                {plural(summary.notes[code], 'rule is', 'rules are')} {what}.{' '}
                <a href={linkTo(['sweeps', record.id], { only: code })}>Read the notes</a> before you import them.
              </p>
            ))}
        </RuleFiles>
      )}
    </>
  );
}

function Pictures({ findings }: { findings: PlanFindings }): JSX.Element {
  const { record, summary } = findings;
  const pictures = useMemo(() => planPictures(findings), [findings]);
  const open = useCallback((index: number) => go(linkTo(['sweeps', record.id, 'items', String(index)])), [record.id]);
  return (
    <>
      {summary.lines.length > 0 && <LinePanel lines={summary.lines} />}
      <Figures pictures={pictures} onPick={open} />
    </>
  );
}

/** All lines side by side, and the runs and the load of the one that is chosen: at first the fullest. */
function LinePanel({ lines }: { lines: LineTotals[] }): JSX.Element {
  const [chosen, choose] = useState(lines[0].name);
  const time = useMemo(() => lineTime(lines), [lines]);
  const pictures = useMemo(() => linePictures(lines.find(({ name }) => name === chosen) ?? lines[0]), [lines, chosen]);
  const options = lines.flatMap(({ name, outlook }): [string, string][] => (outlook ? [[name, name]] : []));
  return (
    <>
      <div class="pair">
        <LinesCard lines={lines} />
        {time && <Figure picture={time} />}
      </div>
      {options.length > 1 && (
        <div class="row">
          <SelectField label="Runs and load of" value={chosen} options={options} onChange={choose} />
        </div>
      )}
      <Figures pictures={pictures} />
    </>
  );
}
