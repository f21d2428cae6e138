import { type LeftOut, leftOutWarnings, type Placed, someOf } from '../../plan/erp/left-out.js';
import { ruleIdIn } from '../../plan/erp/odoo-names.js';
import { rulesOf } from '../../plan/erp/rules/rule.js';
import { stepInWords } from '../../plan/in-words.js';
import type { PlanItem, Rule } from '../../plan/types.js';
import { variedKeys } from '../../study/study.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { GRAVE_NOTES } from '../../wording/notes.js';
import { plural } from '../../wording/numbers.js';
import { itemReader } from '../../workloads/plan/row.js';
import { descriptionColumn } from '../findings/names.js';
import type { SweepService } from '../service.js';
import { hasOutput } from '../storage/columns.js';
import type { Row, SweepRecord } from '../storage/records.js';

/** The min/max rules of a finished plan or table, the items that have none, and what to know of both. */
export async function storedRules(
  sweeps: SweepService,
  sweep: SweepRecord,
): Promise<{ rules: Rule[]; leftOut: LeftOut[]; warnings: Warning[] }> {
  checkHasRules(sweep);
  const [rules, items]: [Rule[], NotedItem[]] = [[], []];
  const [itemOf, tableRule] = [itemReader(sweep), tableRuleReader(sweeps, sweep)];
  for await (const rows of sweeps.rows(sweep.id)) {
    for (const row of rows) {
      const item = sweep.plan && itemOf(row);
      const [rule] = item ? rulesOf({ items: [item] }) : await tableRule(row);
      if (rule) rules.push(rule);
      const [label, location, notes] = [
        row.label ?? `scenario ${row.index}`,
        item?.location ?? null,
        item?.notes ?? [],
      ];
      items.push({ label, location, notes, supply: item?.supply, hasRule: rule !== undefined });
    }
  }
  return { rules, ...warningsOnRules(sweep, items) };
}

export interface NotedItem extends Placed {
  notes: Warning[];
  supply?: PlanItem['supply'];
  hasRule: boolean;
}

/** The items that have no rule, and what to know before the others' are used. */
export function warningsOnRules(sweep: SweepRecord, items: NotedItem[]): { leftOut: LeftOut[]; warnings: Warning[] } {
  const leftOut = items.flatMap(({ label, location, hasRule }): LeftOut | [] =>
    hasRule ? [] : { label, location, reason: 'no-rule' },
  );
  const warnings = Object.entries(GRAVE_NOTES).flatMap(([code, what]) => {
    const some = items.filter(({ notes }) => notes.some((note) => note.code === code));
    return some.length === 0
      ? []
      : { code, message: `${plural(some.length, 'rule is', 'rules are')} ${what}: ${someOf(some)}. Read their notes.` };
  });
  if (sweep.plan?.backtest) {
    const message = `these rules were made for a back-test, and know nothing from ${sweep.plan.backtest} on. For the rules to use now, plan again without --backtest.`;
    warnings.push({ code: 'backtest-rules', message });
  }
  if (sweep.plan?.isSupposed) {
    const message = `plan ${sweep.id} is scaled or a case of a what-if, so these rules are not for the real figures.`;
    warnings.push({ code: 'supposed-rules', message });
  }
  const onSteps = stepInWords(
    sweep.plan?.step,
    items.flatMap(({ supply }) => supply ?? []),
  );
  if (onSteps) warnings.push({ code: 'long-steps', message: onSteps });
  const ofSweep = sweep.warnings.filter(({ code }) => ['no-demand', 'min-max-rate'].includes(code));
  return { leftOut, warnings: [...ofSweep, ...warnings, ...leftOutWarnings(leftOut)] };
}

function checkHasRules(sweep: SweepRecord): void {
  const { id, design, status } = sweep;
  const refuse = (fault: string): InputError => new InputError({ key: 'id', message: `Sweep ${id} ${fault}` });
  if (design !== 'table') {
    throw refuse(
      `varies one plant, and rules come from a plan or a table of items. For one rule over all its cases: stockrate robust ${id}`,
    );
  }
  if (!hasOutput(sweep, 'bestMin'))
    throw refuse('was solved by a version that found no min/max rules. Sweep its table again.');
  if (status !== 'succeeded')
    throw refuse(`is ${status}, so some rules are missing. Wait for it, or finish it with: stockrate resume ${id}`);
}

/** A table's fill rate and stock are those of its best policy, which the rule may not reach. */
function tableRuleReader(sweeps: SweepService, sweep: SweepRecord): (row: Row) => Promise<Rule[]> {
  const descriptionName = descriptionColumn(sweep);
  const isOwn = variedKeys(sweep).includes('backorders');
  let ofBase: boolean | undefined;
  return async (row) => {
    const { index, label, bestMin: min, bestMax: max, minMaxCost: cost } = row;
    if (typeof min !== 'number' || typeof max !== 'number') return [];
    const description = descriptionName && row[descriptionName];
    const own = (isOwn ? row.backorders : null) ?? undefined;
    // A sweep's record lacks its base, and only a min below 0 makes it matter.
    if (min < 0 && own === undefined) ofBase ??= (await sweeps.policy(sweep.id, index)).scenario.backorders === true;
    const backorders = min < 0 && String(own ?? ofBase) === 'true';
    return [
      {
        label: label ?? String(index),
        min,
        max,
        ...(description ? { description: String(description) } : {}),
        cost: cost as number,
        ...(backorders && { backorders }),
        ...ruleIdIn(Object.values(row)),
      },
    ];
  };
}
