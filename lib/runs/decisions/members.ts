// Reads the scenarios that `robust` works on out of a sweep's files.

import { decodePolicy, type EncodedPolicy } from '../../queue/model/policy/encoding.js';
import { parseScenario } from '../../queue/model/scenario.js';
import {
  type Census,
  countIn,
  type Draw,
  drawing,
  emptyCensus,
  emptyDraw,
  type Outline,
  type Sizes,
  sizesFor,
} from '../../study/robust/sample.js';
import type { Member, Named } from '../../study/robust/types.js';
import { type Case, type IndexRange, variedKeys } from '../../study/study.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import type { Source } from '../findings/finding.js';
import { policyColumns } from '../storage/columns.js';
import { type ColumnBlock, storedCases } from '../storage/read-rows.js';

/** The extremes of these are likely to be where a rule does worst. */
const MARKS = ['baseStock', 'startBelow', 'regret'];

/** A row's own answer, and its case once that has been looked up. */
interface Entry {
  index: number;
  cells: Record<string, Cell>;
  item?: Case;
}

export interface Drawn {
  keys: string[];
  census: Census;
  sizes?: Sizes;
  members: Member[];
  edges: Member[];
}

export async function drawMembers(source: Source, samples: number | undefined): Promise<Drawn> {
  const { sweep, study, scan } = source;
  const keys = variedKeys(study);
  const census = await scan(
    'counting the scenarios',
    [...keys, 'cost'],
    () => emptyCensus(keys.length),
    (state, block) => forEachSolved(block, keys, [], (outline) => countIn(state, outline)),
  );
  const sizes = sizesFor(census.count, samples);
  const offer = drawing<Entry>(census, sizes);
  const answer = ['cost', 'shortagePrice', ...policyColumns(sweep).map(({ name }) => name)];
  const casesIn = caseReader(source);
  const entriesOf = ({ sample, edges }: Draw<Entry>, from = 0): Entry[][] => [
    sample.slice(from),
    edges.flatMap((edge) => edge?.entry ?? []),
  ];
  const draw = await scan(
    'drawing the scenarios',
    [...keys, ...MARKS, ...answer],
    emptyDraw<Entry>,
    async (state, block) => {
      const before = state.sample.length;
      forEachSolved(block, keys, MARKS, (outline, at) =>
        offer(state, outline, () => ({
          index: block.start + at,
          cells: Object.fromEntries(answer.map((name) => [name, block.columns[name][at]])),
        })),
      );
      const wanted = entriesOf(state, before)
        .flat()
        .filter(({ item }) => !item);
      if (wanted.length === 0) return;
      const cases = await casesIn(
        { start: block.start, end: block.start + block.length },
        wanted.map(({ index }) => index),
      );
      for (const [at, entry] of wanted.entries()) entry.item = cases[at];
    },
  );
  const made = new Map<number, Member>();
  const [members, edges] = entriesOf(draw).map((entries) => [
    ...new Set(
      entries.map(
        (entry) => made.get(entry.index) ?? (made.set(entry.index, memberOf(entry, keys)).get(entry.index) as Member),
      ),
    ),
  ]);
  return { keys, census, sizes, members, edges };
}

export function nameOf({ index, label, inputs }: Case, keys: string[]): Named {
  return { index, label, inputs: Object.fromEntries(keys.map((key) => [key, inputs[key] ?? null])) };
}

/** A function that gives some cases of a range. A table's rows are read together; a design's are worked out one by one. */
function caseReader({ store, sweep, study }: Source): (range: IndexRange, indices: number[]) => Promise<Case[]> {
  const read = (range: IndexRange): Promise<Case[]> => storedCases(store, sweep.id, study, range);
  return async (range, indices) => {
    if (study.design !== 'table' && 10 * indices.length < range.end - range.start) {
      return (await Promise.all(indices.map((index) => read({ start: index, end: index + 1 })))).flat();
    }
    const cases = await read(range);
    return indices.map((index) => cases[index - range.start]);
  };
}

function forEachSolved(
  { length, columns }: ColumnBlock,
  keys: string[],
  marks: string[],
  visit: (outline: Outline, offset: number) => void,
): void {
  const [inputColumns, markColumns] = [keys, marks].map((names) => names.map((name) => columns[name]));
  for (let at = 0; at < length; at++) {
    const cost = columns.cost[at];
    if (typeof cost !== 'number') continue;
    const cellsOf = (chosen: ArrayLike<Cell>[]): Cell[] => chosen.map((cells) => cells[at]);
    visit({ inputs: cellsOf(inputColumns), cost, marks: cellsOf(markColumns) as Outline['marks'] }, at);
  }
}

function memberOf({ cells, item }: Entry, keys: string[]): Member {
  const scenario = parseScenario(item?.scenario);
  return {
    ...nameOf(item as Case, keys),
    scenario,
    cost: cells.cost as number,
    shortagePrice: (cells.shortagePrice ?? undefined) as number | undefined,
    policy: decodePolicy(cells as unknown as EncodedPolicy, scenario),
  };
}
