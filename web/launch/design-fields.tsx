import type { JSX } from 'preact';
import type { Problem } from '../../lib/vocabulary/errors.js';
import { labelOf, nounOf, symbolOf, wordingFor } from '../../lib/wording/labels.js';
import { inPlainWords, RANGE_LABELS } from '../plain-words.js';
import { type Draft, traitsOf } from '../scenario/draft.js';
import { Button, Note, SelectField, TextField } from '../ui/controls.js';
import { Card } from '../ui/layout.js';
import { DESIGN_LABELS } from '../wording.js';
import { around, type DesignDraft, freeKeys, isStepped, type Varied } from './design.js';

interface DesignFieldsProps {
  draft: DesignDraft;
  base: Draft;
  problems: Problem[];
  onChange(draft: DesignDraft): void;
}

const PURPOSES: Record<DesignDraft['design'], string> = {
  grid: 'Every combination. Shows where the policy changes.',
  'one-at-a-time': 'Each input alone, from the base. Gives a tornado.',
  sobol: 'Each input’s share of the variation, with intervals.',
  morris: 'Screens many inputs with few scenarios.',
  'latin-hypercube': 'An even sample. Shows the range of outcomes.',
};
const SAMPLE_HINTS: Partial<Record<DesignDraft['design'], string>> = {
  sobol: 'Solves samples × (inputs + 2). Best as a power of 2.',
  morris: 'Solves samples × (inputs + 1).',
};
const SPACINGS = [
  ['uniform', 'Even steps'],
  ['log-uniform', 'Even ratio'],
] as const;
const DISTRIBUTIONS = [
  ['uniform', 'Uniform'],
  ['log-uniform', 'Log-uniform'],
  ['triangular', 'Triangular'],
  ['truncated-normal', 'Normal'],
] as const;

/** The design, and the inputs that it varies. */
export function DesignFields({ draft, base, problems, onChange }: DesignFieldsProps): JSX.Element {
  const { design, varied } = draft;
  const stepped = isStepped(design);
  const free = freeKeys(draft, base);
  const problemAt = (key: string): string | undefined => problems.find((problem) => problem.key === key)?.message;

  const row = (input: Varied, at: number): JSX.Element => {
    const { key } = input;
    const set = (change: Partial<Varied>): void =>
      onChange({ ...draft, varied: varied.with(at, { ...input, ...change }) });
    const problem = problems.find((candidate) => `${candidate.key}.`.startsWith(`vary.${key}.`));
    const number = (part: 'from' | 'to' | 'steps'): JSX.Element => (
      <TextField
        numeric
        label={RANGE_LABELS[part]}
        value={input[part]}
        invalid={problem?.key === `vary.${key}.${part}`}
        onChange={(text) => set({ [part]: text })}
      />
    );
    return (
      <fieldset key={at} class="varied" aria-label={labelOf(key)}>
        <div class="fields">
          <SelectField
            label="Input"
            value={key}
            options={[key, ...free].map((name) => [
              name,
              symbolOf(name) ? `${labelOf(name)} (${symbolOf(name)})` : labelOf(name),
            ])}
            hint={wordingFor(key, traitsOf(base)).unit}
            onChange={(name) => set(around(name, base))}
          />
          {number('from')}
          {number('to')}
          {stepped && number('steps')}
          <SelectField<string>
            label={stepped ? 'Spacing' : 'Distribution'}
            value={stepped && input.distribution !== 'log-uniform' ? 'uniform' : input.distribution}
            options={stepped ? SPACINGS : DISTRIBUTIONS}
            onChange={(distribution) => set({ distribution })}
          />
          <Button
            kind="quiet"
            label="✕"
            aria-label={`Remove ${nounOf(key)}`}
            disabled={varied.length === 1}
            onClick={() => onChange({ ...draft, varied: varied.toSpliced(at, 1) })}
          />
        </div>
        <Note problem={problem && inPlainWords(problem.message)} />
      </fieldset>
    );
  };

  return (
    <>
      <Card title="Design">
        <div class="choices" role="radiogroup" aria-label="Design">
          {(Object.keys(PURPOSES) as DesignDraft['design'][]).map((name) => (
            <label key={name} class="choice">
              <input
                type="radio"
                name="design"
                checked={name === design}
                onChange={() => onChange({ ...draft, design: name })}
              />
              <b>{DESIGN_LABELS[name]}</b>
              <span class="hint">{PURPOSES[name]}</span>
            </label>
          ))}
        </div>
        {!stepped && (
          <div class="fields">
            <TextField
              numeric
              label="Samples"
              value={draft.samples}
              hint={SAMPLE_HINTS[design]}
              problem={problemAt('samples')}
              onChange={(samples) => onChange({ ...draft, samples })}
            />
            <TextField
              numeric
              label="Seed"
              value={draft.seed}
              hint="The same seed gives the same scenarios."
              problem={problemAt('seed')}
              onChange={(seed) => onChange({ ...draft, seed })}
            />
          </div>
        )}
      </Card>
      <Card title="Inputs to vary">
        {varied.map(row)}
        <div>
          <Button
            label="Add an input"
            disabled={free.length === 0}
            onClick={() => onChange({ ...draft, varied: [...varied, around(free[0], base)] })}
          />
        </div>
      </Card>
    </>
  );
}
