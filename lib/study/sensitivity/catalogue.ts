import { formatNumber, formatPercent, plural } from '../../wording/numbers.js';
import { formatOutput } from './findings.js';
import type { Catalogue, ItemName, OutputName, OutputSummary, RankedItem } from './types.js';

const MOST_LISTED = 10;
const MOST_IN_A_SENTENCE = 3;

/** The items at the top of each list so far. Plain data of bounded size. */
export interface ItemTally {
  lists: Record<OutputName | 'regret', RankedItem[]>;
  solved: number;
  totalCost: number;
  totalRegret?: number;
  refused: Catalogue['refused'];
  unstable: Catalogue['unstable'];
}

export function emptyItemTally(): ItemTally {
  return {
    lists: { cost: [], fillRate: [], meanStock: [], baseStock: [], regret: [] },
    solved: 0,
    totalCost: 0,
    refused: { count: 0, items: [] },
    unstable: { count: 0, items: [] },
  };
}

/** A refused item has no cost. Where the sweep has regret, a null one means that the common rule is unstable. */
export function tallyItem(
  tally: ItemTally,
  item: ItemName,
  figures: Record<OutputName, number | null> & { regret?: number | null },
): void {
  const note = (group: Catalogue['refused']): void => {
    if (group.count++ < MOST_LISTED) group.items.push(item);
  };
  if (figures.cost === null) {
    note(tally.refused);
    return;
  }
  tally.solved++;
  tally.totalCost += figures.cost;
  if (figures.regret !== undefined) tally.totalRegret = (tally.totalRegret ?? 0) + (figures.regret ?? 0);
  if (figures.regret === null) note(tally.unstable);
  for (const [name, list] of Object.entries(tally.lists)) {
    const value = figures[name as keyof ItemTally['lists']];
    if (typeof value !== 'number' || (name === 'regret' && value === 0)) continue;
    const place =
      list.findLastIndex((other) => (name === 'fillRate' ? other.value <= value : other.value >= value)) + 1;
    if (place === MOST_LISTED) continue;
    list.splice(place, 0, { ...item, value });
    list.splice(MOST_LISTED);
  }
}

export function catalogueOf(tally: ItemTally, drivers: Catalogue['drivers']): Catalogue {
  const { lists, solved, totalCost, totalRegret, refused, unstable } = tally;
  const ranked = drivers.toSorted((a, b) => Math.abs(b.elasticity) - Math.abs(a.elasticity));
  const catalogue: Catalogue = {
    items: solved,
    totalCost,
    refused,
    unstable,
    drivers: ranked,
    headlines: [],
    ...{
      costliest: lists.cost,
      worstServed: lists.fillRate,
      mostStock: lists.meanStock,
      highestLevel: lists.baseStock,
    },
    ...(totalRegret !== undefined && { totalRegret, mostRegret: lists.regret }),
  };
  const { cost, fillRate } = sentencesOf(catalogue);
  const left = refused.count > 0 && `${groupOf(refused)} could not be solved, and no figure here includes them.`;
  const sentences = [cost, fillRate, regretSentence(catalogue), driverSentence(catalogue), left];
  return { ...catalogue, headlines: sentences.filter((sentence) => typeof sentence === 'string') };
}

/** Puts items in the place of correlations, which in a table mostly say that its columns grow with an item's size. */
export function leadWithItems(outputs: Record<OutputName, OutputSummary>, catalogue: Catalogue): void {
  const sentences = sentencesOf(catalogue);
  for (const [name, output] of Object.entries(outputs)) {
    const sentence = sentences[name as OutputName];
    if (sentence && !output.constant) Object.assign(output, { finding: sentence, notes: [] });
  }
  const driver = driverSentence(catalogue);
  if (!driver) return;
  outputs.cost.ranking = catalogue.drivers.map(({ key, elasticity }) => ({ key, score: Math.abs(elasticity) }));
  outputs.cost.notes = [driver];
}

/** "A-100 (Hex bolt)", or the scenario's index where the table has no labels. */
export function nameOf({ index, label, description }: ItemName): string {
  return `${label || `scenario ${index}`}${description && description !== label ? ` (${description})` : ''}`;
}

function sentencesOf(catalogue: Catalogue): Partial<Record<OutputName, string>> {
  const { costliest, worstServed, mostStock, highestLevel, totalCost, items } = catalogue;
  const share = items > 1 && totalCost > 0 ? `, ${formatPercent(costliest[0].value / totalCost)} of the total` : '';
  return {
    cost: leaders(costliest, 'cost', (value) => `costs most: ${value}${share}`),
    fillRate: leaders(worstServed, 'fillRate', (value) => `is served worst, with a fill rate of ${value}`),
    meanStock: leaders(mostStock, 'meanStock', (value) => `holds most stock: ${value} on average`),
    baseStock: leaders(highestLevel, 'baseStock', (value) => `has the highest base stock: ${value}`),
  };
}

function leaders(list: RankedItem[], output: OutputName, claim: (value: string) => string): string | undefined {
  if (list.length === 0) return undefined;
  const [first, ...rest] = list.slice(0, MOST_IN_A_SENTENCE);
  const next = rest.map((item) => `${nameOf(item)} at ${formatOutput(output, item.value)}`).join(' and ');
  const lead = `${nameOf(first)} ${claim(formatOutput(output, first.value))}.`;
  return next ? `${lead} Next ${rest.length > 1 ? 'are' : 'is'} ${next}.` : lead;
}

function regretSentence({ mostRegret, unstable }: Catalogue): string | undefined {
  if (!mostRegret) return undefined;
  const loss = leaders(
    mostRegret,
    'cost',
    (value) => `loses most under the base's rule: ${value} above its own optimum`,
  );
  if (unstable.count === 0) return loss ?? "No item loses by running the base's rule.";
  const lead = `The base's rule is unstable for ${groupOf(unstable)}, so the loss there has no bound.`;
  return loss ? `${lead} Of the rest, ${loss}` : lead;
}

function driverSentence({ drivers: [first] }: Catalogue): string | undefined {
  if (!first?.elasticity) return undefined;
  const move = `${first.elasticity > 0 ? 'raises' : 'lowers'} the total by ${formatNumber(Math.abs(first.elasticity), 2)}%`;
  return `Of the table's columns, ${first.key} matters most for cost: 1% more of it in every item ${move}.`;
}

function groupOf({ count, items }: Catalogue['refused']): string {
  const names = items.slice(0, MOST_IN_A_SENTENCE).map(nameOf).join(', ');
  return count > MOST_IN_A_SENTENCE ? `${names} and ${plural(count - MOST_IN_A_SENTENCE, 'other item')}` : names;
}
