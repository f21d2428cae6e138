import type { JSX } from 'preact';
import { toDigits } from '../../../lib/math/digits.js';
import { ruleInWords } from '../../../lib/plan/in-words.js';
import { isWorse } from '../../../lib/plan/totals/verdict.js';
import type { Figures, Levels, PlanItemDetail } from '../../../lib/plan/types.js';
import { GRAVE_NOTES } from '../../../lib/wording/notes.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import type { Picture } from '../../pictures/picture.js';
import { demandOverTime, orderSizeBars } from '../../pictures/plan/item-demand.js';
import { forecastWithBand, seasonAhead } from '../../pictures/plan/item-forecast.js';
import { priceOfService, replayedStock } from '../../pictures/plan/item-rule.js';
import { inPlainWords } from '../../plain-words.js';
import { Card, Lead, type Stat } from '../../ui/layout.js';
import { FiguresTable, fillOf } from './plan-summary.js';

/** In working days. */
const LONGEST_CYCLE = 1000;

/** An item's rule in words and figures, with its notes. */
export function ItemRule({ item }: { item: PlanItemDetail }): JSX.Element {
  const { min, max, notes, scenario } = item;
  if (min === null || max === null) return <p class="notice bad">No rule: {inPlainWords(item.error ?? '')}</p>;
  return (
    <>
      <Lead label="Rule" finding={ruleInWords({ ...item, min, max }, scenario)} stats={statsOf(item)} />
      {notes.map(({ code, message }) => (
        <p key={code} class={code in GRAVE_NOTES ? 'notice bad' : 'notice'}>
          {inPlainWords(message)}
        </p>
      ))}
    </>
  );
}

function statsOf(item: PlanItemDetail): Stat[] {
  const { fillRate, cost, meanStock, stockValue, setupRate, meanOrder, nextPointCost, backtest, supply, frontier } =
    item;
  const amount = (value: number | null): string => (value === null ? '–' : formatNumber(value, 3));
  const whyNone = (fillRate ?? 0) >= 0.99 ? 'less than a point is left' : 'no rule reaches it';
  return [
    {
      label: 'Promised fill rate',
      value: fillOf(fillRate),
      note: backtest ? `${fillOf(backtest.achieved.fillRate)} achieved` : undefined,
    },
    { label: 'Cost', value: amount(cost), note: 'a working day' },
    {
      label: 'Mean stock',
      value: amount(meanStock),
      note: stockValue ? `items, worth ${amount(stockValue)}` : 'items',
    },
    ...(setupRate && meanOrder
      ? [
          {
            label: supply === 'supplier' ? 'Usual order' : 'Usual run',
            value: amount(meanOrder),
            note: howOften(setupRate),
          },
        ]
      : []),
    // On a shared line, one item's service has no price of its own.
    ...(frontier.length > 0
      ? [
          {
            label: 'One more point of fill',
            value: nextPointCost === null ? '–' : `+${amount(nextPointCost)}`,
            note: nextPointCost === null ? whyNone : 'a working day',
          },
        ]
      : []),
  ];
}

function howOften(setupRate: number): string {
  const days = toDigits(1 / setupRate, 2);
  return days > LONGEST_CYCLE ? 'items, rarely' : `items, every ${plural(days, 'working day')}`;
}

/** One item's back-test, and whether another rule did better. */
export function ItemBacktestCard({ item }: { item: PlanItemDetail }): JSX.Element | null {
  const { backtest, min, max } = item;
  if (!backtest) return null;
  const { promised, achieved, textbook, today, target, demand } = backtest;
  const rivals: [string, Figures & Levels][] = [['Textbook rule', textbook]];
  if (today) rivals.push(['Today’s rule', today]);
  const better = rivals
    .filter(([, rival]) => isWorse(achieved, rival, target))
    .map(([name]) => name.toLowerCase().replace(/^textbook/, 'the textbook'));
  return (
    <Card
      title="Back-test"
      hint={
        demand > 0 ? `On the ${plural(demand, 'item')} ordered after the date.` : 'Nothing was ordered after the date.'
      }
      label
      class="tight"
    >
      <FiguresTable
        rows={[['Promised', { ...promised, min: min ?? 0, max: max ?? 0 }], ['Achieved', achieved], ...rivals]}
        fillHeading="Fill rate"
        item={item}
      />
      {better.length > 0 && <p class="notice">On these orders the rule did worse than {better.join(' and ')}.</p>}
    </Card>
  );
}

/** The first is drawn wide, and a report shows only that one of most items. `unseenFrom` is the date of the back-test, if there is one. */
export function itemPictures(item: PlanItemDetail, unseenFrom?: string): Picture[] {
  return [
    replayedStock(item),
    forecastWithBand(item, unseenFrom),
    seasonAhead(item),
    // The forecast's picture already has the past of a log of totals.
    item.forecast?.steps === 1 ? undefined : demandOverTime(item, unseenFrom),
    orderSizeBars(item),
    priceOfService(item),
  ].filter((picture) => picture !== undefined);
}
