import type { JSX } from 'preact';
import { logInWords } from '../../../lib/demand/in-words.js';
import type { PlanSummary } from '../../../lib/plan/types.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { ReadingCard } from '../../table/reading-card.js';
import { Card } from '../../ui/layout.js';
import { Labelled } from '../../ui/table.js';

/** Which columns of a log were taken, its calendar, and what was left out. */
export function LogReadingTable(props: { fit: Parameters<typeof logInWords>[0]; items?: number }): JSX.Element {
  const { fit, items } = props;
  const rows = [...logInWords(fit), ...(items === undefined ? [] : [['Items', formatNumber(items)]])];
  return <Labelled label="How the log was read" rows={rows} />;
}

/** How a plan's files were read, and the items that only one of them has. */
export function PlanSources({ summary }: { summary: PlanSummary }): JSX.Element {
  const { fileName, log, reading, weekdays, join, table } = summary;
  const sides = [
    [join.notInLog, 'in the table with no order in the log'],
    [join.notInTable, 'in the log with no row in the table, best sellers first'],
  ] as const;
  return (
    <>
      <Card
        title="How the log was read"
        about={`Read ${fileName}. A log of sales hides the demand that was lost.`}
        class="tight"
      >
        <LogReadingTable fit={{ log, reading, calendar: { weekdays } }} />
        {sides.map(
          ([{ count, labels }, where]) =>
            count > 0 && (
              <details key={where}>
                <summary>
                  {plural(count, 'item')} {where}
                </summary>
                <p class="hint reason">
                  {labels.join(', ')}
                  {count > labels.length && `, and ${formatNumber(count - labels.length)} more`}
                </p>
              </details>
            ),
        )}
      </Card>
      {table && <ReadingCard reading={table} />}
    </>
  );
}
