import type { JSX } from 'preact';
import { SCENARIO_KEYS, scenarioSchema } from '../../lib/queue/model/scenario.js';
import type { Problem } from '../../lib/vocabulary/errors.js';
import {
  isNumericKey,
  KEY_GROUPS,
  type KeyGroup,
  keyInfo,
  keysIn,
  type ScenarioKey,
} from '../../lib/vocabulary/keys.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { within } from '../background/requests.js';
import { inPlainWords } from '../plain-words.js';
import { SelectField, TextField, Tick } from '../ui/controls.js';
import { Fold } from '../ui/layout.js';
import { type Draft, digestOf, keysOf, meanOrderSize, traitsOf } from './draft.js';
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

/** The groups that a newcomer can leave shut, each with what it means to leave it so. */
const FOLDED: Partial<Record<KeyGroup, string>> = {
  orders: 'One item an order, lost if there is no stock',
  setups: 'The line starts at once, at no cost',
  target: 'None: costs alone decide',
  unevenness: 'Every time is as uneven as random arrivals',
  room: 'No limit on orders or stock',
  objective: 'Long-run average cost',
};

interface BaseCardProps {
  base: Draft;
  /** With keys as in a sweep, such as `base.holdingCost`. */
  problems: Problem[];
  onChange(base: Draft): void;
}

/** Every key of a scenario that means something, in the groups of `KEYS`, each with its refusal beside it. */
export function ScenarioFields(props: ScenarioFieldsProps): JSX.Element {
  const { draft, problems } = props;
  const used = new Set<ScenarioKey>([...keysOf(draft), 'modes', 'criterion']);
  return (
    <div class="scenario">
      {(Object.keys(KEY_GROUPS) as KeyGroup[]).map((group) => {
        const keys = keysIn(group).filter((key) => used.has(key));
        const fields = keys.map((key) => <KeyField key={key} name={key} {...props} />);
        const isRefused = problems.some((problem) => keys.some((key) => key === problem.key.split('.')[0]));
        const digest = digestOf(draft, keys);
        const fieldset = (
          <fieldset key={group}>
            <legend class={FOLDED[group] ? 'unseen' : 'eyebrow'}>{KEY_GROUPS[group]}</legend>
            {fields}
          </fieldset>
        );
        if (!FOLDED[group]) return fieldset;
        const summary = (
          <>
            <span class="eyebrow">{KEY_GROUPS[group]}</span>
            <span class={digest ? 'digest' : 'digest hint'}>{digest || FOLDED[group]}</span>
          </>
        );
        return (
          <Fold key={group} class="group" summary={summary} opensFor={isRefused ? 'a refusal' : digest !== ''}>
            {fieldset}
          </Fold>
        );
      })}
    </div>
  );
}

/** The field that suits a key. `period` names the unit of time, where it is fixed, and `blank` a default that is not a scenario's. */
export function KeyField(
  props: ScenarioFieldsProps & { name: ScenarioKey; period?: string; blank?: string },
): JSX.Element {
  const { name, draft, problems, sliders, period, blank, onChange } = props;
  const { values } = draft;
  const problemAt = (key: string): string | undefined => {
    const problem = problems.find((other) => other.key === key || (key !== 'modes' && other.key.startsWith(`${key}.`)));
    return problem && inPlainWords(problem.message);
  };
  const problem = problemAt(name);
  const { label } = keyInfo(name);
  if (name === 'modes') return <ModesField draft={draft} problemAt={problemAt} onChange={onChange} />;
  if (name === 'criterion') {
    const choose = (criterion: string): void =>
      onChange({ ...draft, criterion, values: { ...values, discountRate: values.discountRate || '0.05' } });
    return (
      <SelectField label="Minimise" options={CRITERIA} value={draft.criterion} problem={problem} onChange={choose} />
    );
  }
  const text = values[name] ?? '';
  const set = (typed: string): void => onChange({ ...draft, values: { ...values, [name]: typed } });
  if (name === 'orderSizes') {
    // Their mean shows as they are typed, so that a slip is seen.
    const mean = meanOrderSize(text);
    const hint = `${keyInfo(name).unit}.${mean ? ` These come to ${formatNumber(mean)} items an order.` : ''}`;
    return <TextField {...{ label, hint, problem }} value={text} placeholder="one item" onChange={set} />;
  }
  if (isNumericKey(name)) {
    return (
      <SliderField
        {...{ name, text, problem, period, blank }}
        plant={traitsOf(draft)}
        slider={sliders}
        onChange={set}
      />
    );
  }
  const hint = scenarioSchema.shape[name].description?.replace(/ Default \w+\.$/, '');
  return <Tick {...{ label, hint, problem }} checked={text === 'true'} onChange={(on) => set(on ? 'true' : '')} />;
}

/** The scenario that a sweep starts from: a line of its values, which opens into the form. */
export function BaseCard({ base, problems, onChange }: BaseCardProps): JSX.Element {
  const own = within(/^base\./, problems);
  return (
    <details class="card">
      <summary>
        <h2>Base scenario</h2>
        <span class="hint digest">
          {digestOf(base, SCENARIO_KEYS) ||
            'Empty. Open it to ship from stock, or to give a value that the table lacks.'}
        </span>
      </summary>
      <ScenarioFields draft={base} problems={own} sliders={false} onChange={onChange} />
    </details>
  );
}
