import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Row, SweepRecord } from '../../../lib/runs/storage/records.js';
import type { OutputName } from '../../../lib/study/sensitivity/types.js';
import { api } from '../../api.js';
import { keep, recall } from '../../background/kept.js';
import { useAction, useLoad } from '../../background/requests.js';
import {
  CASE_OUTPUTS,
  type CaseFindings,
  caseInWords,
  casePictures,
  loadCaseFindings,
  totalLabel,
} from '../../findings/cases/case-findings.js';
import { CaseHeadline } from '../../findings/cases/case-headline.js';
import { CasesTable } from '../../findings/cases/cases-table.js';
import { FEWEST_TO_SEARCH } from '../../findings/decisions/decisions.js';
import { Figure } from '../../pictures/figure.js';
import { loadReport } from '../../report/render.js';
import { ReportButton } from '../../report/report-button.js';
import { go, linkTo, useAddress } from '../../route.js';
import { Segments } from '../../ui/fields.js';
import { Pager, usePages } from '../../ui/pages.js';
import { Alert, Empty, Failure, Loading } from '../../ui/states.js';
import { DiscoverPanel } from '../decisions/discover-panel.js';
import { Filters, filterColumns } from '../filters.js';
import { MatchCount } from '../match-count.js';
import { startFrom } from '../plan/plan-again.js';
import { queryOfSelection, type Selection, selectionFromQuery } from '../selection.js';
import { SortHeading } from '../sort-heading.js';

/** A what-if: what moves the plan's totals, and each case, which opens to its items. */
export function CasesPanel({ record, query }: { record: SweepRecord; query: URLSearchParams }): JSX.Element {
  const [selection, setSelection] = useState(() => selectionFromQuery(query));
  const choose = (chosen: Partial<Selection>): void => setSelection((last) => ({ ...last, ...chosen }));
  useAddress(linkTo(['sweeps', record.id], queryOfSelection(selection)));
  const { value, error, progress, reload } = useLoad(`${record.id} ${record.batches.finished}`, (_, wait) =>
    loadCaseFindings(api, record, wait),
  );
  const output = CASE_OUTPUTS.find((name) => name === selection.output) ?? 'cost';
  return (
    <>
      {value ? (
        <>
          <div class="row spread">
            <Segments
              label="Total to show"
              options={CASE_OUTPUTS.map((name) => [name, totalLabel(name)])}
              value={output}
              onChange={(chosen) => choose({ output: chosen })}
            />
            <ReportButton load={(wait) => loadReport(api, record, wait, selection)} />
          </div>
          <CaseHeadline findings={value} output={output} />
        </>
      ) : (
        <section class="card">
          {error ? (
            <Failure title="The cases could not be compared" error={error} retry={reload} />
          ) : (
            <Loading progress={progress}>Comparing the cases…</Loading>
          )}
        </section>
      )}
      <CaseList record={record} selection={selection} onChange={choose} />
      {value && <Pictures findings={value} output={output} />}
      {record.counts.total >= FEWEST_TO_SEARCH && (
        <DiscoverPanel record={record} choices={selection} onChange={choose} />
      )}
    </>
  );
}

function Pictures({ findings, output }: { findings: CaseFindings; output: OutputName }): JSX.Element {
  const pictures = useMemo(() => casePictures(findings, output), [findings, output]);
  const [first, ...others] = pictures.map((picture) => <Figure key={picture.title} picture={picture} />);
  return (
    <div class="pair">
      {first}
      {others.length > 0 && <div class="stack filled">{others}</div>}
    </div>
  );
}

function CaseList(props: {
  record: SweepRecord;
  selection: Selection;
  onChange(chosen: Partial<Selection>): void;
}): JSX.Element {
  const { record, onChange } = props;
  const { where, sort } = props.selection;
  const query = queryOfSelection({ where, sort, output: 'cost' });
  const pages = usePages(`${record.batches.finished} ${query}`, (page) =>
    api.sweeps.results(record.id, { ...page, where, sort }),
  );
  const { value, error, stale, reload } = pages;
  const action = useAction();
  return (
    <section class="card stack" aria-label="Cases">
      <div class="row spread">
        <div>
          <h2>Cases</h2>
          <p class="hint">Choose a case to plan it in full and see its items, or a heading to sort.</p>
        </div>
        <a class="button" href={`/v1/sweeps/${record.id}/export?format=csv&${query}`} download>
          Export every figure
        </a>
      </div>
      <Filters columns={filterColumns(record)} where={where} onChange={(next) => onChange({ where: next })} />
      {where.length > 0 && <MatchCount record={record} where={where} />}
      <Alert error={action.error} />
      {error ? (
        <Failure title="The cases could not be loaded" error={error} retry={reload} />
      ) : !value ? (
        <Loading>Loading the cases…</Loading>
      ) : value.items.length === 0 ? (
        <Empty title="No case matches">Remove a filter, or loosen it.</Empty>
      ) : (
        <div class={stale || action.busy ? 'scroll stale' : 'scroll'} aria-busy={stale}>
          <CasesTable
            record={record}
            cases={value.items}
            onOpen={(row) => action.run(() => openCase(record, row))}
            heading={(name, label, classes) => (
              <SortHeading key={name} {...{ name, label, classes, sort }} onSort={(next) => onChange({ sort: next })} />
            )}
          />
        </div>
      )}
      <Pager pages={pages} />
    </section>
  );
}

/** A case that this tab has opened before is not planned again, unless that plan is gone. */
async function openCase(record: SweepRecord, row: Row): Promise<void> {
  const [{ id }, { index }] = [record, row];
  const name = `case ${id} ${index}`;
  const known = recall<string>(name);
  const stored = known && (await api.sweeps.get(known).catch(() => undefined));
  if (stored) go(linkTo(['sweeps', stored.id]));
  else
    keep(
      name,
      await startFrom(
        { id, case: index },
        { name: `${record.name.slice(0, 100)} ${caseInWords(record, row)}`.slice(0, 200) },
      ),
    );
}
