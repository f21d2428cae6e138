import { infoOf } from '../../../vocabulary/keys/cells.js';
import { quote } from '../../../vocabulary/problems.js';
import { PERIOD_NAMED } from '../units/periods.js';
import type { Span } from '../units/unit.js';
import { type HeaderCell, isSure, unitIn } from './header-cell.js';
import { type ColumnKey, dimensionOf } from './vocabulary.js';

/** How a column's numbers depend on time: so many per span, so many spans, or so many spans for one item. */
export type Timing = { form: 'per' | 'length' | 'each'; span?: Span };

/** Undefined for a key that has nothing to do with time. */
export function timingOf(cell: HeaderCell): Timing | undefined {
  const dimension = dimensionOf(cell.key);
  const { per, time, perItems } = unitIn(cell);
  if (dimension === 'time') return { form: 'length', span: time };
  if (dimension === 'rate' && !per && (cell.isDuration || (time && perItems))) return { form: 'each', span: time };
  return ['rate', 'moneyRate', 'shareRate'].includes(dimension) ? { form: 'per', span: per ?? time } : undefined;
}

/** Why a column's unit cannot be that of its key, with the fix. `texts` are some of its cells. */
export function misfitOf(cell: HeaderCell, texts: string[]): string | undefined {
  const key = cell.key as ColumnKey;
  const { dimension, kind, unit: wanted = '' } = infoOf(key) ?? {};
  if (kind === 'sizes' && cell.claim === 'loose' && !texts.some((text) => text.includes(':'))) {
    return "it may be a lot size. If it is the size of customers' orders, head it Order sizes.";
  }
  if (kind !== 'number') return undefined;
  const unit = unitIn(cell);
  const { per, time, currency, unknown } = unit;
  const restate = `Restate it as ${wanted.startsWith('per') ? `a cost ${wanted}` : wanted}.`;
  const isPercent = unit.isPercent || (!isSure(cell) && texts.length > 0 && texts.every((text) => text.includes('%')));
  const takesPercent = key === 'holdingCost' || dimension === 'share' || dimension === 'shareRate';
  if (isPercent && !takesPercent) return `it is a percentage. ${restate}`;
  const isMoney = currency || (!isSure(cell) && texts.some((text) => /\p{Sc}/u.test(text)));
  if (isMoney && dimension !== 'money' && dimension !== 'moneyRate') return `it is an amount of money. ${restate}`;
  if (per && time && per.period !== time.period) return `it is ${time.period}s per ${per.period}. ${restate}`;
  if ((dimension === 'money' || dimension === 'count') && (per || time)) return `it depends on time. ${restate}`;
  if (dimension === 'time' && per) return `it is per ${per.period}. Give a length of time, as in (days).`;
  if (dimension === 'rate' && time && !per && timingOf(cell)?.form === 'per' && !unit.mayMeanPer) {
    return `its unit could mean per ${time.period}, or ${time.period}s for each. Write (per ${time.period}) or (${time.period}s/item) in the header.`;
  }
  // A second period that contradicts the first is among the unknown words.
  const isUnclear = unknown.length > 0 && ((!per && !time) || unknown.some((word) => PERIOD_NAMED.has(word)));
  if (isUnclear && (!isSure(cell) || timingOf(cell))) {
    return `"${unknown.join(' ')}" is not a unit that is known, or contradicts another. Write the unit as in (per day).`;
  }
  if (isSure(cell)) return undefined;
  const isMeasure = unit.counts !== undefined && unit.counts !== 'items' && unit.counts !== 'orders';
  if (isMeasure && !per && dimension === 'rate' && !time) return `it is in ${unit.counts}, with no time. ${restate}`;
  if (cell.claim === 'loose' && timingOf(cell) && !per && !time && cell.text !== 'delay') {
    return `it states no unit of time. Add one to the header, as in (${timingOf(cell)?.form === 'per' ? 'per day' : 'min'}), or use --column ${key}=${quote(cell.text)}.`;
  }
  return undefined;
}
