import type { JSX } from 'preact';
import { problemsIn, within } from '../background/requests.js';
import { LogReadingTable } from '../findings/plan/log-reading.js';
import { FileDrop, TABLE_TYPES } from '../table/file-drop.js';
import { ReadingCard } from '../table/reading-card.js';
import { TableFields } from '../table/table-fields.js';
import { Button } from '../ui/controls.js';
import { Card } from '../ui/layout.js';
import { Alert, Loading } from '../ui/states.js';
import { forNextLog, LogFields } from './log-fields.js';
import { GoalFields, PlanFigures } from './plan-figures.js';
import { MAX_BROWSER_LOG_BYTES } from './tasks.js';
import type { PlanDraft, PreparedPlan } from './use-plan.js';

interface PlanFieldsProps extends PreparedPlan {
  draft: PlanDraft;
  onChange(draft: PlanDraft): void;
}

export const LOG_FILES = {
  accept: `${TABLE_TYPES},.gz,.zip`,
  limit: { bytes: MAX_BROWSER_LOG_BYTES, fix: 'Export a shorter period, or use the stockrate command.' },
};

/** The order log, the items table and the figures for all items, each with how it was read. */
export function PlanFields({ draft, fitted, estimate, onChange }: PlanFieldsProps): JSX.Element {
  const { base, table } = draft;
  const log = fitted.error ? undefined : fitted.value;
  const reading = estimate.error ? undefined : estimate.value?.reading;
  const setTable = (file?: File): void => onChange({ ...draft, table: file, tableOptions: {} });
  const problems = within(/^base\./, problemsIn(estimate.error));
  return (
    <>
      <Card
        title="Order log"
        hint="An export of order lines, with a date, an item and a quantity: CSV, gzipped CSV or Excel. It is read in this browser."
        label
      >
        <FileDrop
          label="Drop an order log here"
          {...LOG_FILES}
          file={draft.log}
          onFile={(file) =>
            onChange({ ...draft, log: file, ...(draft.log && { logOptions: forNextLog(draft.logOptions) }) })
          }
        />
        <Alert error={fitted.error} />
        {draft.log && fitted.stale ? (
          <Loading progress={fitted.progress}>Reading {draft.log.name}…</Loading>
        ) : (
          log && <LogReadingTable fit={log} items={log.items} />
        )}
        <LogFields
          options={draft.logOptions}
          problems={problemsIn(fitted.error)}
          reading={log?.reading}
          onChange={(logOptions) => onChange({ ...draft, logOptions })}
        />
      </Card>
      <Card
        title="Items table"
        hint="A row for each item, with its costs and its lead time or its line’s rate. Without one, every item of the log is planned."
        actions={table && <Button kind="quiet" label="Remove the table" onClick={() => setTable(undefined)} />}
        label
      >
        <FileDrop label="Drop an items table here" accept={TABLE_TYPES} file={table} onFile={setTable} />
        {table && (
          <TableFields
            options={draft.tableOptions}
            problems={problems}
            estimate={estimate.value}
            isItems
            onChange={(tableOptions) => onChange({ ...draft, tableOptions })}
          />
        )}
      </Card>
      {reading && <ReadingCard reading={reading} stale={estimate.stale} />}
      <PlanFigures {...{ base, problems }} onChange={(next) => onChange({ ...draft, base: next })} />
      <GoalFields goal={draft.goal} problems={problems} onChange={(goal) => onChange({ ...draft, goal })} />
    </>
  );
}
