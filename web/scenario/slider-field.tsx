import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { keyInfo, type NumericKey } from '../../lib/model/keys.js';
import { Note } from '../ui/fields.js';
import { readNumber } from './draft.js';

interface SliderFieldProps {
  name: NumericKey;
  text: string;
  /** What a blank field means. */
  placeholder?: string;
  slider: boolean;
  problem?: string;
  onChange(text: string): void;
}

const STEPS = 200;

/** A scenario key with its label, unit and symbol, a box to type in, and a slider. */
export function SliderField({ name, text, placeholder, slider, problem, onChange }: SliderFieldProps): JSX.Element {
  const id = useId();
  const { label, unit, symbols, whole } = keyInfo(name);
  // Only a value from elsewhere changes the range, which would otherwise run away from a dragged thumb.
  const [dragged, setDragged] = useState<{ text: string; most: number }>();
  const value = readNumber(text);
  const most = dragged?.text === text ? dragged.most : rangeFor(value, whole);
  const step = whole ? Math.ceil(most / STEPS) : most / STEPS;
  const drag = (position: number): void => {
    const next = String(Number(position.toPrecision(6)));
    setDragged({ text: next, most });
    onChange(next);
  };
  return (
    <div class="slider">
      <label for={id}>
        {label}
        {symbols.length > 0 && <span class="symbol">{symbols[0]}</span>}
        <span class="hint">{unit}</span>
      </label>
      <input
        id={id}
        name={name}
        type="text"
        inputMode="decimal"
        autocomplete="off"
        value={text}
        placeholder={placeholder}
        aria-invalid={Boolean(problem)}
        aria-describedby={`${id}-note`}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      {slider && (
        <input
          type="range"
          aria-label={label}
          min={0}
          max={most}
          step={Number(step.toPrecision(3))}
          value={typeof value === 'number' ? value : 0}
          onInput={(event) => drag(event.currentTarget.valueAsNumber)}
        />
      )}
      <Note id={`${id}-note`} problem={problem} />
    </div>
  );
}

/** A round number, at least twice the value. */
function rangeFor(value: number | string | undefined, whole?: boolean): number {
  if (typeof value !== 'number' || !(value > 0 && value < 1e100)) return 20;
  const least = Math.max(2 * value, whole ? 10 : 0);
  const power = 10 ** Math.floor(Math.log10(least));
  return Number((power * ([1, 2, 4].find((factor) => factor * power >= least) ?? 10)).toPrecision(1));
}
