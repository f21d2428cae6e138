// A planned item as the cells of a sweep's row, and back.

import type { Cell } from '../../input/key-cells.js';
import type { Figures, ItemBacktest, Levels, PlanItem } from '../../plan/types.js';
import { failedItem } from '../../plan/unit/unit.js';
import type { SweepRecord } from '../../runs/storage/records.js';
import type { Warning } from '../../vocabulary/errors.js';
import type { OutputKey } from '../../vocabulary/outputs.js';

type Cells = { [Key in OutputKey]?: Cell };
type Rival = 'textbook' | 'todaysRule';

/** One note a line, each after its code. */
export function notesCell(notes: Warning[]): string | null {
  return notes.map(({ code, message }) => `${code}: ${message.replaceAll('\n', ' ')}`).join('\n') || null;
}

export function backtestCells({ demand, achieved, textbook, today }: ItemBacktest): Cells {
  const rival = (name: Rival, { min, max, fillRate, cost, meanStock }: Figures & Levels): Cells => ({
    ...{ [`${name}Min`]: min, [`${name}Max`]: max },
    ...{ [`${name}FillRate`]: fillRate, [`${name}Cost`]: cost, [`${name}Stock`]: meanStock },
  });
  return {
    replayedDemand: demand,
    achievedFillRate: achieved.fillRate,
    achievedCost: achieved.cost,
    achievedStock: achieved.meanStock,
    achievedStockouts: achieved.stockouts,
    ...rival('textbook', textbook),
    ...(today && rival('todaysRule', today)),
  };
}

export function itemOf({ plan }: Pick<SweepRecord, 'plan'>, row: Record<string, Cell | undefined>): PlanItem {
  const description = plan?.description && row[plan.description];
  const identity = {
    index: row.index as number,
    label: String(row.label ?? ''),
    ...(typeof description === 'string' && description && { description }),
  };
  if (row.status === 'failed') return { ...identity, ...failedItem(String(row.error)) };
  const number = (name: OutputKey): number => row[name] as number;
  const figures = (name: Rival | 'achieved'): Figures => ({
    fillRate: number(`${name}FillRate`),
    cost: number(`${name}Cost`),
    meanStock: number(`${name}Stock`),
  });
  const rival = (name: Rival): Figures & Levels => ({
    min: number(`${name}Min`),
    max: number(`${name}Max`),
    ...figures(name),
  });
  const promised = { fillRate: number('fillRate'), cost: number('cost'), meanStock: number('meanStock') };
  const notes = String(row.planNotes ?? '').matchAll(/^([\w-]+): (.*)$/gm);
  return {
    ...identity,
    status: 'solved',
    error: null,
    min: number('bestMin'),
    max: number('bestMax'),
    ...promised,
    setupRate: number('setupRate'),
    demandRate: number('plannedDemand'),
    notes: [...notes].map(([, code, message]) => ({ code, message })),
    backtest:
      typeof row.replayedDemand !== 'number'
        ? null
        : {
            demand: row.replayedDemand,
            ...(typeof row.fillTarget === 'number' && { target: row.fillTarget }),
            promised,
            achieved: { ...figures('achieved'), stockouts: number('achievedStockouts') },
            textbook: rival('textbook'),
            ...(typeof row.todaysRuleMax === 'number' && { today: rival('todaysRule') }),
          },
  };
}
