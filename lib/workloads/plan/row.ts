// A planned item as the cells of a sweep's row, and back.

import { ruleIdIn } from '../../plan/erp/odoo-names.js';
import type { Figures, ItemBacktest, Levels, PlanItem } from '../../plan/types.js';
import { isStocked } from '../../plan/unit/stocked.js';
import { figuresOfItem, type PlannedItem, type RulesRecord } from '../../plan/unit/unit.js';
import type { Member } from '../../policy/method.js';
import { scenarioOf } from '../../policy/own-line/scenario.js';
import { distinctModes } from '../../queue/analysis/policy/baselines.js';
import { minMaxPolicy } from '../../queue/analysis/policy/min-max.js';
import { encodePolicy } from '../../queue/model/policy/encoding.js';
import type { InputColumn } from '../../study/study.js';
import type { OwnLine } from '../../supply/supply.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { type OutputKey, RULES_COLUMN } from '../../vocabulary/outputs.js';

type Cells = { [Key in OutputKey]?: Cell };
type Row = Record<string, Cell | undefined>;
type Rival = 'textbook' | 'todaysRule';

/** As much of a sweep's record as says what the cells of its rows are. */
export interface PlanColumns {
  columns: InputColumn[];
  outputs?: { name: string }[];
  plan?: { description?: string };
}

/** A policy has a cell for each level, so a higher rule is kept as its two levels only. */
export const MAX_POLICY_LEVELS = 1_000_000;

export function cellsOf(planned: PlannedItem): Row {
  const { member, rule, notes, backtest, record } = planned;
  const { min, max } = rule;
  const item = figuresOfItem(planned);
  const cells: Cells = {
    cost: rule.cost,
    fillRate: item.fillRate,
    meanStock: rule.meanStock,
    meanCustomers: rule.meanCustomers,
    stockoutProbability: rule.stockoutProbability,
    throughput: rule.throughput,
    meanTimeInSystem: rule.meanTimeInSystem,
    setupRate: rule.setupRate,
    meanRunLength: rule.meanRunLength,
    baseStock: max,
    startBelow: min + 1,
    bestMin: min,
    bestMax: max,
    minMaxCost: rule.cost,
    plannedDemand: item.demandRate,
    fillTarget: member.item.minFillRate,
    planNotes: notes.map(({ code, message }) => `${code}: ${message.replaceAll('\n', ' ')}`).join('\n') || null,
    supplyKind: item.supply,
    leastOrder: item.minOrder,
    orderMultiple: item.multiple,
    stockValue: item.stockValue,
    lineLoad: item.load,
    setupShare: item.setupShare,
  };
  const rules = { [RULES_COLUMN]: JSON.stringify(record) };
  return Object.assign(cells, backtest && backtestCells(backtest), scenarioCells(planned), rules);
}

/** On a line of its own, an item's rule is a policy of the queueing model too. */
function scenarioCells({ member, rule: { min, max, settings } }: PlannedItem): Row {
  if (member.item.supply.kind !== 'own-line' || !isStocked(member)) return {};
  const scenario = scenarioOf(member as Member<OwnLine>);
  const mode = distinctModes(scenario).find(
    ({ rate }) => rate > 0 && Math.abs(rate / (settings?.rate ?? 0) - 1) < 1e-9,
  );
  return {
    arrivalRate: scenario.arrivalRate,
    ...(max - Math.min(0, min) <= MAX_POLICY_LEVELS && encodePolicy(minMaxPolicy(scenario, min, max, mode))),
  };
}

function backtestCells({ demand, promised, achieved, textbook, today }: ItemBacktest): Cells {
  const figures = (name: Rival | 'promised' | 'achieved', { fillRate, cost, meanStock }: Figures): Cells => ({
    [`${name}FillRate`]: fillRate,
    [`${name}Cost`]: cost,
    [`${name}Stock`]: meanStock,
  });
  const rival = (name: Rival, rule: Figures & Levels): Cells => ({
    [`${name}Min`]: rule.min,
    [`${name}Max`]: rule.max,
    ...figures(name, rule),
  });
  return {
    replayedDemand: demand,
    ...figures('promised', promised),
    ...figures('achieved', achieved),
    achievedStockouts: achieved.stockouts,
    ...rival('textbook', textbook),
    ...(today && rival('todaysRule', today)),
  };
}

/** Reads rows as items. It takes no column that the table carried along for the key or the result of the same name. */
export function itemReader({ columns, outputs = [], plan }: PlanColumns): (row: Row) => PlanItem {
  const keys = new Set(columns.flatMap(({ name, varied }) => (varied ? name : [])));
  const carried = columns.flatMap(({ name, varied, type }) => (!varied && type === 'text' ? name : []));
  const results = new Set(outputs.map(({ name }) => name));
  return (row) => {
    const key = <Value extends Cell>(name: string): Value | null =>
      keys.has(name) ? ((row[name] ?? null) as Value) : null;
    const result = (name: OutputKey): Cell | undefined => (results.has(name) ? row[name] : undefined);
    const number = (name: OutputKey): number => (result(name) ?? null) as number;
    const description = plan?.description && row[plan.description];
    const [index, label, location] = [row.index as number, String(row.label ?? ''), key<string>('location')];
    const names = ruleIdIn(carried.map((name) => row[name]));
    const more = typeof description === 'string' && description ? { description, ...names } : names;
    if (row.status === 'failed') return { index, label, location, ...more, ...figuresOfItem(String(row.error)) };
    const figures = (name: Rival | 'promised' | 'achieved'): Figures => ({
      fillRate: number(`${name}FillRate`),
      cost: number(`${name}Cost`),
      meanStock: number(`${name}Stock`),
    });
    const rival = (name: Rival): Figures & Levels => ({
      min: number(`${name}Min`),
      max: number(`${name}Max`),
      ...figures(name),
    });
    const own = { cost: number('cost'), fillRate: number('fillRate'), meanStock: number('meanStock') };
    const notes = [...String(row.planNotes ?? '').matchAll(/^([\w-]+): (.*)$/gm)].map(([, code, message]) => ({
      code,
      message,
    }));
    const supply = (result('supplyKind') ?? 'own-line') as PlanItem['supply'];
    const unitCost = key<number>('unitCost') || null;
    return {
      index,
      label,
      location,
      ...more,
      status: 'solved',
      error: null,
      supply,
      supplier: key<string>('supplier'),
      line: key<string>('line'),
      backorders: key('backorders') === 'true' && !notes.some(({ code }) => code === 'discontinued'),
      minOrder: number('leastOrder') ?? 1,
      multiple: number('orderMultiple') ?? 1,
      unitCost,
      min: number('bestMin'),
      max: number('bestMax'),
      cost: own.cost,
      fillRate: own.fillRate,
      meanStock: own.meanStock,
      stockValue: number('stockValue') ?? own.meanStock * (unitCost ?? 0),
      setupRate: number('setupRate'),
      meanOrder: number('meanRunLength'),
      demandRate: number('plannedDemand'),
      notes,
      backtest:
        number('replayedDemand') === null
          ? null
          : {
              demand: number('replayedDemand'),
              ...(number('fillTarget') !== null && { target: number('fillTarget') }),
              promised: results.has('promisedCost') ? figures('promised') : own,
              achieved: { ...figures('achieved'), stockouts: number('achievedStockouts') },
              textbook: rival('textbook'),
              ...(number('todaysRuleMax') !== null && { today: rival('todaysRule') }),
            },
      ...(supply === 'lot-line' && { load: number('lineLoad'), setupShare: number('setupShare') }),
    };
  };
}

/** What a file keeps of a solved item beside its row. A plan of format 2 has only its min and max. */
export function recordOf(row: Row): RulesRecord {
  const kept = row[RULES_COLUMN];
  return typeof kept === 'string'
    ? JSON.parse(kept)
    : { rules: [{ min: row.bestMin as number, max: row.bestMax as number }] };
}
