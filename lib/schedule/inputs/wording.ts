import type { Dates, PutResult } from './service.js';

/** The days of a stored history, and those that were just added to it. Nothing for another input. */
export function describeHistory({ period, added }: Pick<PutResult, 'period' | 'added'>): string[] {
  if (!period) return [];
  const span = ({ from, to }: Dates): string => (from === to ? from : `${from} to ${to}`);
  const history = `The history ${added ? 'now ' : ''}runs from ${period.from} to ${period.to}.`;
  return [added ? `Added the demand of ${added.map(span).join(' and ')}. ${history}` : history];
}
