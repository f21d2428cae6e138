import type { ComponentChildren, JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { toDigits } from '../../lib/math/digits.js';
import { LARGEST_CV, scenarioSchema } from '../../lib/queue/model/scenario.js';
import type { PlantTraits } from '../../lib/queue/wording/rule.js';
import { keyInfo, type NumericKey } from '../../lib/vocabulary/keys.js';
import { symbolOf, wordingFor } from '../../lib/wording/labels.js';
import { roundUp } from '../pictures/frames.js';
import { Note } from '../ui/controls.js';
import { readValue } from './draft.js';

interface SliderFieldProps {
  name: NumericKey;
  text: string;
  plant: PlantTraits;
  slider: boolean;
  period?: string;
  blank?: string;
  problem?: string;
  onChange(text: string): void;
}

interface Span {
  min: number;
  max: number;
  step: number;
}

const STEPS = 200;
const FILL_RATES: Span = { min: 0.5, max: 0.999, step: 0.001 };

/** A scenario key with its label, unit and symbol, a box to type in, and a slider. */
export function SliderField(props: SliderFieldProps): JSX.Element {
  const { name, text, plant, slider, period, problem, onChange, blank = meaningOfBlank(name) } = props;
  const { label, unit } = wordingFor(name, plant);
  // Only a value from elsewhere changes the range, which would otherwise run away from a dragged thumb.
  const [dragged, setDragged] = useState<{ text: string; span: Span }>();
  const value = Number(readValue(name, text) ?? blank) || 0;
  const span = dragged?.text === text ? dragged.span : spanFor(name, value);
  const drag = (position: number): void => {
    const next = String(toDigits(position, 6));
    setDragged({ text: next, span });
    onChange(next);
  };
  return (
    <NumberRow
      {...{ name, label, text, blank, problem, onChange }}
      unit={period ? unit?.replace('unit time', period).replace('units of time', `${period}s`) : unit}
    >
      {slider && keyInfo(name).group !== 'room' && name !== 'tolerance' && (
        <input
          type="range"
          aria-label={label}
          {...span}
          value={value}
          onInput={(event) => drag(event.currentTarget.valueAsNumber)}
        />
      )}
    </NumberRow>
  );
}

interface NumberRowProps extends Pick<SliderFieldProps, 'text' | 'blank' | 'problem' | 'onChange'> {
  name: string;
  label: string;
  unit?: string;
  children?: ComponentChildren;
}

/** A label and a unit, beside a small box for a number. */
export function NumberRow(props: NumberRowProps): JSX.Element {
  const { name, label, unit, text, blank, problem, onChange, children } = props;
  const id = useId();
  return (
    <div class="slider">
      <label for={id}>
        {label}
        {symbolOf(name) && <span class="symbol">{symbolOf(name)}</span>}
        <span class="hint">{unit}</span>
      </label>
      <input
        id={id}
        name={name}
        type="text"
        inputMode="decimal"
        autocomplete="off"
        value={text}
        placeholder={blank}
        aria-invalid={Boolean(problem)}
        aria-describedby={`${id}-note`}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      {children}
      <Note id={`${id}-note`} problem={problem} />
    </div>
  );
}

/** Undefined for a key that must be given. */
function meaningOfBlank(name: NumericKey): string | undefined {
  const { group } = keyInfo(name);
  if (group === 'room') return 'no limit';
  if (group === 'target') return 'none';
  const schema = scenarioSchema.shape[name];
  return schema.safeParse(undefined).data?.toString() ?? /Default (\d+)\./.exec(schema.description ?? '')?.[1];
}

/** Up to a round number that is at least twice the value, within what the key allows. */
function spanFor(name: NumericKey, value: number): Span {
  const { whole, group } = keyInfo(name);
  if (group === 'target') return FILL_RATES;
  const least = Math.max(value > 0 && value < 1e100 ? 2 * value : 20, whole ? 10 : 0);
  const round = toDigits(roundUp(least, [1, 2, 4]), 1);
  const max = group === 'unevenness' ? (value > 1 ? Math.min(round, LARGEST_CV) : 2) : round;
  return { min: 0, max, step: whole ? Math.ceil(max / STEPS) : toDigits(max / STEPS, 3) };
}
