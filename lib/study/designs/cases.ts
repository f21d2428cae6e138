import type { Cell } from '../../vocabulary/keys/cells.js';
import { valueOfCell } from '../../vocabulary/keys/cells.js';
import { DOTTED_KEY, setKey } from '../../vocabulary/keys/dotted.js';
import type { Case, IndexRange, ReadBytes, Study } from '../study.js';
import { coordinatesOf } from './points.js';
import { tableCases } from './table.js';

/** The scenarios with the indices in a range. Each is the same whatever range it is asked for in. */
export async function casesOf(study: Study, range: IndexRange, readAttachment: ReadBytes): Promise<Case[]> {
  const end = Math.min(range.end, study.total);
  if (study.design === 'table') return tableCases(study, { start: range.start, end }, readAttachment);
  const caseAt = caseMaker(study);
  return Array.from({ length: Math.max(0, end - range.start) }, (_, offset) => caseAt(range.start + offset));
}

function caseMaker(study: Study): (index: number) => Case {
  const coordinates = coordinatesOf(study);
  const keys = study.axes.map((axis) => axis.key);
  const isDotted = keys.map((key) => DOTTED_KEY.test(key));
  // Copying an object that already has every key is several times faster than adding keys to it.
  const blankInputs: Record<string, Cell> = Object.fromEntries(keys.map((key) => [key, null]));
  const blankScenario = Object.fromEntries([
    ...Object.entries(study.base),
    ...keys.filter((_, at) => !isDotted[at]).map((key) => [key, undefined]),
  ]);
  return (index) => {
    const inputs = { ...blankInputs };
    const scenario = { ...blankScenario };
    for (let at = 0; at < keys.length; at++) {
      const value = coordinates[at](index);
      inputs[keys[at]] = value;
      if (isDotted[at]) setKey(scenario, keys[at], value);
      else scenario[keys[at]] = valueOfCell(keys[at], value);
    }
    return { index, label: null, inputs, scenario };
  };
}
