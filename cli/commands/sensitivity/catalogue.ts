import { formatOutput } from '../../../lib/study/sensitivity/findings.js';
import type { Catalogue, OutputName, RankedItem } from '../../../lib/study/sensitivity/types.js';
import { bar, columns } from '../../terminal/output.js';
import { signed } from './charts.js';

const ITEMS_SHOWN = 5;
const LONGEST_DESCRIPTION = 36;

/** A table's leading items by name, and the columns that move its total cost. */
export function catalogueSections({ costliest, worstServed, mostRegret = [], drivers }: Catalogue): string[][] {
  const top = Math.abs(drivers[0]?.elasticity || 1);
  const rows = drivers.map(({ key, elasticity }) => [key, bar(Math.abs(elasticity) / top), signed(elasticity)]);
  const title = 'The per cent by which total cost changes when a column rises by 1% in every item';
  return [
    itemSection('Cost most', costliest, 'cost'),
    itemSection('Served worst, by fill rate', worstServed, 'fillRate'),
    itemSection("Lose most under the base's rule", mostRegret, 'cost'),
    rows.length > 0 ? [title, ...columns(rows, 'llr')] : [],
  ];
}

function itemSection(title: string, items: RankedItem[], output: OutputName): string[] {
  if (items.length === 0) return [];
  const hasDescriptions = items.some(({ description }) => description);
  const rows = items.slice(0, ITEMS_SHOWN).map(({ index, label, description = '', value }) => {
    const text =
      description.length > LONGEST_DESCRIPTION ? `${description.slice(0, LONGEST_DESCRIPTION)}…` : description;
    return [label || `scenario ${index}`, ...(hasDescriptions ? [text] : []), formatOutput(output, value)];
  });
  return [title, ...columns(rows, hasDescriptions ? 'llr' : 'lr')];
}
