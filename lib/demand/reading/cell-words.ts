// What the words in a log's cells say about a line. Patterns match a whole cell: a shipping box is not shipping.
import { type Cells, textOf } from '../../input/rows.js';
import { totalWords } from '../../input/table/total-words.js';

/** SAP marks its totals with stars. In a log, "TOTAL/5W30" may be an item. */
export function isTotal(text: string): boolean {
  const words = /^totals? ?[(/=–-]/i.test(text) ? undefined : totalWords(text);
  return words ? words.place === 'sure' || (words.place === 'alone' && words.kind === 'sum') : /^\*+$/.test(text);
}

/** "Total March", or "A-100 Total" as Excel writes it. An item may have such a name too. */
export const mayBeTotal = (text: string): boolean => isTotal(text) || totalWords(text)?.kind === 'sum';

const BLANK = /^(none|null|nan|nat|n\/a|#n\/a|\\n|-+|\(blank\)|not specified|false)$/i;

/** What exports write in place of an empty cell. */
export function isBlank(text: string): boolean {
  return text === '' || (text.length <= 13 && (text.charCodeAt(0) < 48 || text.charCodeAt(0) > 57) && BLANK.test(text));
}

/** A row's text in a column, or nothing where it is blank or there is no such column. */
export function textAt(cells: Cells, column?: { at: number }): string {
  const text = column ? textOf(cells[column.at]) : '';
  return isBlank(text) ? '' : text;
}

const CARRIAGE = '(postage|carriage|shipping|freight|delivery|handling|courier|p ?& ?p|s ?& ?h)';
const FEE = new RegExp(
  `^(${[
    `((dotcom|standard|express|free|next day|local|international|flat rate|ups|dhl|fedex) )*${CARRIAGE}( (and|&) (handling|packing|packaging|delivery))?( (charges?|costs?|income|protection|insurance))?`,
    '(.* )?(fees?|surcharge|commission)|(bank|service|card|finance) charges?|amazonfee',
    '((sales|order|customer|trade|global) )?discounts?( .?\\d.*)?|coupon|rounding|gratuity|(sales )?tax|vat|down ?payments?',
    '(manual |stock |price )?adjustments?|(adjust )?bad debt|(.* )?gift (voucher|certificate)( .?[\\d.]+)?|(e-?)?gift ?card( .{0,3}[\\d.]+)?',
    'versand(kosten)?|porto|fracht(kosten)?|rabatt|frais de (port|livraison)|remise|gastos de env[ií]o|descuento|verzendkosten',
  ].join('|')})$`,
  'i',
);
/** Each is a fee only beside a description that does not say otherwise: a post may be part of a fence. */
const FEE_CODE = /^(POST|DOT|SHIP|FRT|DISC|TIP|Tip)$/;
const CATCH_ALL = /^(m manual|s samples|tip tip)$/i;

/** Postage, fees, discounts and vouchers: sold, but not made. */
export function isFee(label: string, description: string): boolean {
  const name = label.replace(/^\[[^\]]*\] |^.*:/, '').replace(/[_-]/g, ' ');
  if (FEE.test(name) || FEE.test(description) || CATCH_ALL.test(`${label} ${description}`)) return true;
  return FEE_CODE.test(label) && description === '';
}

/** In a column such as Cancelled, or Reason for Rejection. */
export function isTicked(text: string): boolean {
  return !isBlank(text) && !/^(0+(\.0)?|no?|f|nein|non|nee|falsch|faux)$/i.test(text);
}
