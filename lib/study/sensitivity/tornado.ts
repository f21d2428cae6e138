import type { Factor } from '../designs/steps.js';
import type { Swing, SwingEnd, Tornado } from './types.js';

/** The rows of a one-at-a-time design: the base at index 0, then each factor's scenarios in turn. */
export interface TornadoRows {
  indices: Uint32Array;
  /** NaN where a row has no figure. */
  values: Float64Array;
  isRefused(row: number): boolean;
}

/** An end that has no figure stays the end, and says so: no other value stands in for it. */
export function tornado({ indices, values, isRefused }: TornadoRows, factors: Factor[]): Tornado {
  const base = indices[0] === 0 && !Number.isNaN(values[0]) ? values[0] : null;
  const swings: Record<string, Swing> = {};
  let first = 1;
  let row = indices[0] === 0 ? 1 : 0;
  for (const factor of factors) {
    const places = endsOf(factor);
    const [low, high] = places.map((position): SwingEnd => ({ input: factor.valueAt(position), output: null }));
    let [least, greatest, refused] = [base ?? Infinity, base ?? -Infinity, 0];
    const firstRow = row;
    for (; row < indices.length && indices[row] < first + factor.length; row++) {
      const output = Number.isNaN(values[row]) ? null : values[row];
      const outcome = isRefused(row) ? { output, refused: true } : { output };
      if (indices[row] - first === places[0]) Object.assign(low, outcome);
      if (indices[row] - first === places[1]) Object.assign(high, outcome);
      if (isRefused(row)) refused++;
      if (output !== null) [least, greatest] = [Math.min(least, output), Math.max(greatest, output)];
    }
    if (row > firstRow && least <= greatest) {
      swings[factor.key] = { low, high, least, greatest, swing: greatest - least, ...(refused > 0 && { refused }) };
    }
    first += factor.length;
  }
  return { base, swings };
}

/** The positions of a key's lowest and highest value. */
function endsOf({ length, valueAt }: Factor): [number, number] {
  let [low, high] = [0, 0];
  let [lowest, highest] = [valueAt(0) ?? 0, valueAt(0) ?? 0];
  for (let position = 1; position < length; position++) {
    const value = valueAt(position) ?? 0;
    if (value < lowest) [low, lowest] = [position, value];
    if (value > highest) [high, highest] = [position, value];
  }
  return [low, high];
}
