import type { Cell, Study } from '../../study/study.js';

const LONGEST_TEXT = 80;
const DESCRIBING = /descr|^desc\b|name|title|bezeichnung|beschreibung|libell|désignation|omschrijving/i;

/** The carried column of a table that says in words what an item is. */
export function descriptionColumn({ columns }: Study): string | undefined {
  const candidates = columns.filter(({ name, type, varied }) => !varied && type === 'text' && DESCRIBING.test(name));
  // A supplier's or a planner's name does not describe the item.
  return candidates.find(({ name }) => !/supplier|vendor|customer|planner|buyer|plant|site/i.test(name))?.name;
}

/** A label or a description, cut to a length that a summary can afford. */
export function shortText(cell: Cell | undefined): string | null {
  if (typeof cell !== 'string') return null;
  return cell.length > LONGEST_TEXT ? `${cell.slice(0, LONGEST_TEXT)}…` : cell;
}
