import type { JSX } from 'preact';
import type { Problem } from '../../lib/vocabulary/errors.js';
import { ITEM_KEYS } from '../../lib/vocabulary/item-keys.js';
import type { ScenarioKey } from '../../lib/vocabulary/keys.js';
import { inPlainWords, OPTION_LABELS } from '../plain-words.js';
import { digestOf, keysOf } from '../scenario/draft.js';
import { KeyField } from '../scenario/scenario-fields.js';
import { NumberRow } from '../scenario/slider-field.js';
import { SelectField, TextField } from '../ui/controls.js';
import { Card, Fold } from '../ui/layout.js';
import type { GoalDraft, PlanBase, TermKey } from './plan-base.js';

const COSTS: ScenarioKey[] = ['holdingCost', 'lostSaleCost', 'minFillRate', 'unitCost', 'setupCost'];
const MAKING: ScenarioKey[] = ['maxRate', 'setupTime', 'setupCv'];
/** The log gives the demand, and a plan is for the long run. */
const UNUSED = ['arrivalRate', 'arrivalCv', 'orderSizes', 'discountRate', 'tolerance', 'shipFromStock'];
const BLANKS: Partial<Record<TermKey | ScenarioKey, string>> = {
  ...{ reviewEvery: '1', minOrder: '1', multiple: '1', leadTimeSd: '0' },
  setupCv: '0',
};

interface PlanFiguresProps {
  base: PlanBase;
  /** By the base's own keys. */
  problems: Problem[];
  onChange(base: PlanBase): void;
}

export function PlanFigures({ base, problems, onChange }: PlanFiguresProps): JSX.Element {
  // A figure that is missing may come from the table, so only one that was typed can be at fault here.
  const typed = problems.filter(({ key }) => Object({ ...base.values, ...base.terms })[key]);
  const others = keysOf(base).filter((key) => ![...COSTS, ...MAKING, ...UNUSED].includes(key));
  const keyField = (key: ScenarioKey): JSX.Element => (
    <KeyField
      key={key}
      name={key}
      draft={base}
      problems={typed}
      sliders={false}
      period="working day"
      blank={BLANKS[key]}
      onChange={onChange}
    />
  );
  const termField = (key: TermKey): JSX.Element => (
    <NumberRow
      key={key}
      name={key}
      label={ITEM_KEYS[key].label}
      unit={ITEM_KEYS[key].unit}
      text={base.terms?.[key] ?? ''}
      blank={BLANKS[key]}
      problem={problemOf(typed, key)}
      onChange={(text) => onChange({ ...base, terms: { ...base.terms, [key]: text } })}
    />
  );
  const group = (title: string, fields: JSX.Element[]): JSX.Element => (
    <fieldset>
      <legend class="eyebrow">{title}</legend>
      {fields}
    </fieldset>
  );
  return (
    <Card
      title="For all items"
      hint="These stand wherever the table has no value. A rule needs a holding cost, a lost-sale cost or a target, and either a lead time, if the item is bought, or a rate, if it is made. The set-up cost is that of each order or run."
      label
    >
      <div class="scenario">
        {group('Costs and service', COSTS.map(keyField))}
        {group('Ordering', (['leadTime', 'leadTimeSd', 'reviewEvery', 'minOrder', 'multiple'] as const).map(termField))}
        {group('Making', MAKING.map(keyField))}
      </div>
      <Fold summary="Back orders, room and other costs" opensFor={digestOf(base, others) !== ''}>
        <div class="scenario">{others.map(keyField)}</div>
      </Fold>
    </Card>
  );
}

const GOAL_HINTS = {
  overallFill: 'The share of all items ordered to fill from stock, such as 95%.',
  stockBudget: 'The most that the mean stock may be worth, at the unit costs.',
};

export function GoalFields(props: {
  goal: GoalDraft;
  problems: Problem[];
  onChange(goal: GoalDraft): void;
}): JSX.Element {
  const { goal, problems, onChange } = props;
  const { kind } = goal;
  return (
    <Card
      title="One goal for all"
      hint="The same target for every item wastes stock on dear, lumpy ones. Under one goal the stock goes where it fills most, and a fill-rate target stays a floor."
      label
    >
      <div class="fields">
        <SelectField
          label="Goal"
          value={kind}
          options={[
            ['', 'None: each item on its own'],
            ['overallFill', 'An overall fill, at the least cost'],
            ['stockBudget', 'The best fill for a stock budget'],
          ]}
          onChange={(chosen) => onChange({ ...goal, kind: chosen })}
        />
        {kind !== '' && (
          <TextField
            label={OPTION_LABELS[kind]}
            numeric
            value={goal[kind]}
            hint={GOAL_HINTS[kind]}
            problem={goal[kind] && problemOf(problems, kind)}
            onChange={(text) => onChange({ ...goal, [kind]: text })}
          />
        )}
      </div>
    </Card>
  );
}

function problemOf(problems: Problem[], key: string): string | undefined {
  const problem = problems.find((other) => other.key === key);
  return problem && inPlainWords(problem.message);
}
