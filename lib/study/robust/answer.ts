// The figures of a choice, with what they mean in a planner's words.

import { discountOf, modesOf, type Scenario } from '../../queue/model/scenario.js';
import { describePolicy, type PlantTraits, policyNotes } from '../../queue/wording/rule.js';
import type { Warning } from '../../vocabulary/errors.js';
import { formatList, formatNumber, formatPercent, plural } from '../../wording/numbers.js';
import { type Choice, type Field, referenceOf } from './choose.js';
import type { Census } from './sample.js';
import type { Goal, InputWorth, Named, NoRobustRule, Regret, RobustRule } from './types.js';

/** An input drives the cost if it explains this share of its variance. */
const DRIVES_COST = 0.1;
/** A saving below either share, of the cost or of the mean regret, is next to nothing. */
const NEGLIGIBLE = { cost: 1e-5, regret: 0.02 };
/** One rule that costs this much more than each scenario's own is a poor answer. */
const POOR_FIT = 0.2;
/** With fewer scenarios, bands of an input are too thin to choose a rule on. */
const FEWEST_FOR_BANDS = 100;

export function noRule(by: Goal, finding: string, warnings: Warning[] = []): NoRobustRule {
  return { by, policy: null, regret: null, base: null, worthMeasuring: {}, finding, warnings };
}

/** Why the scenarios cannot share a rule, if they cannot. */
export function whyNoRule({ members, edges }: Field): string | undefined {
  if (members.length === 0) return 'No scenario is solved, so there is no rule to choose.';
  const kinds = new Set([...members, ...edges].map(({ scenario }) => discountOf(scenario) > 0));
  if (kinds.size === 1) return undefined;
  return 'Some scenarios are discounted and some are not, so their regrets cannot be added up. Sweep each criterion alone.';
}

/** Puts the count from a check of every scenario in the place of a sample's. */
export function withUnstable(regret: Regret, count: number, example: Named | undefined): Regret {
  if (!example) return regret;
  const { interval: _, ...rest } = regret;
  return { ...rest, mean: null, worst: null, worstCase: example, unstable: count };
}

export function answerOf(field: Field, { count, totalCost }: Census, by: Goal, choice: Choice): RobustRule {
  const { policy, regret, base, inputs } = choice;
  const reference = referenceOf(field);
  const scenarios = [...field.members, ...field.edges].map(({ scenario }) => scenario);
  const ratesOf = (scenario: Scenario): string => String(modesOf(scenario).map(({ rate }) => rate));
  const rates = ratesOf(reference);
  const plant = traitsOf(reference, scenarios);
  const figures = {
    by,
    scenarios: count,
    sample: field.sizes ? { searched: field.sizes.searched, priced: field.sizes.priced } : null,
    criterion: reference.criterion,
    meanCost: totalCost / count,
    policy,
    plant,
    ratesVary: scenarios.some((scenario) => ratesOf(scenario) !== rates),
    regret,
    base,
    topRate: Math.max(...modesOf(reference).map(({ rate }) => rate)),
    modeRates: modesOf(reference).map(({ rate }) => rate),
    worthMeasuring: Object.fromEntries(inputs.map(({ key, worth }) => [key, worth])),
    inputs,
  };
  return {
    ...figures,
    rule: [...describePolicy(policy, plant), ...policyNotes(policy, plant)],
    finding: describeRegret(figures),
    measuring: describeWorth(figures),
    warnings: warningsOf(figures, field.keys),
  };
}

type Figures = Omit<RobustRule, 'rule' | 'finding' | 'measuring' | 'warnings'>;

function traitsOf({ shipFromStock }: Scenario, scenarios: Scenario[]): PlantTraits {
  const any = <Key extends keyof PlantTraits>(key: Key): PlantTraits => {
    const found = scenarios.find((scenario) => scenario[key]);
    return found ? { [key]: found[key] } : {};
  };
  return { shipFromStock: Boolean(shipFromStock), ...any('backorders'), ...any('setupCost'), ...any('setupTime') };
}

function unitOf({ criterion }: Figures): string {
  return criterion === 'discounted' ? 'in discounted cost' : 'per unit time';
}

function describeRegret(figures: Figures): string {
  const { regret, base, scenarios, sample, meanCost } = figures;
  const all = plural(scenarios, 'scenario');
  const lack = ({ unstable }: Regret): string =>
    unstable > 0 ? `is unstable in ${formatNumber(unstable)} of the ${all}` : 'is too large to price in some scenario';
  const about = sample ? 'about ' : '';
  const atWorst = (worst: number): string => `${sample ? 'at least ' : ''}${formatNumber(worst, 3)} at worst`;
  const sentences: string[] = [];
  if (regret.mean === null || regret.worst === null) {
    sentences.push(
      `No rule was found that suits every scenario. The nearest ${lack(regret)}, so it has no mean or worst regret.`,
    );
  } else if (regret.worst === 0) {
    sentences.push(`This rule is the best one in every scenario${sample ? ' that was priced' : ''}.`);
  } else {
    const share = meanCost > 0 ? ` (${formatPercent(regret.mean / meanCost)} of the cost)` : '';
    sentences.push(
      `Used in all ${all}, this rule costs more than each one's own best rule by ${about}${formatNumber(regret.mean, 3)} ${unitOf(figures)} on average${share}, and by ${atWorst(regret.worst)}.`,
    );
  }
  if (base?.isBest) sentences.push("It is the base's own rule: no other was found that does better.");
  else if (base) {
    const { mean, worst } = base.regret;
    sentences.push(
      mean === null || worst === null
        ? `The base's rule ${lack(base.regret)}.`
        : `For the base's rule those figures are ${about}${formatNumber(mean, 3)} on average and ${atWorst(worst)}.`,
    );
  }
  return sentences.join(' ');
}

function describeWorth(figures: Figures): string[] {
  const { inputs, meanCost, regret } = figures;
  if (inputs.length === 0) return [];
  const slight = Math.max(NEGLIGIBLE.cost * meanCost, NEGLIGIBLE.regret * (regret.mean ?? 0));
  const isSlight = ({ worth, interval }: InputWorth): boolean => (interval?.upper ?? worth) <= slight;
  const [top] = inputs;
  let lead = `Knowing ${top.key} before choosing the rule would save most: ${top.interval ? 'about ' : ''}${formatNumber(top.worth, 3)} ${unitOf(figures)}.`;
  if (inputs.every(isSlight)) lead = 'No one input is worth measuring: knowing it would save next to nothing.';
  else if (top.interval?.lower === 0)
    lead = 'No one input is clearly worth measuring: chance could explain each saving.';
  const idle = inputs.filter((input) => input.costShare >= DRIVES_COST && isSlight(input));
  return [
    lead,
    ...idle.map(({ key, costShare, worth, interval }) => {
      const [little, moves] =
        (interval?.upper ?? worth) === 0 ? ['nothing', 'does not move'] : ['next to nothing', 'hardly moves'];
      return `${key} drives the cost (${Math.round(100 * costShare)}% of its variance), but is worth ${little} to know, since it ${moves} the rule.`;
    }),
  ];
}

function warningsOf({ regret, base, meanCost, inputs, scenarios }: Figures, keys: string[]): Warning[] {
  const warnings: Warning[] = [];
  const warn = (code: string, message: string): number => warnings.push({ code, message });
  if (regret.mean === null) {
    warn('no-safe-rule', 'This rule has no finite cost in some scenario. Do not run it unless you can rule those out.');
  } else if (regret.mean > POOR_FIT * meanCost) {
    warn(
      'poor-fit',
      'The scenarios differ too much for one rule to serve them well. If they are different items, give each its own.',
    );
  }
  if (regret.missesTarget) {
    const message = `This rule misses minFillRate in ${formatPercent(regret.missesTarget)} of the scenarios. Its regret there includes the shortfall, at that scenario's shortagePrice.`;
    warn('misses-target', message);
  }
  if (!base) warn('no-base-rule', 'The base is not a scenario that can be solved, so it has no rule to compare with.');
  const left = regret.mean === null ? [] : keys.filter((key) => inputs.every((input) => input.key !== key));
  if (left.length > 0) {
    warn('too-many-values', `What ${formatList(left)} is worth to know is left out: it has too many different texts.`);
  }
  if (scenarios < FEWEST_FOR_BANDS && inputs.some(({ interval }) => interval)) {
    warn(
      'few-samples',
      `With ${plural(scenarios, 'scenario')}, what an input is worth to know is only a rough estimate.`,
    );
  }
  return warnings;
}
