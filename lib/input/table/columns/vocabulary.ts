// What planners call the scenario's keys and their items. Spaces, hyphens, case and accents do not count.
import { ITEM_KEYS, type ItemKey } from '../../../vocabulary/item-keys.js';
import { type Dimension, KEYS, type ScenarioKey } from '../../../vocabulary/keys.js';
import { infoOf } from '../../key-cells.js';
import { wordsOf } from '../units/unit.js';

export type ColumnKey = Exclude<ScenarioKey, 'modes'> | ItemKey;
export const COLUMN_KEYS = (Object.keys(KEYS) as ScenarioKey[]).filter((key) => key !== 'modes');
/** A plan's items table may give these too. */
export const ITEM_COLUMN_KEYS = [...(Object.keys(ITEM_KEYS) as ItemKey[]), ...COLUMN_KEYS];

export function dimensionOf(key?: ColumnKey): Dimension {
  return infoOf(key ?? '')?.dimension ?? 'none';
}

/**
 * How a phrase stands for its key, surest first. A `duration` is the time for one item, and so one over a rate. A
 * `loose` word counts only with a unit that fits. A `hint` never counts, and earns a warning.
 */
const SENSES = ['name', 'word', 'duration', 'loose', 'hint'] as const;
type Sense = (typeof SENSES)[number];

interface Meaning {
  key: ColumnKey;
  sense: Sense;
}

const SETUP = 'setup, changeover, change, c/o, startup, switchover, make ready';

type Senses = Partial<Record<Sense, string>>;
type Phrases = Partial<Record<ColumnKey, Senses>>;

const PHRASES: Phrases = {
  arrivalRate: {
    word: `demand, demand rate, total demand, customer demand, forecast demand, demand forecast, unit demand, sum of demand, order rate,
      arrivals, order arrivals, order arrival rate, customer arrivals, sales rate, usage rate, consumption rate,
      bedarf, nachfrage, demande, demanda`,
    duration: `time between orders, time between arrivals, interarrival time, interarrival`,
    loose: `orders, customer orders, order frequency, number of orders, no of orders, customers, sales, unit sales, units sold, qty sold,
      quantity sold, sales qty, sales quantity, sales volume, sales forecast, sold, usage, consumption, forecast,
      offtake, requirement, requirements, volume, absatz, verbrauch`,
    hint: 'takt, takt time, eau, adu, days between orders, order interval',
  },
  serviceRate: {
    word: 'service capacity, picking rate, pick rate, packing rate',
    duration:
      'service time, time to serve, handling time, picking time, pick time, packing time, order processing time, order handling time',
  },
  minRate: {
    word: `minimum rate, min production rate, minimum production rate, min output, minimum output, idle rate,
      min capacity, minimum capacity`,
  },
  maxRate: {
    word: `capacity, max capacity, maximum capacity, production capacity, line capacity, machine capacity, rated capacity,
      maximum rate, production rate, prod rate, max production, max production rate, maximum production rate, max output,
      maximum output, output rate, line rate, line speed, machine rate, machine speed, build rate, full rate,
      kapazität, capacité, capacidad, cadence`,
    duration: `cycle time, machine cycle time, std cycle time, standard cycle time, production time, processing time,
      process time, machine time, run time, unit time, time per unit, time per piece, time per item, time per part,
      time to make, time to make one,
      zykluszeit, temps de cycle, tiempo de ciclo`,
    loose: 'output, production, throughput, speed, run rate, cycle, ct, c/t',
    hint: 'units per hour, pcs per hour, pieces per hour, parts per hour, pcs/hr, units/hr, uph, pph',
  },
  holdingCost: {
    word: `carrying cost, carry cost, cost of carry, inventory carrying cost, inventory holding cost,
      stock holding cost, unit holding cost, unit carrying cost, storage cost, hold cost, carrying charge, holding rate,
      carrying rate, holding cost rate, carrying cost rate, inventory carrying rate, lagerkosten, lagerhaltungskosten,
      lagerkostensatz,
      coût de stockage, coût de possession`,
    loose: 'holding, carrying, inventory cost',
  },
  waitingCost: { word: 'wait cost, cost of waiting, delay cost', hint: 'backorder cost, backlog cost' },
  lostSaleCost: {
    word: 'lost sales cost, lost order cost, cost of lost sale, cost of a lost sale, cost per lost sale, lost sale penalty',
    loose:
      'stockout cost, shortage cost, stockout penalty, shortage penalty, out of stock cost, lost margin, lost profit',
    hint: 'penalty',
  },
  unitCost: {
    word: `cost per unit, cost per item, cost per piece, cost/unit, cost/item, cost/pc, cost each, item cost, piece cost,
      part cost, product cost, standard cost, std cost, standard unit cost, cost price, production cost, unit production cost,
      manufacturing cost, variable cost, stückkosten, herstellkosten, coût unitaire, costo unitario`,
    hint: 'cogs, purchase price, unit value',
  },
  maxStock: {
    word: 'storage capacity, storage limit, warehouse capacity, shelf capacity, bin capacity, stock limit',
  },
  maxCustomers: { word: 'max queue, max queue length, queue limit' },
  shipFromStock: { word: 'ships from stock, shipped from stock, from stock, ex stock', hint: 'make to stock, mts' },
  backorders: {
    word: 'backorder, backorders allowed, backorder allowed, allow backorders, allow backorder, backordering, backlog allowed',
  },
  orderSizes: { word: 'order size mix, order mix, order size distribution, order profile', loose: 'order size' },
  setupCost: {
    word: `${crossed(SETUP, 'cost')}, cost per setup, cost per changeover, cost/setup, rüstkosten`,
    hint: 'ordering cost, order cost, cost per order',
  },
  setupTime: {
    word: `${crossed(SETUP, 'time, duration')}, time per setup, time per changeover, rüstzeit`,
    loose: SETUP,
  },
  arrivalCv: { hint: 'demand cv' },
  productionCv: { word: 'cycle time cv' },
  setupCv: { word: 'setup time cv, changeover cv, changeover time cv' },
  minFillRate: {
    word: `target fill rate, minimum fill rate, required fill rate, fill rate goal, fill target, target fill, service level,
      target service level, service level target, min service level, required service level, service target, servicegrad`,
    hint: 'fill rate',
  },
};

/** Each of the first phrases followed by each of the second. */
function crossed(firsts: string, seconds: string): string {
  return String(firsts.split(',').map((first) => seconds.split(',').map((second) => `${first} ${second}`)));
}

const NAMED = ', name, code, id, no, nr, number, #';
const LEAD_TIME = `${crossed(', supplier, vendor, delivery, purchase, purchasing, procurement, replenishment, order, total, vendors/, vendors/delivery', 'lead time, lt')}, l/t`;
const SPREAD = 'sd, std, std dev, stdev, standard deviation, deviation, sigma';

/** What buyers, Odoo, ERPNext and SAP call the keys of an item. In an items table these come first. */
const ITEM_PHRASES: Phrases = {
  location: {
    word: `${crossed('store, warehouse, site, branch, shop, depot, outlet', NAMED)}, whse, dc, filiale, lager, magasin, almacén`,
    loose: `${crossed('location, plant', NAMED)}, stock location, default warehouse, werk, standort`,
  },
  group: {
    word: `${crossed(', product, item', 'group, family, category')}, material group, categ id, warengruppe, famille, familia`,
    loose: 'product line, department',
  },
  supplier: {
    word: `${crossed('supplier, vendor', NAMED)}, ${crossed('default, preferred, primary, main, vendors/', 'supplier, vendor')},
      vendors, seller ids/partner id, lieferant, fournisseur, proveedor`,
    loose: 'partner id',
  },
  line: {
    word: `${crossed('work centre, work center, workstation, machine, production line', NAMED)}, line name, arbeitsplatz, maschine`,
    loose: 'resource',
  },
  leadTime: {
    word: `${LEAD_TIME}, delivery time, deliv time, seller ids/delay, plifz, lieferzeit, planlieferzeit, wiederbeschaffungszeit,
      délai de livraison, plazo de entrega`,
    loose: 'delay, lead, delivery',
  },
  leadTimeSd: { word: `${crossed(LEAD_TIME, SPREAD)}, ${crossed(SPREAD, 'lead time, of lead time, lt')}` },
  reviewEvery: {
    word: `${crossed('review, order, ordering, reorder', 'period, interval, cycle, every')}`,
    loose: 'review',
  },
  minOrder: {
    word: `moq, ${crossed('min, minimum, minimal', 'order, order qty, order quantity, order size, lot, lot size, batch, batch size, purchase qty')},
      supplier moq, vendors/quantity, seller ids/min qty, mindestbestellmenge`,
  },
  multiple: {
    word: `order multiples, order qty multiple, order quantity multiple, qty multiple, multiple quantity, multiple qty, lot multiple,
      order increment, rounding value`,
    loose:
      'pack size, case pack, pack qty, pack quantity, case size, case qty, carton qty, spq, verpackungseinheit, vpe',
  },
  forecast: { loose: 'forecast demand, demand forecast, sales forecast, forecast sales, forecast usage' },
  discontinued: {
    word: 'obsolete, is obsolete, is discontinued, disabled, archived, inactive, phased out, delisted, end of life, eol',
    loose: 'active, is active, status, item status, product status, lifecycle, lifecycle status',
  },
  setupCost: {
    word: `${crossed('order, ordering, reorder, fixed order', 'cost')}, cost per order, cost/order, bestellkosten`,
  },
  lostSaleCost: {
    loose: 'penalty, penalty cost, margin, unit margin, gross margin, contribution margin, profit margin, unit profit',
  },
  unitCost: { loose: 'purchase price, purchase cost, buying price, valuation rate' },
};

export function joined(text: string): string {
  return wordsOf(text).join('');
}

/** Of two keys that claim a phrase, the first has it. */
function meaningsOf(keys: ColumnKey[], ...lists: Phrases[]): Map<string, Meaning> {
  const names: Phrases = Object.fromEntries(keys.map((key) => [key, { name: `${key},${infoOf(key)?.label}` }]));
  const meanings = new Map<string, Meaning>();
  for (const [key, senses] of [names, ...lists].flatMap(Object.entries).reverse() as [ColumnKey, Senses][]) {
    for (const sense of SENSES)
      for (const phrase of senses[sense]?.split(',') ?? []) meanings.set(joined(phrase), { key, sense });
  }
  return meanings;
}

/** Each is made when first needed, since most commands read no table. */
const known: { scenario?: Map<string, Meaning>; item?: Map<string, Meaning> } = {};
const LONGEST_PHRASE = 8;

/** The longest known phrase with which the words begin, and how many of them it takes. */
export function phraseAtStart(words: readonly string[], isItems = false): (Meaning & { length: number }) | undefined {
  if (isItems) known.item ??= meaningsOf(ITEM_COLUMN_KEYS, ITEM_PHRASES, PHRASES);
  else known.scenario ??= meaningsOf(COLUMN_KEYS, PHRASES);
  const meanings = known[isItems ? 'item' : 'scenario'] as Map<string, Meaning>;
  for (let length = Math.min(words.length, LONGEST_PHRASE); length > 0; length--) {
    const phrase = words.slice(0, length).join('');
    const meaning = meanings.get(phrase) ?? meanings.get(phrase.replace(/costs$/, 'cost'));
    if (meaning) return { ...meaning, length };
  }
  return undefined;
}

const THINGS = ['sku', 'item', 'part', 'material', 'article', 'product', 'stock', 'catalog', 'catalogue', 'artikel'];
const CODES = ['no', 'nr', 'num', 'number', 'nummer', '#', 'code', 'id', 'ref'];

/** Headers that name the items whatever their cells hold, in order of preference. */
export const SURE_LABELS = ['label', 'sku', 'item', 'name'];
/** Headers that name the items where no sure one does, in order of preference. */
export const OTHER_LABELS = [
  ...THINGS.flatMap((thing) => CODES.map((code) => thing + code)),
  ...`p/n pn matnr artnr internalreference defaultcode part article artikel product material producttemplate producttmplid
    skuname itemname productname partname skus items products produit producto articulo style rowlabels`.split(/\s+/),
];
/** Headers that name the items only in the first column. */
export const LEADING_LABELS = ['code', 'id', 'reference', 'ref', 'model', 'no', 'nr', 'codigo'];
const LABELS = new Set([...SURE_LABELS, ...OTHER_LABELS, ...LEADING_LABELS]);

export function isLabelHeader(text: string): boolean {
  return LABELS.has(joined(text));
}

/** Whether a header is that of the words for an item. A supplier's or a planner's name does not describe the item. */
export function isDescribing(header: string): boolean {
  const describes = /descr|^desc\b|name|title|bezeichnung|beschreibung|libell|désignation|omschrijving/i;
  return describes.test(header) && !/supplier|vendor|customer|planner|buyer|plant|site/i.test(header);
}
