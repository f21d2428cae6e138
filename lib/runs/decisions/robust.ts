import { parseScenario } from '../../queue/model/scenario.js';
import { answerOf, noRule, whyNoRule, withUnstable } from '../../study/robust/answer.js';
import { type Choice, choose, expectedPrices, type Field } from '../../study/robust/choose.js';
import { checkRobustOptions, failureWarnings, solvedIfPossible } from '../../study/robust/robust.js';
import { isUnstableUnder, type Prices } from '../../study/robust/search/regrets.js';
import type { Goal, Named, Robust, RobustOptions } from '../../study/robust/types.js';
import { type Study, variedKeys } from '../../study/study.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import { MAX_SCENARIO_SECONDS } from '../../workloads/workload.js';
import { type Finding, type Source, unfinishedWarnings } from '../findings/finding.js';
import { storedCases } from '../storage/read-rows.js';
import { drawMembers, nameOf } from './members.js';

export type SweepRobust = Robust & { id: string };

const ITEMS_APART =
  'A plan holds different items, each with a line and a rule of its own, so one rule for all makes no sense. "stockrate rules ID" lists their rules.';

type Query = RobustOptions & { by: Goal };

/** The options with their defaults, so that equal requests share their answer. */
export function robustQuery(options: RobustOptions = {}): Query {
  const { by = 'mean', samples } = checkRobustOptions(options);
  return { by, samples };
}

/** The one rule with the least regret over a sweep, and what each input is worth to know. */
export const ROBUST: Finding<Query, SweepRobust> = {
  name: 'robust',
  check({ id, whatIf }) {
    if (!whatIf) return;
    const message = `robust finds one plant's rule, and each case of sweep ${id} is a whole plan. For what today's rules would cost in each, add regret: true to the sweep.`;
    throw new InputError({ key: 'id', message });
  },
  edition: 2,
  // Even a few scenarios can take long to price.
  isQuick: ({ plan }) => plan !== undefined,
  async make(source, { by, samples }) {
    const { sweep, study, rows, work } = source;
    if (sweep.plan) return { id: sweep.id, ...noRule(by, ITEMS_APART.replace('ID', sweep.id)) };
    const { census, ...drawn } = await drawMembers(source, samples);
    const warnings = [...unfinishedWarnings(sweep, rows), ...failureWarnings(rows - census.count, rows)];
    const field: Field = { ...drawn, maxWork: MAX_SCENARIO_SECONDS };
    const reason = whyNoRule(field);
    if (reason) return { id: sweep.id, ...noRule(by, reason, warnings) };

    const start = await work.stage(
      'solving the base',
      (): { isSolved: boolean; base?: Field['base'] } => ({ isSolved: false }),
      function* (state) {
        const solution = state.isSolved ? undefined : solvedIfPossible(study.base, MAX_SCENARIO_SECONDS);
        if (solution) state.base = { scenario: solution.scenario, policy: solution.policy };
        if (state.isSolved) return;
        state.isSolved = true;
        yield { done: 1, total: 1 };
      },
    );
    field.base = start.base;
    const searched = await work.stage(
      'pricing rules',
      (): { prices: Prices; choice?: Choice } => ({ prices: new Map() }),
      function* (state) {
        const steps = choose(field, by, state.prices);
        const expected = expectedPrices(field);
        let step = steps.next();
        for (; !step.done; step = steps.next())
          yield { done: step.value, total: Math.max(expected, Math.ceil(1.05 * step.value)) };
        state.choice = step.value;
        state.prices.clear();
      },
    );
    let choice = searched.choice as Choice;
    if (field.sizes && mayBeUnstable(study)) choice = await checkedEverywhere(source, choice);
    const answer = answerOf(field, census, by, choice);
    return { id: sweep.id, ...answer, warnings: [...warnings, ...answer.warnings, ...designWarnings(study)] };
  },
};

/** Every rule rests at high stock, so it takes back orders, or modes that do not match, to make one unstable. */
function mayBeUnstable(study: Study): boolean {
  return Boolean(study.base.backorders) || variedKeys(study).some((key) => key === 'backorders' || key === 'modes');
}

/** A sample can miss the few scenarios in which a rule is unstable, so each one is checked. */
async function checkedEverywhere({ store, sweep, study, scan }: Source, choice: Choice): Promise<Choice> {
  const keys = variedKeys(study);
  const [own, ofBase] = await scan(
    'checking that the rules are stable',
    ['cost'],
    () => choice.policies.map((): { count: number; example?: Named } => ({ count: 0 })),
    async (tallies, { start, length, columns }) => {
      for (const item of await storedCases(store, sweep.id, study, { start, end: start + length })) {
        if (columns.cost[item.index - start] === null) continue;
        const scenario = parseScenario(item.scenario);
        for (const [at, policy] of choice.policies.entries()) {
          if (!isUnstableUnder(policy, scenario)) continue;
          tallies[at].count++;
          tallies[at].example ??= nameOf(item, keys);
        }
      }
    },
  );
  const { regret, base, inputs } = choice;
  return {
    ...choice,
    regret: withUnstable(regret, own.count, own.example),
    base: base && { ...base, regret: withUnstable(base.regret, ofBase.count, ofBase.example) },
    inputs: own.count > 0 ? [] : inputs,
  };
}

function designWarnings({ design }: Study): Warning[] {
  if (design === 'table') {
    const message =
      "Each row counts as one possible state of the same line. A table's columns move together, so what one is worth to know includes what it tells of the others.";
    return [{ code: 'table-rows', message }];
  }
  if (design !== 'one-at-a-time') return [];
  const message =
    'This sweep moves one input at a time, so the rule is not tried where several are off at once. A Latin hypercube would do that.';
  return [{ code: 'one-at-a-time', message }];
}
