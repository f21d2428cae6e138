import type { InputValue } from '../study.js';

/** One input in every case. An empty cell is NaN, and text is its place in `names`. */
export interface Input {
  name: string;
  values: Float64Array;
  names?: Map<string, number>;
}

/** Scenarios by column. The arrays may have room for more than `length`. */
export interface Cases {
  inputs: Input[];
  marks: Uint8Array;
  length: number;
}

export function emptyCases(columns: { name: string; type: 'number' | 'text' }[], room: number): Cases {
  const inputs = columns.map(({ name, type }) => ({
    name,
    values: new Float64Array(room),
    ...(type === 'text' && { names: new Map<string, number>() }),
  }));
  return { inputs, marks: new Uint8Array(room), length: 0 };
}

/** Adds the row at `offset` of some columns, which are in the order of the inputs. */
export function addCase(cases: Cases, columns: ArrayLike<InputValue>[], offset: number, isMarked: boolean): void {
  const row = cases.length++;
  cases.marks[row] = isMarked ? 1 : 0;
  for (let at = 0; at < columns.length; at++) {
    const { values, names } = cases.inputs[at];
    const cell = columns[at][offset];
    if (cell === null) values[row] = Number.NaN;
    else if (!names) values[row] = cell as number;
    else values[row] = names.get(cell as string) ?? names.set(cell as string, names.size).size - 1;
  }
}

export function cellsOf({ values, names }: Input, rows: number[]): InputValue[] {
  const texts = names && [...names.keys()];
  return rows.map((row) => (Number.isNaN(values[row]) ? null : (texts?.[values[row]] ?? values[row])));
}
