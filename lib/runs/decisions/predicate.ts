import type { Predicate } from '../../study/discovery/words.js';
import type { Condition } from '../results/filter.js';

const LIST = new Intl.ListFormat('en-GB');
const RELATIONS: Record<Condition['operator'], (value: string) => string> = {
  '<': (value) => `below ${value}`,
  '<=': (value) => `of ${value} or less`,
  '>': (value) => `above ${value}`,
  '>=': (value) => `of ${value} or more`,
  '=': (value) => value,
  '!=': (value) => `other than ${value}`,
  '~': (value) => `containing ${value}`,
};

/** What the scenarios that meet these conditions do: "fail", or "have fillRate below 0.9 and cost above 50". */
export function predicateOf(conditions: Condition[]): Predicate {
  const isStatus = ({ column, operator, value }: Condition): boolean =>
    column === 'status' && value !== null && (operator === '=' || operator === '!=');
  const deeds = conditions
    .filter(isStatus)
    .map(({ operator, value }) => ((value === 'failed') === (operator === '=') ? 'fail' : 'are solved'));
  const traits = conditions.filter((condition) => !isStatus(condition)).map(traitOf);
  return LIST.format([...deeds, ...(traits.length > 0 ? [`have ${LIST.format(traits)}`] : [])]);
}

function traitOf({ column, operator, value }: Condition): string {
  if (value === null) return `${operator === '=' ? 'no' : 'some'} ${column}`;
  return `${column} ${RELATIONS[operator](typeof value === 'string' ? `"${value}"` : String(value))}`;
}
