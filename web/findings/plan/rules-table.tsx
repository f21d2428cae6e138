import type { ComponentChildren, JSX } from 'preact';
import { withoutStock } from '../../../lib/plan/in-words.js';
import { FAR_SHORT } from '../../../lib/plan/totals/verdict.js';
import type { PlanItem } from '../../../lib/plan/types.js';
import { hasOutput } from '../../../lib/runs/storage/outputs.js';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { GRAVE_NOTES, NOTE_NAMES } from '../../../lib/wording/notes.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { figureFormat, inPlainWords } from '../../wording.js';
import { hasKey } from './plan-findings.js';
import { fillOf } from './plan-summary.js';

interface RulesTableProps {
  items: PlanItem[];
  record: SweepRecord;
  /** Makes a heading, given the column of the sweep's rows that it stands for. */
  heading?(column: string, label: string, classes: string): JSX.Element;
  linkOf?(item: PlanItem): string;
  onOpen?(event: MouseEvent): void;
}

interface Figure {
  column: string;
  label: string;
  cell(item: PlanItem): ComponentChildren;
  classes?: string;
}

export const plainHeading = (column: string, label: string, classes: string): JSX.Element => (
  <th key={column} scope="col" class={classes}>
    {label}
  </th>
);

/** A plan's items with their rules. */
export function RulesTable({ items, record, heading = plainHeading, linkOf, onOpen }: RulesTableProps): JSX.Element {
  const figures = figuresOf(
    items,
    Boolean(record.plan?.backtest),
    hasOutput(record, 'stockValue') && hasKey(record, 'unitCost'),
  );
  return (
    <table class="cards rules">
      <thead>
        <tr>
          {heading('label', 'Item', '')}
          {heading('bestMin', 'Min', 'number')}
          {heading('bestMax', 'Max', 'number')}
          {figures.map(({ column, label, classes = '' }) => heading(column, label, `number ${classes}`))}
          {plainHeading('planNotes', 'Notes', 'minor')}
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr key={item.index}>
            <td class="name">
              {linkOf ? (
                <a class="link" href={linkOf(item)} onClick={onOpen}>
                  {item.label || `Row ${item.index + 1}`}
                </a>
              ) : (
                item.label
              )}
              {item.location && <span class="muted"> at {item.location}</span>}
              <span class="hint digest">{[item.description, sourceOf(item)].filter(Boolean).join(' · ')}</span>
            </td>
            {item.status === 'failed' ? (
              <td colSpan={figures.length + 3} class="reason problem">
                No rule: {inPlainWords(item.error ?? '')}
              </td>
            ) : (
              <>
                <LevelCells item={item} />
                {figures.map(({ column, label, cell, classes = '' }) => (
                  <td key={column} class={`number ${classes}`} data-label={label}>
                    {cell(item)}
                  </td>
                ))}
                <td class="reason notes">
                  {item.notes
                    .filter(({ code }) => code !== 'make-nothing')
                    .map(({ code, message }) => (
                      <span
                        key={code}
                        class={code in GRAVE_NOTES ? 'badge bad' : 'badge'}
                        title={linkOf && inPlainWords(message)}
                      >
                        {NOTE_NAMES[code] ?? code}
                      </span>
                    ))}
                </td>
              </>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function LevelCells({ item }: { item: PlanItem }): JSX.Element {
  const levels = { min: item.min ?? 0, max: item.max ?? 0 };
  const idle = withoutStock({ ...item, ...levels });
  const isGrave = item.notes.some(({ code }) => code === 'make-nothing');
  return idle ? (
    <td colSpan={2} class="number" data-label="Rule">
      <b class={isGrave ? 'short' : undefined}>{idle}</b>
    </td>
  ) : (
    <>
      <td class="number" data-label="Min">
        <b>{formatNumber(levels.min)}</b>
      </td>
      <td class="number" data-label="Max">
        <b>{formatNumber(levels.max)}</b>
      </td>
    </>
  );
}

/** The supplier or the line, where it has a name. */
export function sourceOf({ supply, supplier, line }: PlanItem): string | null {
  return supply === 'supplier' ? supplier && `from ${supplier}` : line && `made on ${line}`;
}

function figuresOf(items: PlanItem[], isBacktest: boolean, isValued: boolean): Figure[] {
  const amounts = (
    column: string,
    label: string,
    figureOf: (item: PlanItem) => number | null | undefined,
    classes?: string,
  ): Figure => {
    const format = figureFormat(column, items.map(figureOf));
    return { column, label, classes, cell: (item) => format(figureOf(item)) };
  };
  const achieved = ({ backtest, fillRate }: PlanItem): ComponentChildren => {
    const share = backtest?.achieved.fillRate;
    return (share ?? 1) < (fillRate ?? 0) - FAR_SHORT ? <b class="short">{fillOf(share)}</b> : fillOf(share);
  };
  return [
    amounts('plannedDemand', 'Demand a day', (item) => item.demandRate),
    amounts('cost', 'Cost a day', (item) => item.cost),
    { column: 'fillRate', label: 'Promised fill', cell: ({ fillRate }) => fillOf(fillRate) },
    isBacktest
      ? { column: 'achievedFillRate', label: 'Achieved fill', cell: achieved }
      : isValued
        ? amounts('stockValue', 'Stock in money', (item) => item.stockValue)
        : amounts('meanStock', 'Mean stock', (item) => item.meanStock),
  ];
}
