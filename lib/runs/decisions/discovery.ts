import { hash, toUnit } from '../../math/hashing.js';
import { addCase, emptyCases } from '../../study/discovery/cases.js';
import { checkDiscoverOptions, discoverIn } from '../../study/discovery/discover.js';
import type { DiscoverOptions, Discovery } from '../../study/discovery/types.js';
import type { Predicate } from '../../study/discovery/words.js';
import { InputError, type Warning } from '../../vocabulary/errors.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { formatList, formatNumber, plural } from '../../wording/numbers.js';
import { type Finding, unfinishedWarnings } from '../findings/finding.js';
import { type Condition, columnsIn, holds, parseConditions } from '../results/filter.js';
import { chooseColumns } from '../results/projection.js';
import { type Column, rowColumns } from '../storage/columns.js';
import type { ColumnBlock } from '../storage/read-rows.js';
import type { SweepRecord } from '../storage/records.js';

/** Rows times inputs. Each takes 20 bytes while the search runs; a larger sweep is searched on a random share of its rows. */
export const MOST_CELLS = 10_000_000;
/** Ample for sorting one cell and peeling past it. */
const SEARCH_MS_PER_CELL = 0.002;

export interface DiscoverQuery extends DiscoverOptions {
  /** The scenarios that meet all these conditions are marked, such as `fillRate<0.9`. */
  where: string[];
  /** The columns that the box may limit. Default: the varied keys. An entry may list several, with commas. */
  inputs?: string[];
}

export interface SweepDiscovery extends Discovery {
  id: string;
  where: string[];
}

/** The rows of one batch that are searched. */
interface Piece {
  inputs: Cell[][];
  marks: Uint8Array;
}

interface Tally {
  kept: number;
  /** Scenarios that have no figure for a condition to judge: those that failed, and solved ones by column. */
  failed: number;
  empty: Map<string, number>;
}

const RELATIONS: Record<Condition['operator'], (value: string) => string> = {
  '<': (value) => `below ${value}`,
  '<=': (value) => `of ${value} or less`,
  '>': (value) => `above ${value}`,
  '>=': (value) => `of ${value} or more`,
  '=': (value) => value,
  '!=': (value) => `other than ${value}`,
  '~': (value) => `containing ${value}`,
};

/** The query in one order, so that equal requests share their answer. A signed request has its lists sorted anyway. */
export function discoverQuery({ where, inputs, ...options }: DiscoverQuery): DiscoverQuery {
  const isTexts = (list: unknown): boolean => Array.isArray(list) && list.every((text) => typeof text === 'string');
  if (!isTexts(where) || where.length === 0) {
    throw new InputError({ key: 'where', message: "where must say which scenarios to mark, such as 'fillRate<0.9'." });
  }
  if (inputs !== undefined && !isTexts(inputs)) {
    throw new InputError({ key: 'inputs', message: 'inputs must be a list of columns, such as arrivalRate,maxRate.' });
  }
  const { peel, box } = checkDiscoverOptions(options);
  return { where: where.toSorted(), inputs: inputs?.toSorted(), peel, box };
}

/** The box of inputs that holds a sweep's marked scenarios. */
export const DISCOVERY: Finding<DiscoverQuery, SweepDiscovery> = {
  name: 'discover',
  edition: 1,
  check: (sweep, query) => void readQuery(sweep, query),
  async make({ sweep, rows, work, scan }, query) {
    const { conditions, needed, inputs } = readQuery(sweep, query);
    const share = Math.min(1, MOST_CELLS / (rows * inputs.length));
    const pieces = work.list<Piece>('pieces');
    const names = inputs.map(({ name }) => name);
    const tally = await scan(
      'reading the rows',
      [...new Set([...names, ...conditions.flatMap(columnsIn), ...(needed.length > 0 ? ['cost'] : [])])],
      (): Tally => ({ kept: 0, failed: 0, empty: new Map() }),
      (state, block) => {
        const offsets = judgedIn(block, needed, state).filter((at) => toUnit(hash(0, block.start + at)) < share);
        const isMarked = (at: number): boolean =>
          conditions.every((one) => columnsIn(one).some((name) => holds(one, block.columns[name][at])));
        state.kept += offsets.length;
        pieces.push({
          inputs: names.map((name) => offsets.map((at) => block.columns[name][at])),
          marks: Uint8Array.from(offsets, (at) => Number(isMarked(at))),
        });
      },
    );
    await work.before('searching for the box', tally.kept * inputs.length * SEARCH_MS_PER_CELL);
    const kinds = inputs.map(({ name, type }) => ({ name, type: type === 'text' ? type : ('number' as const) }));
    const cases = emptyCases(kinds, tally.kept);
    for await (const piece of pieces.read()) {
      for (let at = 0; at < piece.marks.length; at++) addCase(cases, piece.inputs, at, piece.marks[at] === 1);
    }
    const found = discoverIn(cases, query, predicateOf(conditions));
    const warnings = [...unfinishedWarnings(sweep, rows), ...warningsOf(tally, share), ...found.warnings];
    return { id: sweep.id, where: query.where, ...found, warnings };
  },
};

/** `needed` are the results without which a scenario can be neither marked nor cleared. */
function readQuery(
  sweep: SweepRecord,
  query: DiscoverQuery,
): { conditions: Condition[]; needed: string[]; inputs: Column[] } {
  const columns = rowColumns(sweep);
  const conditions = parseConditions(query.where, columns);
  const withRole = (wanted: Column['role']): Column[] => columns.filter(({ role }) => role === wanted);
  const isCompared = ({ name }: Column): boolean =>
    conditions.some(({ column, value }) => column === name && value !== null);
  const needed = withRole('output').flatMap((column) => (isCompared(column) ? column.name : []));
  if (query.inputs?.length) return { conditions, needed, inputs: chooseColumns(query.inputs, columns, 'inputs') };
  const keys = withRole('key');
  const carried = withRole('carried').filter(({ name }) => conditions.every(({ column }) => column !== name));
  return { conditions, needed, inputs: keys.length > 0 ? keys : carried };
}

function judgedIn({ length, columns }: ColumnBlock, needed: string[], tally: Tally): number[] {
  const offsets: number[] = [];
  for (let at = 0; at < length; at++) {
    const lacking = needed.find((name) => columns[name][at] === null);
    if (lacking === undefined) offsets.push(at);
    else if (columns.cost[at] === null) tally.failed++;
    else tally.empty.set(lacking, (tally.empty.get(lacking) ?? 0) + 1);
  }
  return offsets;
}

function warningsOf({ kept, failed, empty }: Tally, share: number): Warning[] {
  const warnings: Warning[] = [];
  const leftOut = (code: string, count: number, why: string, condition: string): void => {
    const message = `${plural(count, 'scenario is', 'scenarios are')} left out, ${why}. To find where that happens, use the condition ${condition}.`;
    warnings.push({ code, message });
  };
  if (failed > 0) leftOut('failed-scenarios', failed, 'having failed', 'status=failed');
  for (const [name, count] of empty) {
    const why = name === 'regret' ? "where the base's rule is unstable and so has no regret" : `having no ${name}`;
    leftOut('empty-results', count, why, `${name}=null`);
  }
  if (share < 1) {
    const message = `The sweep is too large to search whole, so the figures are those of ${formatNumber(kept)} scenarios drawn at random.`;
    warnings.push({ code: 'sampled', message });
  }
  return warnings;
}

/** What the scenarios that meet these conditions do: "fail", or "have fillRate below 0.9 and cost above 50". */
function predicateOf(conditions: Condition[]): Predicate {
  const isStatus = ({ column, operator, value }: Condition): boolean =>
    column === 'status' && value !== null && (operator === '=' || operator === '!=');
  const deeds = conditions
    .filter(isStatus)
    .map(({ operator, value }) => ((value === 'failed') === (operator === '=') ? 'fail' : 'are solved'));
  const traits = conditions.filter((condition) => !isStatus(condition)).map(traitOf);
  return formatList([...deeds, ...(traits.length > 0 ? [`have ${formatList(traits)}`] : [])]);
}

function traitOf({ column, operator, value }: Condition): string {
  if (value === null) return `${operator === '=' ? 'no' : 'some'} ${column}`;
  return `${column} ${RELATIONS[operator](typeof value === 'string' ? `"${value}"` : String(value))}`;
}
