import type { JSX } from 'preact';
import type { Problem } from '../../lib/model/errors.js';
import type { NumericKey } from '../../lib/model/keys.js';
import { Segments, SelectField } from '../ui/fields.js';
import { inPlainWords } from '../wording.js';
import type { Draft } from './draft.js';
import { ModesField } from './modes-field.js';
import { SliderField } from './slider-field.js';

interface ScenarioFieldsProps {
  draft: Draft;
  problems: Problem[];
  sliders: boolean;
  onChange(draft: Draft): void;
}

const CRITERIA = [
  ['average', 'Long-run average cost'],
  ['discounted', 'Discounted cost'],
  ['pathwise', 'Pathwise average cost'],
] as const;

const RATE_KINDS = [
  ['range', 'Range of rates'],
  ['modes', 'List of modes'],
] as const;

/** Every key of a scenario, in groups, each with its refusal beside it. */
export function ScenarioFields({ draft, problems, sliders, onChange }: ScenarioFieldsProps): JSX.Element {
  const { values, modes, criterion } = draft;
  const problemAt = (key: string): string | undefined => {
    const problem = problems.find((candidate) => candidate.key === key);
    return problem && inPlainWords(problem.message);
  };
  const field = (name: NumericKey, placeholder?: string, slider = sliders): JSX.Element => (
    <SliderField
      key={name}
      name={name}
      text={values[name] ?? ''}
      placeholder={placeholder}
      slider={slider}
      problem={problemAt(name)}
      onChange={(text) => onChange({ ...draft, values: { ...values, [name]: text } })}
    />
  );
  const chooseRates = (kind: 'range' | 'modes'): void => {
    const ends = [values.minRate || '0', values.maxRate ?? ''].map((rate) => ({ rate, runningCost: '0' }));
    onChange({
      ...draft,
      values: { minRate: modes?.[0].rate, maxRate: modes?.at(-1)?.rate, ...values },
      modes: kind === 'modes' ? ends : undefined,
    });
  };
  const chooseCriterion = (chosen: string): void =>
    onChange({ ...draft, criterion: chosen, values: { ...values, discountRate: values.discountRate || '0.05' } });

  return (
    <div class="scenario">
      <fieldset>
        <legend class="eyebrow">Orders</legend>
        {field('arrivalRate')}
        {field('serviceRate')}
      </fieldset>
      <fieldset>
        <legend class="eyebrow">Production</legend>
        {modes ? (
          <ModesField modes={modes} problemAt={problemAt} onChange={(next) => onChange({ ...draft, modes: next })} />
        ) : (
          [field('maxRate'), field('minRate', '0')]
        )}
        <div>
          <Segments
            label="Production rates"
            options={RATE_KINDS}
            value={modes ? 'modes' : 'range'}
            onChange={chooseRates}
          />
        </div>
      </fieldset>
      <fieldset>
        <legend class="eyebrow">Cost of stock</legend>
        {field('holdingCost')}
        {field('unitCost', '0')}
        {field('overstockCost', '0')}
        {field('overstockLevel', '0')}
      </fieldset>
      <fieldset>
        <legend class="eyebrow">Cost of poor service</legend>
        {field('waitingCost')}
        {field('stockoutWaitCost', '0')}
        {field('lostSaleCost', '0')}
      </fieldset>
      <fieldset>
        <legend class="eyebrow">Limits</legend>
        {field('maxCustomers', 'no limit', false)}
        {field('maxStock', 'no limit', false)}
      </fieldset>
      <fieldset>
        <legend class="eyebrow">Objective</legend>
        <SelectField
          label="Minimise"
          options={CRITERIA}
          value={criterion}
          problem={problemAt('criterion')}
          onChange={chooseCriterion}
        />
        {criterion === 'discounted' && field('discountRate')}
        {field('tolerance', '1e-6', false)}
      </fieldset>
    </div>
  );
}
