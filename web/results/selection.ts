import { GOALS } from '../../lib/study/robust/types.js';
import { OUTPUTS, type OutputName } from '../../lib/study/sensitivity/types.js';
import type { Choices } from '../findings/decisions/decisions.js';

/** What the user has chosen to see of a sweep. The URL holds it. */
export interface Selection extends Choices {
  output: OutputName;
  /** In the API's own form, such as `fillRate>=95%` and `-cost`. */
  where: string[];
  sort?: string;
}

export function selectionFromQuery(query: URLSearchParams): Selection {
  const output = OUTPUTS.find((name) => name === query.get('output')) ?? 'cost';
  const choices = {
    mark: query.has('mark') ? query.getAll('mark') : undefined,
    box: /^\d+$/.test(query.get('box') ?? '') ? Number(query.get('box')) : undefined,
    by: GOALS.find((goal) => goal === query.get('by')),
  };
  return { output, where: query.getAll('where'), sort: query.get('sort') || undefined, ...choices };
}

export function queryOfSelection({ output, where, sort, mark = [], box, by }: Selection): URLSearchParams {
  const query = new URLSearchParams(where.map((condition) => ['where', condition]));
  if (sort) query.set('sort', sort);
  if (output !== 'cost') query.set('output', output);
  for (const condition of mark) query.append('mark', condition);
  if (box !== undefined) query.set('box', String(box));
  if (by) query.set('by', by);
  return query;
}
