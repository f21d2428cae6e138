import type { Study } from '../../study/study.js';
import type { Cell } from '../../vocabulary/keys/cells.js';
import { isDescribing } from '../../vocabulary/keys/phrases.js';

const LONGEST_TEXT = 80;

/** The carried column of a table that says in words what an item is. */
export function descriptionColumn({ columns }: Pick<Study, 'columns'>): string | undefined {
  return columns.find(({ name, type, varied }) => !varied && type === 'text' && isDescribing(name))?.name;
}

/** A label or a description, cut to a length that a summary can afford. */
export function shortText(cell: Cell | undefined): string | null {
  if (typeof cell !== 'string') return null;
  return cell.length > LONGEST_TEXT ? `${cell.slice(0, LONGEST_TEXT)}…` : cell;
}
