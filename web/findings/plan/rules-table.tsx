import type { ComponentChildren, JSX } from 'preact';
import { FAR_SHORT } from '../../../lib/plan/totals/verdict.js';
import type { PlanItem } from '../../../lib/plan/types.js';
import { GRAVE_NOTES, NOTE_NAMES } from '../../../lib/wording/notes.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { figureFormat, inPlainWords } from '../../wording.js';
import { fillOf } from './plan-summary.js';

interface RulesTableProps {
  items: PlanItem[];
  isBacktest: boolean;
  /** Makes a heading, given the column of the sweep's rows that it stands for. */
  heading?(column: string, label: string, classes: string): JSX.Element;
  linkOf?(item: PlanItem): string;
}

interface Figure {
  column: string;
  label: string;
  cell(item: PlanItem): ComponentChildren;
  classes?: string;
}

const plainHeading = (column: string, label: string, classes: string): JSX.Element => (
  <th key={column} scope="col" class={classes}>
    {label}
  </th>
);

/** A plan's items with their rules. */
export function RulesTable({ items, isBacktest, heading = plainHeading, linkOf }: RulesTableProps): JSX.Element {
  const figures = figuresOf(items, isBacktest);
  return (
    <table class="cards rules">
      <thead>
        <tr>
          {heading('label', 'Item', '')}
          {figures.map(({ column, label, classes = '' }) => heading(column, label, `number ${classes}`))}
          {plainHeading('planNotes', 'Notes', 'minor')}
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr key={item.index}>
            <td class="name">
              {linkOf ? (
                <a class="link" href={linkOf(item)}>
                  {item.label || `Row ${item.index + 1}`}
                </a>
              ) : (
                item.label
              )}
              {item.description && <span class="hint digest">{item.description}</span>}
            </td>
            {item.status === 'failed' ? (
              <td colSpan={figures.length + 1} class="reason problem">
                No rule: {inPlainWords(item.error ?? '')}
              </td>
            ) : (
              <>
                {figures.map(({ column, label, cell, classes = '' }) => (
                  <td key={column} class={`number ${classes}`} data-label={label}>
                    {cell(item)}
                  </td>
                ))}
                <td class="reason notes">
                  {item.notes.map(({ code, message }) => (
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

function figuresOf(items: PlanItem[], isBacktest: boolean): Figure[] {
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
    { column: 'bestMin', label: 'Min', cell: ({ min }) => <b>{formatNumber(min ?? 0)}</b> },
    { column: 'bestMax', label: 'Max', cell: ({ max }) => <b>{formatNumber(max ?? 0)}</b> },
    amounts('plannedDemand', 'Demand a day', (item) => item.demandRate),
    amounts('cost', 'Cost a day', (item) => item.cost),
    { column: 'fillRate', label: 'Promised fill', cell: ({ fillRate }) => fillOf(fillRate) },
    isBacktest
      ? { column: 'achievedFillRate', label: 'Achieved fill', cell: achieved }
      : amounts('meanStock', 'Mean stock', (item) => item.meanStock),
  ];
}
