// The headers of stock and of open orders, as Odoo, ERPNext, Shopify, NetSuite, Business Central, SAP and people write them.
import { meaningsOf, plainHeader } from '../../../demand/reading/header-names.js';
import type { OpenColumn, StockColumn } from './types.js';

/** How surely a header has some meaning: 0 is the surest, and undefined is not at all. */
export type Rank = (header: string) => number | undefined;

/** Patterns, the surest first, for a header as `plainHeader` leaves it. A space may be absent. */
export function named(...names: string[]): Rank {
  const patterns = names.map((name) => new RegExp(`^(?:${name.replaceAll(' ', ' ?')})$`));
  return (header) => {
    const plain = plainHeader(header);
    const rank = patterns.findIndex((pattern) => pattern.test(plain));
    return rank < 0 ? undefined : rank;
  };
}

/** What a log's header would mean comes first. */
function asInLogs(meaning: 'item' | 'location' | 'description', otherwise: Rank): Rank {
  return (header) => {
    const other = otherwise(header);
    return meaningsOf(header)[meaning] ?? (other === undefined ? undefined : 100 + other);
  };
}

const QTY = '(qty|quantity|quantities|units|pcs)';
/** With or without a word for the quantity on either side. */
const amount = (words: string): string => `(total )?(${QTY} )?(${words})( ${QTY})?`;

export const nameRank = asInLogs('description', named('(display )?name|title'));
const anyItem = asInLogs('item', named('item to manufacture|production item|no', '(display )?name|title'));
const item: Rank = (header) => (/^stocks?$/i.test(header) ? undefined : anyItem(header));
const anyPlace = asInLogs(
  'location',
  named(
    '(target|for|set target|accepted|destination|receiving) (warehouse|location)|deliver to|ship to|destination',
    'finished products location|location dest id|picking type id|operation type|emplacement|ubicacion',
  ),
);
/** Beside a warehouse or a store, a location is a bin. */
const location: Rank = (header) => {
  const rank = anyPlace(header);
  return rank === 0 && /location/i.test(header) ? 0.5 : rank;
};

const counted = named(
  `${amount('(stock |inventory )?on hand|in stock|actual|physical( stock| inventory)?')}|on hand (stock|inventory|current)|soh|qoh`,
  `(current|closing|ending|total) (stock|inventory|balance)( ${QTY})?|(stock|inventory|balance|bal|closing|current) (${QTY}|level|count|balance)|unrestricted( use)?( stock)?|(lager|ist )?bestand|vorratige menge|(quantite )?en stock|stock (actuel|physique|actual)|existencias?|cantidad a (la )?mano|giacenza|voorraad|variant inventory qty`,
  'stock|inventory|balance',
  `${QTY}|menge|anzahl|quantite|cantidad|quantita|aantal`,
  'inventoried quantity|inventory quantity auto apply|count',
);
/** From this rank on, a header says only that it holds some quantity. */
export const ANY_QUANTITY = 3;
/** Odoo's field for the stock on hand, whatever its name suggests. */
const isOdooOnHand = (header: string): boolean => header === 'qty_available';
const available = named(
  `${amount('avail(able)?|free( to use)?|unreserved|available (for sale|to sell)')}|(available|free) stock|stock available|(frei )?verfugbar(e menge|er bestand)?|(quantite |cantidad )?disponible`,
);

const unit = named('stock uom', 'uom( id)?|unit( of measure)?|product uom( id)?');

export const STOCK_HEADERS: Record<StockColumn, Rank> = {
  item,
  location,
  // Shopify's "On hand (new)" is there to be filled in.
  onHand: (header) => (/\(new\)/i.test(header) ? undefined : isOdooOnHand(header) ? 0 : counted(header)),
  reserved: named(
    `${amount('reserved|committed|allocated|promised')}|reserved( qty)? for .*|reserviert(e menge)?|(quantite )?reservee?|(cantidad )?reservad[ao]`,
    '(reserved|committed|allocated) stock',
  ),
  outgoing: named(`${amount('outgoing|on (sales orders?|so)')}|ausgehend|sortant|saliente`),
  available: (header) => (isOdooOnHand(header) ? undefined : available(header)),
  incoming: named(
    `${amount('incoming|inbound|on order|on (purch(ase)? orders?|po)')}|(ordered|planned) qty|eingehend|entrante?`,
  ),
  unit,
};

export const OPEN_HEADERS: Record<OpenColumn, Rank> = {
  item,
  location,
  quantity: named(
    `${amount('pending|open|outstanding|remaining|(still )?to (receive|be (received|delivered)|come)')}|${QTY} due|due ${QTY}|balance( ${QTY})?|offene menge|restmenge`,
  ),
  ordered: named(
    `${amount('order(ed)?|to (produce|manufacture)')}(?<!^order)|(product|po) qty|demand|bestellmenge|zu produzierende menge|quantite (commandee|a produire)`,
    `${QTY}|menge|anzahl|quantite|cantidad|quantita|aantal`,
    `${amount('on order|incoming|expected')}(?<!^expected)|total quantity`,
  ),
  received: named(
    `${amount('received|produced|manufactured|delivered|fulfilled received')}|(erhaltene|gelieferte) menge|erhalten|geliefert|(qte|quantite) recue|(cant|cantidad) recibida`,
  ),
  inStockUnits: named('qty (in|as per) stock uom|stock qty|total quantity|product uom qty'),
  unit,
  due: named(
    'due( date| on)?|eta|date (due|planned|expected)|(expected|estimated|planned|promised|confirmed) (arrival|receipt|delivery)( date| on)?|arrival( date)?|arrives|expected( date| on| at)?|liefer(termin|datum)|erwartete ankunft|arrivee prevue|llegada (prevista|esperada)',
    '(required|reqd|need(ed)?|receive) by( date)?|(delivery|required|promised?|schedule|receipt) date|delivery|date de livraison|fecha de entrega',
    '(planned |scheduled )?(end|finish)( date)?|date finished',
  ),
  start: named('(planned |scheduled )?start(ing)?( date)?|date (planned )?start', 'scheduled date|date scheduled'),
  status: named('((order|po|line|document|receipt) )?(status|state)|statut|etat|estado|stato'),
  reference: named(
    '((purchase|work|manufacturing|production) order|order|po|mo|wo)( (reference|ref|no|nr|number|id))?|bestell(nummer|referenz|ung)|purchasing document',
    'reference|ref|referenz|document( no| number)?',
    'id|name',
  ),
  supplier: named(
    'supplier|vendor|partner id|lieferant|fournisseur|proveedor|fornitore|leverancier',
    '(supplier|vendor|buy from vendor) name',
    '(supplier|vendor|buy from vendor) (no|id|code|number)',
  ),
};
