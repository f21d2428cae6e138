import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Row, SweepRecord } from '../../../lib/runs/storage/records.js';
import { api, startAndShow } from '../../api.js';
import { keep, recall } from '../../background/kept.js';
import { useAction, useLoad } from '../../background/requests.js';
import {
  CASE_OUTPUTS,
  caseInWords,
  casePictures,
  loadCaseFindings,
  totalLabel,
} from '../../findings/cases/case-findings.js';
import { CaseHeadline, CasesTable } from '../../findings/cases/cases.js';
import { FEWEST_TO_SEARCH } from '../../findings/decisions/decisions.js';
import { Figures } from '../../pictures/figure.js';
import { loadReport } from '../../report/render.js';
import { ReportButton } from '../../report/report-button.js';
import { go, linkTo } from '../../route.js';
import { Button, Segments } from '../../ui/controls.js';
import { Card } from '../../ui/layout.js';
import { Paged } from '../../ui/pages.js';
import { Alert, Empty, Pending } from '../../ui/states.js';
import { DiscoverPanel } from '../decisions/discover-panel.js';
import { Filters, filterColumns, MatchCount } from '../filters.js';
import { type RowsProps, useRows, useSelection } from '../selection.js';

/** A what-if: what moves the plan's totals, and each case, which opens to its items. */
export function CasesPanel({ record, query }: { record: SweepRecord; query: URLSearchParams }): JSX.Element {
  const [selection, choose] = useSelection(record, query);
  const loaded = useLoad(`${record.id} ${record.batches.finished}`, (_, wait) => loadCaseFindings(api, record, wait));
  const output = CASE_OUTPUTS.find((name) => name === selection.output) ?? 'cost';
  const { value } = loaded;
  const pictures = useMemo(() => (value ? casePictures(value, output) : []), [value, output]);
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
        <Pending of={loaded} failure="The cases could not be compared">
          Comparing the cases…
        </Pending>
      )}
      <CaseList record={record} selection={selection} onChange={choose} />
      <Figures pictures={pictures} led />
      {record.counts.total >= FEWEST_TO_SEARCH && (
        <DiscoverPanel record={record} choices={selection} onChange={choose} />
      )}
    </>
  );
}

function CaseList({ record, selection, onChange }: RowsProps): JSX.Element {
  const { pages, query, sorting } = useRows({ record, selection, onChange });
  const { where } = selection;
  const action = useAction();
  const onOpen = (row: Row): Promise<void> => action.run(() => openCase(record, row));
  const download = (
    <Button label="Export every figure" href={`/v1/sweeps/${record.id}/export?format=csv&${query}`} download />
  );
  const empty = <Empty title="No case matches">Remove a filter, or loosen it.</Empty>;

  return (
    <Card
      title="Cases"
      hint="Choose a case to plan it in full and see its items, or a heading to sort."
      actions={download}
      label
    >
      <Filters columns={filterColumns(record)} where={where} onChange={(next) => onChange({ where: next })} />
      {where.length > 0 && <MatchCount record={record} where={where} />}
      <Alert error={action.error} />
      <Paged pages={pages} what="cases" empty={empty} stale={pages.stale || action.busy}>
        {(cases) => <CasesTable {...{ record, cases, sorting, onOpen }} />}
      </Paged>
    </Card>
  );
}

/** A case that this tab has opened before is not planned again, unless that plan is gone. */
async function openCase(record: SweepRecord, row: Row): Promise<void> {
  const [{ id }, { index }] = [record, row];
  const name = `case ${id} ${index}`;
  const known = recall<string>(name);
  const stored = known && (await api.sweeps.get(known).catch(() => undefined));
  if (stored) return go(linkTo(['sweeps', stored.id]));
  const title = `${record.name.slice(0, 100)} ${caseInWords(record, row)}`.slice(0, 200);
  keep(name, await startAndShow({ from: { id, case: index }, name: title }));
}
