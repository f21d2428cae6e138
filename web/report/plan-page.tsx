import { type ComponentChildren, Fragment, type JSX } from 'preact';
import { nameOf } from '../../lib/study/sensitivity/catalogue.js';
import { itemName } from '../../lib/wording/labels.js';
import { NOTE_NAMES } from '../../lib/wording/notes.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { ItemRule, itemPictures } from '../findings/plan/item-story.js';
import { PlanSources } from '../findings/plan/log-reading.js';
import { type PlanReport, planPictures } from '../findings/plan/plan-findings.js';
import { BacktestCard, isOverload, LinesCard, Overloads, PlanHeadline } from '../findings/plan/plan-summary.js';
import { RulesTable } from '../findings/plan/rules-table.js';
import { stockAgainstFill } from '../pictures/plan/fill-curve.js';
import { linePictures, lineTime } from '../pictures/plan/lines.js';
import { formatDay } from '../pictures/plan/working-days.js';
import { inPlainWords } from '../plain-words.js';
import { Card } from '../ui/layout.js';
import { Warnings } from '../ui/states.js';
import { Labelled, withHint } from '../ui/table.js';
import { figure, ReportFrame } from './frame.js';

/** The fullest lines get their runs and their load drawn. */
const PICTURED_LINES = 10;

/** A plan on one page: its promise, its back-test, its costliest items in full, and then every rule. */
export function PlanPage({ report, children }: { report: PlanReport; children?: ComponentChildren }): JSX.Element {
  const { record, summary, items, details, curve } = report;
  const date = record.plan?.backtest;
  const examples = Object.entries(summary.notes).flatMap(([code, count]) => {
    const item = items.find(({ notes }) => notes.some((note) => note.code === code));
    const message = item?.notes.find((note) => note.code === code)?.message ?? '';
    const name = withHint(<b>{NOTE_NAMES[code] ?? code}</b>, plural(count, 'item'));
    return item ? [[name, `For ${itemName(item)}: ${inPlainWords(message)}`]] : [];
  });
  const { total } = summary.counts;
  const listed = items.length < total ? `${formatNumber(items.length)} of the ${plural(total, 'item')}` : 'Every item';
  const footer = `Rates and costs are per working day. Fill rate is the share of the items ordered that are in stock. Plan ${record.id}`;
  return (
    <ReportFrame record={record} rows={total} footer={footer}>
      <Overloads warnings={summary.warnings} />
      <PlanHeadline findings={report} />
      {summary.backtest && <BacktestCard backtest={summary.backtest} />}
      {date && (
        <p class="notice">
          These rules know nothing from {formatDay(date)} on. For the rules to use now, plan again without a back-test.
        </p>
      )}
      <Warnings warnings={summary.warnings.filter((warning) => !isOverload(warning))} />
      {summary.lines.length > 0 && <LinesCard lines={summary.lines} />}
      {[lineTime(summary.lines) ?? [], ...summary.lines.slice(0, PICTURED_LINES).map(linePictures)].flat().map(figure)}
      {curve && figure(stockAgainstFill(curve, summary.counts.solved))}
      {planPictures(report).map(figure)}
      {details.map((item, at) => (
        <Fragment key={item.index}>
          <header>
            <p class="eyebrow">Item {at + 1} by cost</p>
            <h2>{nameOf({ ...item, label: itemName(item) })}</h2>
          </header>
          <ItemRule item={item} />
          {itemPictures(item, date)
            .slice(0, at === 0 ? undefined : 1)
            .map(figure)}
        </Fragment>
      ))}
      {children}
      <PlanSources summary={summary} />
      {examples.length > 0 && (
        <Card title="What the notes mean" class="tight">
          <Labelled rows={examples} />
        </Card>
      )}
      <Card title="The rules" hint={`${listed}, costliest first.`} class="tight long">
        <RulesTable items={items} record={record} />
      </Card>
    </ReportFrame>
  );
}
