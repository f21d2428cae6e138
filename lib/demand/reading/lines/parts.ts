// A repeated header parts two exports that may overlap, or two pages of one. An item's lines of one order and day that
// stand in two exports are taken from the fuller or else the newer one.
import { groupBy } from '../../../math/group-by.js';
import { sumOf } from '../../../math/sums.js';
import { InputError } from '../../../vocabulary/errors.js';
import type { Line } from '../../orders/line-store.js';
import type { Pass, Step } from '../pass.js';

/** `rowOf` gives the row's whole text. It is undefined for a line that does not stand. */
export type IsRepeat = (day: number, item: number, line: Line, rowOf?: () => string) => boolean | 'maybe';
export type DayInParts = Record<'day' | 'part' | 'last', number>;
/** An item's lines of one order and day in one part. */
type Group = Record<'day' | 'order' | 'part' | 'lines' | 'quantity', number>;

/** The share of the groups in two parts that must agree, with order numbers and without. The rest were changed since. */
const LEAST_AGREEING = { numbered: 0.5, bare: 0.8 };

/** `sorted` has each day's first part and its last. `twins` lines of the log are like one above. */
export function compareParts(pass: Pass, sorted: DayInParts[], twins: number): Step<IsRepeat> {
  const days = new Set(sorted.flatMap(({ day, part, last }) => (part < last ? day : [])));
  const ends = new Map(sorted.flatMap(({ day, part, last }) => [part, last].map((own) => [own, day])));
  const [groups, kind] = [new Map<string, Group[]>(), pass.layout.taken.order ? 'numbered' : 'bare'] as const;
  const keyOf = (day: number, item: number, line: Line): string => `${day} ${item} ${line.order} ${line.quantity < 0}`;
  const take: IsRepeat = (day, item, line) => {
    if (!days.has(day)) return false;
    const [key, { order }, { part }] = [keyOf(day, item, line), line, pass];
    const own = groups.get(key) ?? [];
    const { lines = 0, quantity = 0 } = (own.at(-1)?.part === part && own.pop()) || {};
    groups.set(key, [...own, { day, order, part, lines: lines + 1, quantity: quantity + line.quantity }]);
    return false;
  };
  const next: Step<IsRepeat>['next'] = () => {
    const [all, last] = [[...groups.values()], days.size > 1 && Math.max(...days)];
    const [shared, lone] = [all.filter(({ length }) => length > 1), all.filter(({ length }) => length === 1).flat()];
    const newerFirst = (a: number, b: number): number => (ends.get(b) ?? 0) - (ends.get(a) ?? 0) || b - a;
    for (const own of shared) own.sort((a, b) => (kind === 'bare' && b.lines - a.lines) || newerFirst(a.part, b.part));
    // The older export may end within its last day or week.
    const whole = shared.filter(([{ day }]) => day !== last);
    const agreeing = whole.filter(([a, b]) => a.lines === b.lines && a.quantity === b.quantity).length;
    // Where like lines are usual, the end of each page may part two.
    const isUsual = twins > sumOf(shared.flatMap((own) => own.slice(1).map(({ lines }) => lines))) + 2;
    // One export has all that the other has of an order or a day. Two tills, or two pages, each have items of their own.
    const beyondFullest = (own: Group[]): number =>
      own.length - Math.max(...Array.from(groupBy(own, ({ part }) => part).values(), ({ length }) => length));
    const wholes = groupBy(lone, ({ day, order }) => (isUsual || kind === 'bare' ? day : order));
    const against = sumOf(Array.from(wholes.values(), beyondFullest)) + (isUsual ? pass.part : 0);
    const drop = (later: Pass): Step<IsRepeat> => ({
      take: (day, item, line) => (groups.get(keyOf(day, item, line))?.[0] ?? later).part !== later.part,
    });
    if (agreeing > 0 && agreeing >= LEAST_AGREEING[kind] * (whole.length + against)) return drop;
    const message = `the header is repeated, and an item has different lines for one date above and below it. If two exports overlap, delete the older lines. If both count, delete the second header.`;
    if (shared.length > 0 && pass.layout.layout !== 'lines') throw new InputError({ key: '', message });
    return void (shared[0] && pass.doubts.others.push({ code: 'overlap', message: `${message} Both were counted.` }));
  };
  return { take, next };
}
