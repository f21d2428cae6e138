/** The roles that a user can name, and what else a column may say about a line. */
export type Meaning = keyof typeof NAMES;

const DOCUMENT =
  '(sales? ?)?(order|invoice|transaction|txn|trans?|trx|receipt|ticket|bill|billing|doc|document|sales?|so|inv|voucher|basket|check|purchase)';
const NUMBER = '(no|nr|num|number|nbr|id|ref|reference|code|key)';
const ITEM = '((stock )?item|product|article|material|part|stock|prod|variant|goods|inventoryitem)';
const QUANTITY = '(qty|quantity|quantities|qnty|quant|units|pieces|pcs)';
const ISSUED = `out|${QUANTITY} (out|issued)|(out|outwards?|issued?) ${QUANTITY}|issued|issues|outwards?|stock out|abgang`;
const UNDONE = '(cancell?ed|refunded|returned|return)';
const STRUCK =
  'canc|cxl|cncl|cancel(l?ed|l?ation|ad.)?|void(ed)?|delet(ed?|ion)|rejection|storn(o|iert)|an+ul+(ad.|at.|ee?)|geannuleerd|vervallen';
/** What else a column may give the type or the class of, which says nothing on whether a line is demand. */
export const DESCRIBED =
  'custom|client|kund|klant|buyer|member|account|contact|user|pay|pag|paie|card|tender|tax|vat|ship|deliver|carrier|freight|fulfil|prod|item|artic|artik|listing|material|part|sku|categ|group|depart|dept|industr|segment|pric|rate|discount|promo|coupon|store|shop|outlet|location|address|device|pack|unit|service|business|channel|source|day|reason|condition';
export const OF_KIND = /^((item|product) ?)?(colou?r|size|flavou?r|farbe|gr(ö|oe)(ß|ss)e|couleur|taille|talla)$/i;
export const QUANTITY_WORD = /\b(qty|quantity|quantities|qnty|pcs|pieces|cases|cartons)\b|menge/;

/** Patterns for headers as `plainHeader` leaves them, the surest first. A space may be absent. */
const NAMES = {
  date: [
    '(sales )?order(ed)? (creation |created |placed |entry |purchase )?(date|dt|day|at|on|placed|date time|timestamp)|date (of )?order(ed)?|(bestell|auftrags|order|bestel)dat(um|o)|date (de )?commande|fecha (del? )?pedido|data (do )?(ordine|pedido)|受注日|注文日|订单日期',
    `${DOCUMENT} (date|dt|day|date time|timestamp)|date of (sale|purchase)|(sold|purchased|placed) (at|on)|date sold|belegdatum|audat`,
    'date|datum|fecha|data|dato|date (and )?time|time stamp|дата|日付|日期|tarih|päivämäärä|paivamaara',
    'created( at| on| date)?|creation( date)?|date created|posting date|entry date|erdat|angelegt am|rechnungsdatum|factuurdatum|confirmation date',
    'day|tag|jour|dia|ds|dt|when|week|period|(week|month|period) (start|end|beginn?|commenc|of)(ing)?|w [ec]|(cal |calendar )?(year )?(month|week)|monat|woche|mois|semaine|mes',
    '(?!.*(cancel|due|birth|expir|updat|modif|deliver|ship|liefer|livraison|paid|promis|request|requir)).*(date|datum|fecha).*',
    '(?!.*(cancel|birth|expir|updat|modif)).*(date|datum|fecha).*|(paid|shipped|fulfilled|processed) (at|on)',
  ],
  time: [`(${DOCUMENT} )?time( of day)?|uhrzeit|zeit|heure|hora|ora|tijd|время`],
  item: [
    `(${ITEM} |seller |merchant |m)*sku( ${NUMBER})?|(product( id)? )?(internal reference|default code)|custom label`,
    `${ITEM} (code|cd|no|nr|num|number|nbr|ref|reference)|arti[kc]el (nr|nummer|code)|art nr|material nummer|matnr|(code|ref|reference) (article|produit)|codigo (del? |do )?(articulo|producto|produto)|codice (articolo|prodotto)|артикул|商品コード|品番|商品编码|varenummer|varenr`,
    `${ITEM} (id|key|sk)|inventory id|product service( full name)?`,
    `${ITEM}s?|artikel|produkt|produit|producto|produto|artigo|articulo|articolo|prodotto|vare|towar|товар|商品|product (variant|template|display name)`,
    `${ITEM} (name|title)|(menu|sales) item|наименование|商品名`,
    'upc|ean|gtin|isbn|asin|barcode|plu|code|codigo|codice|model|referencia|pn|p n|label|unique id|(time )?series( id| name)?',
    `.*\\bsku|.* ${ITEM} (code|no|number|id)|(ordered|sold) ${ITEM}`,
  ],
  location: [
    `((source|stock|pos|inventory|ship from|fulfil+ment) )?(warehouse|store|site|location|branch|plant|depot|outlet|shop|whse|wh)( (${NUMBER}|name|nbr|cd))?|werks?|lager|standort|filiale|entrepot|magasin|almacen|tienda|sucursal|magazzino|magazijn|склад|店舗|倉庫`,
    '.* warehouse|storage location|sloc|lgort|lagerort|dc|distribution cent(er|re)',
  ],
  quantity: [
    `${QUANTITY} (in |as per )?(stock|base)( uom| units?)|base ${QUANTITY}|${QUANTITY} base|${ISSUED}`,
    `(stock|inventory) ${QUANTITY}|(.* )?${QUANTITY} in sku|(${QUANTITY} (in )?|total )(eaches|pieces|pcs|units)|eaches`,
    `${QUANTITY} refund|net ${QUANTITY}`,
    `(order(ed)? ${QUANTITY}|${QUANTITY} ord(er|ered)?)( .*)?|product uom qty|(auftrags|bestell)menge|kwmeng|quantite commandee`,
    `${QUANTITY} sold|sold ${QUANTITY}`,
    `(${ITEM} |line )?${QUANTITY}|menge|anzahl|stuck(zahl)?|quantite|qte|cantidad|cant|unidades|quantita|qta|quantidade|qtde?|aantal|antal+|ilosc|mnozstvi|количество|кол во|数量|adet|miktar|maara`,
    `(${QUANTITY}|items) (sold|purchased|demanded)|(sales?|sold|demand|transaction) (${QUANTITY}|volume)|net items sold|demand|absatz|usage|consumption|sold|ordered|y|target( value)?|unit sales|actual qty|${QUANTITY} change|(order|daily|weekly|monthly|actual|customer) demand`,
    `(?!.*(cancel|refund|return|hand|stock|avail|price|cost|open|remain|back|b o$|per |pack|reject|weight|ytd|mtd|cum|running|balance|closing|forecast|budget)).*(\\b${QUANTITY}\\b|menge).*`,
    '(number|no|num) of (?!orders|customers|lines|days).*|count|cases|volume|cartons|boxes|(?!dollar|pound|euro)\\w+s (sold|shipped|ordered)',
  ],
  order: [
    `(sales )?order ${NUMBER}|(auftrags?|bestell|order|bestel) ?(nr|nummer)|(n|no|numero) (de |do )?(commande|pedido|ordine)|номер заказа|注文番号|受注番号|订单号`,
    `${DOCUMENT} ${NUMBER}|sales doc(ument)?|sd document|vbeln|(verkaufs)?beleg( nr| nummer)?|rechnungs? (nr|nummer)|factuurnummer|amazon order id|increment id|order name`,
    '(sales )?(order|invoice|transaction|receipt|ticket|document|basket)|so|doc|auftrag|bestellung|rechnung|commande|facture|pedido|factura|ordine|заказ|bon',
    `num|(customer )?po( ${NUMBER})?`,
  ],
  customer: [
    `(customer|client|cust|buyer|account) ${NUMBER}|kunden (nr|nummer)|sold to( party| pt)?|kunnr`,
    '(customer|client|buyer)( full name| name)?|kunde|auftraggeber|cliente|klant|partner|клиент',
    '(customer |buyer )?e mail( billing)?|user id',
  ],
  description: [
    `${ITEM} (name|title)|artikelname|наименование|商品名`,
    `((${ITEM}|memo) )?desc(ription)?|(artikel|material)?(bezeichnung|beschreibung|kurztext)|designation|libelle|descripcion|descrizione|descricao|omschrijving`,
    'item|product|artikel|produkt|produit|producto',
  ],
  price: [
    `(unit|item|sales|selling|net|product) price|price (per )?(unit|each)|unit amount|(einzel|stuck|netto)preis|prix unitaire|precio unitario`,
    'price|rate|item cost|preis|prix|precio|prezzo|preco|prijs|pris|цена|単価',
  ],
  status: [
    '(sales order|so|order|line|document|doc|transaction|overall) (status|stage)|(auftrags|bestell|beleg)status',
    '(ord(er)?|so|li?ne?|doc)? (sts|stat|status)( code| cd| name| desc(ription)?| id)?|statut|estado|stato|etat|stan|статус|situac(ao|ion)|zustand|durum|ステータス|(订单)?状态',
    '(?!.*(customer|client|marital|credit|tax|stock|loyalty|member|employ|account|mail|sms|sync|subscri)).*(status|\\b(stat|sts)( cd| code)?)|(payment|invoice|delivery|shipment) state|(statut|estado|stato|etat) d.*',
    '((order|line|document) )?state|stage',
  ],
  cancelledOn: ['(cancell?ed|voided|deleted) (at|on|date)|cancell?ation date|date cancell?ed|stornodatum|storniert am'],
  rejection: [
    `(is |line |order )?(${STRUCK})( ?(reason|flag|indicator|line|order|by|kz|kennzeichen|grund))?|reason for (${STRUCK})|absagegrund|abgru`,
  ],
  kind: [
    `(${DOCUMENT}|sales doc(ument)?|line|event|entry|record|movement|move|vch|mvt|operation|adjustment|activity|change) (type|ty|kind)( code| name)?|(sd )?(document|doc) cat(egory)?|dr cr|d c|shkzg|debit credit|(beleg|auftrags|bewegungs|buchungs|verkaufsbeleg|faktura)art|auart|fkart|bwart|mv t|sa ty|movement|direction|in out|key figure|(trans?|transaction|txn|trx|movement) code`,
    `(?!.*(${DESCRIBED}))(.* )?(type?|tipo|kind|soort)( .*)?|measure|metric|scenario|(adjustment |movement )?reason|activity|action|causale|doc|(is )?active`,
  ],
  variant: ['price point name|variations?( name)?|(product )?variant (title|name)|variant|option'],
  productType: ['product type'],
  factor: [`(uom )?conversion( factor)?|${QUANTITY} per (unit of measure|uom)|(uom|unit) (factor|ratio)`],
  perPack: [`(${QUANTITY}|items|eaches) per (case|cs|pack|box|carton|ctn)|(case|pack|box|carton) size|case pack`],
  issued: [ISSUED],
  received: [
    `in|${QUANTITY} (in|received)|(in|inwards?|received|receipt) ${QUANTITY}|received|receipts|inwards?|stock in|zugang`,
  ],
  undone: [`(item )?(${QUANTITY} ${UNDONE}|${UNDONE} ${QUANTITY})`, 'returns'],
  line: ['((order|sales|document) )?(line|pos|position)( no| nr| num| number| id)?|posnr|order item (id|code)'],
  from: ['from|(from|source) (location|warehouse)|location id|von|de|desde|van'],
  to: ['to|(to|destination) (location|warehouse)|location dest id|nach|vers|hasta|naar'],
  reference: [
    `(original|orig|cancels|cancelled|reverses|related|ref|reference) (order|invoice|document|doc)( ${NUMBER})?|return against|cancels|reversal of`,
  ],
  amount: [
    '(line |net |gross |total |extended )?(amount|sales|revenue)|(line|net) (total|value)|total',
    '(.* )?(amount|total|subtotal|value|revenue|sales|cost|balance|tax|vat|discount|profit|margin)|.*(betrag|wert|umsatz)|montant|importe|summe',
  ],
  unit: [
    '(sales |order |product )?(uom|u m|unit of measure(ment)?)( code| name| id)?|(sales? |selling |order |qty |quantity )?unit|unite|unidad|(mengen)?einheit|su|me|vrkme',
    '(?!.*(stock|base|inventory|primary|weight|volume|dim|pric|cost|purchas)).* (uom|unit of measure)',
  ],
  other: [
    '(.* )?(country|currency|city|region|notes?|comments?|channel|store|warehouse|province|(weekday|day|month) name|hour|weekday|day of week|year|month|quarter|holiday|promo|promotion|temperature|method|terms|rep|(sales)?person|cashier|staff|employee)|.+ state|row( no| number| id)?|index|id|unnamed \\d+',
  ],
};

const PATTERNS = Object.entries(NAMES).map(([meaning, names]) => {
  const plain = names.map((name) => name.normalize('NFKD').replace(/\p{M}/gu, ''));
  const spaced = plain.map((name) => name.replace(/(?<=[\w)?*}]) (?![?|)]|\.\*)|(?<=\() /g, ' ?'));
  return { meaning, patterns: spaced.map((name) => new RegExp(`^(?:${name})$`)) };
});

/** How Shopify, Odoo and ERPNext mark the columns of an order's lines, as opposed to those of the order. */
const OF_LINES =
  /^(order|invoice|sales order) ?lines? ?\/|^order_line\/|^line:|\((\w+ )*items?\)$|^items\.|^line ?items?\b|^(lignes|l[ií]neas|righe) d[^/]*\/|^\w+positionen\//i;

export const isOfLines = (header: string): boolean => OF_LINES.test(header);

/** Plain words, without what only says that the column belongs to the lines. */
export function plainHeader(header: string): string {
  const bare = header
    .slice(0, 100)
    .replace('UoM', 'UOM')
    .replace(/\/(?= ?(case|cs|pack|box|carton|ctn)$)/i, ' per ')
    .replace(/^line ?items?[ _](?=name|title)/i, 'item ')
    .replace(OF_LINES, '')
    .replace(/[([](?!.*(refund|base|stock))[^)\]]*[)\]]\s*$/i, '');
  return plainWords(bare).replace(/^line ?item (?!no|id)/, '');
}

/** Lower-case words, without accents or signs. */
export function plainWords(text: string): string {
  return text
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/#|№|n[°º]/g, ' no ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** For each thing that a header may mean, how surely: 0 is the surest. */
export function meaningsOf(header: string): Partial<Record<Meaning, number>> {
  // A table may have thousands of codes for headers.
  const plain = /^[A-Z\d-]*\d{3}[A-Z\d-]*$/.test(header) ? '' : plainHeader(header);
  if (!/\p{L}/u.test(plain)) return {};
  const ranks = PATTERNS.map(({ meaning, patterns }) => [meaning, patterns.findIndex((each) => each.test(plain))]);
  return Object.fromEntries(ranks.filter(([, rank]) => rank !== -1));
}
