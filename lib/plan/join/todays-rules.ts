// The rule that an items table says is in use today.
import { joined } from '../../input/table/columns/vocabulary.js';
import type { Table, TableRow } from '../../input/table/table.js';
import type { Warning } from '../../vocabulary/errors.js';
import { quote } from '../../vocabulary/problems.js';
import { plural } from '../../wording/numbers.js';
import type { Levels } from '../types.js';

const level = (words: string): RegExp =>
  new RegExp(`^(current|todays?|erp|old)?(${words})(qty|quantity|level|stock)?(today)?$`);
const HEADERS = { min: level('min|minimum|reorder|reorderpoint'), max: level('max|maximum|orderupto') };

/** Each row's rule, where it has a whole one. */
export function rulesOfToday({ columns, rows }: Table, warnings: Warning[]): (Levels | undefined)[] {
  const [min, max] = [HEADERS.min, HEADERS.max].map((pattern) => {
    const fitting = columns.flatMap(({ key, header }, at) => (!key && pattern.test(joined(header)) ? at : []));
    return fitting.sort((a, b) => columns[a].header.length - columns[b].header.length)[0];
  });
  const say = (message: string): void => void warnings.push({ code: 'todays-rule', message });
  if (min === undefined || max === undefined) {
    const found = columns[min ?? max];
    if (found)
      say(
        `today's rule is not replayed: it needs both a min and a max column, and there is only ${quote(found.header)}.`,
      );
    return [];
  }
  const numberIn = (cell: TableRow['cells'][number]): number =>
    cell === null || cell === '' ? Number.NaN : Number(cell);
  const rules = rows.map(({ cells }) => ({ min: numberIn(cells[min]), max: numberIn(cells[max]) }));
  const isRule = ({ min, max }: Levels): boolean => min <= max && Number.isFinite(min + max);
  const bad = rows.filter(({ cells }, at) => !isRule(rules[at]) && (cells[min] !== null || cells[max] !== null));
  if (bad.length > 0) {
    say(
      `today's rule is not replayed for ${plural(bad.length, 'item')} whose min and max are not two numbers in order, the first on line ${bad[0].line}.`,
    );
  }
  return rules.map((rule) => (isRule(rule) ? rule : undefined));
}
