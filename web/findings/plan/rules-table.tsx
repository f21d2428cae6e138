import type { ComponentChildren, JSX } from 'preact';
import { withoutStock } from '../../../lib/plan/in-words.js';
import { FAR_SHORT } from '../../../lib/plan/totals/verdict.js';
import type { PlanItem } from '../../../lib/plan/types.js';
import { hasOutput } from '../../../lib/runs/storage/columns.js';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import { variedKeys } from '../../../lib/study/study.js';
import { GRAVE_NOTES, NOTE_NAMES } from '../../../lib/wording/notes.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { inPlainWords } from '../../plain-words.js';
import { Button } from '../../ui/controls.js';
import { type Column, type Sorting, type Span, Table, withHint } from '../../ui/table.js';
import { figureCell } from '../../wording.js';
import { fillOf } from './plan-summary.js';

interface RulesTableProps {
  items: PlanItem[];
  record: SweepRecord;
  sorting?: Sorting;
  linkOf?(item: PlanItem): string;
  onOpen?(event: MouseEvent): void;
}

/** A plan's items with their rules. */
export function RulesTable({ items, record, sorting, linkOf, onOpen }: RulesTableProps): JSX.Element {
  const nameOf = (item: PlanItem): ComponentChildren => {
    const label = item.label || `Row ${item.index + 1}`;
    const name = linkOf ? <Button kind="link" label={label} href={linkOf(item)} onClick={onOpen} /> : item.label;
    const about = [item.description, sourceOf(item)].filter(Boolean).join(' · ');
    return withHint([name, item.location && <span class="muted"> at {item.location}</span>], about);
  };
  const amounts = (
    label: string,
    name: string,
    key: 'demandRate' | 'cost' | 'stockValue' | 'meanStock',
  ): Column<PlanItem> => [label, figureCell(name, items, (item) => item[key]), 'number', name];
  const notesOf = ({ notes }: PlanItem): ComponentChildren =>
    notes
      .filter(({ code }) => code !== 'make-nothing')
      .map(({ code, message }) => (
        <span key={code} class={code in GRAVE_NOTES ? 'badge bad' : 'badge'} title={linkOf && inPlainWords(message)}>
          {NOTE_NAMES[code] ?? code}
        </span>
      ));
  const columns: Column<PlanItem>[] = [
    ['Item', nameOf, 'name', 'label'],
    ['Min', ({ min }) => <b>{formatNumber(min ?? 0)}</b>, 'number', 'bestMin'],
    ['Max', ({ max }) => <b>{formatNumber(max ?? 0)}</b>, 'number', 'bestMax'],
    amounts('Demand a day', 'plannedDemand', 'demandRate'),
    amounts('Cost a day', 'cost', 'cost'),
    ['Promised fill', ({ fillRate }) => fillOf(fillRate), 'number', 'fillRate'],
    record.plan?.backtest
      ? ['Achieved fill', achieved, 'number', 'achievedFillRate']
      : hasOutput(record, 'stockValue') && variedKeys(record).includes('unitCost')
        ? amounts('Stock in money', 'stockValue', 'stockValue')
        : amounts('Mean stock', 'meanStock', 'meanStock'),
    ['Notes', notesOf, 'reason notes'],
  ];
  return <Table class="cards rules" rows={items} columns={columns} sorting={sorting} spanOf={spanOf} />;
}

function achieved({ backtest, fillRate }: PlanItem): ComponentChildren {
  const share = backtest?.achieved.fillRate;
  return (share ?? 1) < (fillRate ?? 0) - FAR_SHORT ? <b class="short">{fillOf(share)}</b> : fillOf(share);
}

/** Why an item has no rule, or no stock. */
function spanOf(item: PlanItem): Span | undefined {
  if (item.status === 'failed') return { from: 1, content: `No rule: ${inPlainWords(item.error ?? '')}` };
  const idle = withoutStock(item);
  const isGrave = item.notes.some(({ code }) => code === 'make-nothing');
  const content = <b class={isGrave ? 'short' : undefined}>{idle}</b>;
  return idle ? { from: 1, to: 3, content, heading: 'Rule' } : undefined;
}

/** The supplier or the line, where it has a name. */
export function sourceOf({ supply, supplier, line }: PlanItem): string | null {
  return supply === 'supplier' ? supplier && `from ${supplier}` : line && `made on ${line}`;
}
