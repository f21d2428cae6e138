import { bestMinMax } from '../../queue/analysis/compare/best-min-max.js';
import { regretOf } from '../../queue/analysis/policy/regret.js';
import { levelsOf } from '../../queue/model/policy/levels.js';
import { type Policy, steadyRateOf } from '../../queue/model/policy.js';
import { modesOf } from '../../queue/model/scenario.js';
import type { Solution } from '../../queue/solver/result.js';
import type { Study } from '../../study/study.js';
import { caught, StockrateError, type Warning } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { OUTPUT_GROUPS, type OutputGroup, type OutputsOf } from '../../vocabulary/outputs.js';
import { formatNumber } from '../../wording/numbers.js';

const SETUP_KEYS = ['setupCost', 'setupTime'];
/** With any of these, the rule found may cost more than the best one. */
const INEXACT_KEYS = ['arrivalCv', 'serviceCv', 'productionCv', 'minFillRate'];
const PLANT_KEYS = [...SETUP_KEYS, ...INEXACT_KEYS, 'shipFromStock', 'backorders'];

/** The groups of result columns that a study's keys call for. */
export function outputGroupsOf({
  design,
  base,
  columns,
  regret,
}: Pick<Study, 'design' | 'base' | 'columns' | 'regret'>): OutputGroup[] {
  const uses = (keys: string[]): boolean =>
    keys.some((key) => (base[key] ?? false) !== false || columns.some(({ name, varied }) => varied && name === key));
  const calledFor: Record<keyof typeof COMPUTE, boolean> = {
    optimum: true,
    setups: uses(SETUP_KEYS),
    bound: uses(PLANT_KEYS),
    target: uses(['minFillRate']),
    minMax: design === 'table',
    regret,
    minMaxRate: design === 'table' && uses(['modes']),
    steady: uses([...SETUP_KEYS, 'minFillRate']) && uses(['maxRate']),
  };
  return (Object.keys(calledFor) as (keyof typeof COMPUTE)[]).filter((group) => calledFor[group]);
}

/** A solved scenario, and what its results may need beside it. */
export interface Solved {
  solution: Solution;
  /** The most work for one solve, in estimated seconds. */
  maxWork: number;
  /** The best policy of the study's base. */
  basePolicy(): Policy;
  /** Adds a warning to those of the solution. */
  warn(warning: Warning): void;
}

type Cells<Group extends OutputGroup> = { [Name in OutputsOf<Group>]?: Cell };

/** How each group of result columns is computed. A cell that is left out is empty. A `StockrateError` fails the row. */
const COMPUTE: {
  [Group in 'optimum' | 'setups' | 'bound' | 'target' | 'minMax' | 'regret' | 'minMaxRate' | 'steady']: (
    solved: Solved,
  ) => Cells<Group>;
} = {
  optimum: ({ solution: { cost, metrics, policy } }) =>
    Object.assign({ cost, baseStock: levelsOf(policy).baseStock }, metrics),
  setups: ({ solution }) => ({ startBelow: levelsOf(solution.policy).startBelow }),
  bound: ({ solution }) => ({ lowerBound: solution.lowerBound }),
  target: ({ solution }) => ({ shortagePrice: solution.shortagePrice }),
  steady: ({ solution }) => ({ steadyRate: steadyRateOf(solution.policy) }),
  minMax: minMaxCells,
  minMaxRate: (solved) => minMaxCells({ ...solved, warn: () => {} }),
  regret: ({ solution, basePolicy, maxWork, warn }) => ({
    regret: regretOf(basePolicy(), solution, { maxWork, warn }),
  }),
};

/** The groups that are read off a solution's cost, metrics and policy, with no use of its tables. */
const BRIEF = [COMPUTE.optimum, COMPUTE.setups, COMPUTE.bound, COMPUTE.target, COMPUTE.steady];

export function areBrief(computers: ReturnType<typeof computersOf>): boolean {
  return computers.every((compute) => BRIEF.some((brief) => brief === compute));
}

/** The functions that together compute these result columns. */
export function computersOf(names: readonly string[]): ((solved: Solved) => Record<string, Cell | undefined>)[] {
  const isWanted = (group: OutputGroup): boolean => names.some((name) => Object.hasOwn(OUTPUT_GROUPS[group], name));
  return Object.entries(COMPUTE).flatMap(([group, compute]) => (isWanted(group as OutputGroup) ? compute : []));
}

/** A row whose best policy is known is not failed for want of a min/max rule. */
function minMaxCells({ solution, maxWork, warn }: Solved): Cells<'minMax'> & Cells<'minMaxRate'> {
  const none = (reason: string): object => {
    warn({ code: 'no-min-max', message: `bestMin and bestMax are empty. ${reason}` });
    return {};
  };
  const rule = caught(() => bestMinMax(solution, { maxWork }), StockrateError);
  if (rule instanceof Error) return none(rule.message);
  if (!rule) return none('The min/max rules are too large to price.');
  if (!rule.meetsTarget) return none('No min/max rule reaches minFillRate.');
  if (rule.max > 0 && modesOf(solution.scenario).some(({ rate }) => rate > rule.rate)) {
    const message = `bestMin and bestMax are for running the line at rate ${formatNumber(rule.rate)}, which is not its fastest.`;
    warn({ code: 'min-max-rate', message });
  }
  return { bestMin: rule.min, bestMax: rule.max, minMaxCost: rule.cost, bestRate: rule.rate };
}
