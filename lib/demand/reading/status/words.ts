// What a status, or the type of a document, says about a line. One word is enough to rule a line out, but it is demand
// only if every word is known to leave it so. All else is unknown.
import { plainWords } from '../header-names.js';

/** A `refunded` line is a cancelled order, unless it is itself the return. */
export type Sense = 'demand' | 'return' | 'refunded' | 'cancelled' | 'not a sale' | 'unknown';

const wordsIn = (...lists: string[]): RegExp => new RegExp(`^(${lists.join('|')})$`);
const STILL_STANDS =
  /^(partial(ly)?|partly|not) (refund|return|cancel)\w*$|^(credit note|return) issued$|^(not |un|nothing to )(paid|(ship|deliver|fulfil|bill|invoic|d[ie]spatch|process|start)\w*)$/;
const NO_ORDER =
  /\b(draft|quot(e|es|ation)|estimate|[ie]nquiry|opportunity|failed|abandoned|expired|lost|fraud|test|duplicate|pro ?forma|forecast|budget|angebot|entwurf|devis|brouillon|presupuesto|borrador|preventivo|offerte)\b/;
/** Draft may be a beer, and Failed an email. They are believed under a header, or beside a value, that is about orders. */
const MAY_DESCRIBE = /^(draft|budget|test|failed|expired)$/;
const OF_AN_ORDER =
  /^(stat|sts|stage|type|scenario|measure)|order|sales|doc|line|trans|invoic|pay|financ|fulfil|approv/i;
const OF_A_COURSE = /order|sale|invoic|ship|deliver|confirm|cancel|complet|paid|posted|open|submit|actual|won/i;
const NO_CUSTOMER =
  'purchase( order)?|vendor|supplier|expense|transfer(s|red)?|counting|adj(ust|ustment|mt)?|inventory|stock( ?take)?|opening|write ?off|scrap|damaged?|waste|consumption|output|production|manufactur\\w*|assembly|work order|blanket|journal|(item|goods|material) (receipt|received|in)|g l account|resource|charge item|comment|fee|einkauf|wareneingang|umlagerung|inventur';
/** These may as well describe an item or a customer. */
export const OF_STOCK = /\b(inventory|stock|assembly|production|manufactur\w*|purchase|resource)\b/;
const IS_NO_CUSTOMER = wordsIn(`(${NO_CUSTOMER})s?`, 'bill');
const HAS_NO_CUSTOMER = new RegExp(`\\b(${NO_CUSTOMER})s?\\b|^bill( credit)?$`);
const CANCELLED =
  /\b(cancell?ed|cancel|void(ed)?|rejected|declined|denied|deleted|trash|restocked|storniert|abgebrochen|abgesagt|abgelehnt|annul+(e|ee|ato|eret)|cancelad[oa]|anul(ad|owan)[aeoy]|geannuleerd|makulerad|annullerad)\b|^отменен$/;
const REFUNDED = /\b(refunded|returned|reversed|erstattet|rembourse|reembolsado)\b/;
const RETURN =
  'returns?|refund|rma|credit (memo|note)|cancel(l?ation)?|reversal|storno|gutschrift|retoure?|avoir|devolucion|creditnota|nota d[ei] credito|abono|reso|(factura )?rectificativa|rechnungskorrektur';
const IS_RETURN = wordsIn(`((sales|customer) )?(${RETURN})`);
const HAS_RETURN = new RegExp(`\\b(${RETURN})\\b`);
/** Kinds of sale, and of its documents. */
const OF_SALES = wordsIn(
  'sales?|sold|orders?|invoic\\w+|billing|ship\\w*|deliver\\w*|fulfil\\w+|d[ie]spatch\\w*|payment|cash|pos|customers?|buyer|items?|products?|line|note|actuals?|demand',
  'new|standard|regular|normal|rush|express|back(order)?|online|web|retail|wholesale|trade|export|domestic|phone|store|counter|walk|(in)?person|dine|take(away)?|pickup|collection|b2[bc]|subscription',
  'auftrag|rechnung|lieferschein|verkauf|commande|facture|vente|pedido|factura|venta|ordine|fattura|vendita|factuur',
);
/** How far an order has come. As a type, Received would be goods that came in. */
const OF_PROGRESS = wordsIn(
  'open|live|active|created|placed|(back)?ordered|entered|booked|received|submitted|accepted|approv(ed|al)|authori[sz]ed|confirmed|released|process\\w*|progress|pending|a?waiting|hold(ed)?',
  'allocated|reserved|scheduled|production|pick\\w*|pack\\w*|ready|transit|collected|bill(ed)?|paid|posted|printed|captured|(on)?account|settled|(over)?due|disputed|resolved|complete\\w*|done|finished|closed|locked|won|success\\w*|ok|valid|partial',
  'offen|bestatigt|(teil)?geliefert|versendet|versandt|bezahlt|abgeschlossen|erledigt|bearbeitung|facturee|(livre|confirme|expedie|paye|termine)e?|(entregad|enviad|confirmad|pagad|completad|facturad)[oa]|pendiente|evaso|consegnato|geleverd|verzonden|betaald',
);
const FILLERS = /\b(being|tax|partially|partly|part|fully|full|to|and|in|on|for|up)\b/g;
const DEMAND_PHRASE =
  /^(sales receipt|out for delivery|shopping cart|out invoice|take out|packing slip|bon de (commande|livraison))$/;

/** What systems write for the types of their documents: SAP's sales, billing and movement types, then Sage's, Xero's and NetSuite's. */
const CODES: [string, RegExp][] = [
  ['sales order', /^(OR|TA|SO|ORD|SalesOrd)$/],
  ['shipment', /^(LF|601|231|251|DN|ItemShip)$/],
  ['invoice', /^(F[12AT]|SI|S?INV|ACCREC|CustInvc)$/],
  ['credit note', /^(G2|S1|SC|CN|CM|CRN|AV|GS|NC|RINV|ACCRECCREDIT|CustCred)$/],
  ['return', /^(602|65[1357]|232|252|RET|RtnAuth|CashRfnd)$/],
  ['quotation', /^(QT|QU|QUO|SQ|F[58])$/],
  ['purchase order', /^(PI|PC|PO|MAT-PRE|PINV|GRN|ACCPAY(CREDIT)?|PurchOrd|VendBill|ItemRcpt|in_(invoice|refund))$/],
  ['transfer', /^([1-57]\d\d|64\d|ADJ|InvAdjst)$/],
];

/** Some values mean one thing in one system and another elsewhere. `beside` has the column's first values. */
export function spelledOut(text: string, header: string, isType: boolean, beside: string[]): string {
  const has = (pattern: RegExp): boolean => beside.some((value) => pattern.test(value));
  const words = plainWords(text).replace(/^wc /, '');
  if (/^doc ?status$/i.test(header)) return ['draft', 'submitted', 'cancelled'][Number(text)] ?? words;
  if (words === 'sent' && (header === 'state' || has(/^sale(s order)?$/i))) return 'quotation';
  if (words === 'sent' && has(/^(paid|overdue)$/i)) return 'invoiced';
  if (/^purchases?$/.test(words) && !has(/sale|sold|ship|deliver|invoice/i)) return '?';
  // A dealer's stock order is a sale, and so is one that was paid by transfer.
  if (/^stock( order)?$/.test(words) || (/^(bank )?transfer$/.test(words) && has(/^(cash|card)$/i))) return '?';
  if (MAY_DESCRIBE.test(words) && !OF_AN_ORDER.test(header) && !has(OF_A_COURSE)) return '?';
  if (!isType || (/^\d/.test(text) && !/mo?ve?(men)?t|bwart|beweg/i.test(header))) return words;
  // Beside a shop's sales, an order or a delivery may be what its supplier sent.
  if (/^(order|delivery)$/.test(words) && has(/^(sales?|sold)$/i)) return '?';
  if (words === 'credit' && has(/^invoice$/i) && !has(/^cash$/i)) return 'credit note';
  if (/^(RE|CR)$/.test(text) && has(/^(OR|TA|F2)$/)) return 'return order';
  // RE is a Rechnung beside a Gutschrift, and Tally calls an invoice Sales.
  if ((text === 'RE' && has(/^GS$/)) || (words === 'sales' && /^(voucher|vch)/i.test(header))) return 'invoice';
  return CODES.find(([, codes]) => codes.test(text))?.[0] ?? words;
}

export function senseOf(words: string, isType: boolean): Sense {
  if (STILL_STANDS.test(words) || DEMAND_PHRASE.test(words)) return 'demand';
  if (NO_ORDER.test(words) || (isType ? HAS_NO_CUSTOMER : IS_NO_CUSTOMER).test(words)) return 'not a sale';
  if (isType && HAS_RETURN.test(words)) return 'return';
  if (/\b(not|no|request\w*|pending|part\w*)\b/.test(words) && /cancel|refund|return/.test(words)) return 'unknown';
  if (CANCELLED.test(words)) return 'cancelled';
  if (REFUNDED.test(words)) return isType ? 'return' : 'refunded';
  if (IS_RETURN.test(words)) return 'return';
  const isKnown = (word: string): boolean => OF_SALES.test(word) || (!isType && OF_PROGRESS.test(word));
  return words.replace(FILLERS, '').trim().split(/ +/).every(isKnown) ? 'demand' : 'unknown';
}

/** Whether a value, as a whole, says that its line is no sale. */
export function rulesOut(text: string): boolean {
  const words = /\p{L}/u.test(text) ? plainWords(text) : '';
  const isWhole = /^\p{L}+$/u.test(words) || IS_RETURN.test(words) || IS_NO_CUSTOMER.test(words);
  return isWhole && !OF_STOCK.test(words) && !/demand|unknown/.test(senseOf(words, false));
}

const STAGES = [
  /\b(order|authori[sz]ation|rma|auftrag|commande|pedido|ordine)\b/,
  /\b(shipment|delivery|fulfil+ment|packing slip|d[ie]spatch|return receipt|lieferschein|livraison|albaran|ddt|pakbon)\b/,
  /\b(invoice|credit|rechnung|gutschrift|factur[ea]|fattura|factuur)\b/,
];

/** Where a document stands in a sale or a return: 0 for the order, 1 for the delivery, 2 for the invoice, or else -1. */
export const stageOf = (words: string): number => STAGES.findLastIndex((stage) => stage.test(words));
