// Today's advice in sentences, for the terminal and the page alike.
import { groupBy } from '../../math/group-by.js';
import { sumOf } from '../../math/sums.js';
import { itemName } from '../../wording/labels.js';
import { formatNumber, plural } from '../../wording/numbers.js';
import { type Action, type Remark, type Today, TREATMENTS } from './types.js';

let money: Intl.NumberFormat | undefined;

export function formatMoney(value: number): string {
  money ??= new Intl.NumberFormat('en', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
  return money.format(value);
}

/** The supplier or the line that an action goes to. */
export function sourceOf({ action, supplier, line }: Action): string {
  if (action === 'buy') return supplier === null ? 'Buy' : `Buy from ${supplier}`;
  return line === null ? 'Make' : `Make on ${line}`;
}

/** How many actions there are, and what they come to. */
export function totalInWords(actions: readonly Pick<Action, 'value'>[]): string {
  const values = actions.flatMap(({ value }) => value ?? []);
  const [count, unvalued] = [plural(actions.length, 'order'), actions.length - values.length];
  if (values.length === 0) return count;
  return `${count}, for ${formatMoney(sumOf(values))}${unvalued > 0 ? ` (${formatNumber(unvalued)} without a unit cost)` : ''}`;
}

/** Each kind of remark with its treatment, the gravest first, and its cases. */
export function remarksInWords({ remarks }: Pick<Today, 'remarks'>): { title: string; cases: string[] }[] {
  const byCode = groupBy(remarks, ({ code }) => code);
  const inWords = ({ detail, ...item }: Remark): string => [itemName(item), detail].filter(Boolean).join(': ');
  return Object.entries(TREATMENTS).flatMap(([code, treatment]) => {
    const cases = byCode.get(code as Remark['code'])?.map(inWords);
    return cases ? { title: `${treatment} (${formatNumber(cases.length)})`, cases } : [];
  });
}
