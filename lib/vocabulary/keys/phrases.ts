// What planners and their systems call the keys. Spaces, hyphens, case and accents do not count.
import type { ItemKey } from '../item-keys.js';
import type { ScenarioKey } from '../keys.js';

/** A key that a table's column can give. */
export type ColumnKey = Exclude<ScenarioKey, 'modes'> | ItemKey;

/**
 * How a phrase stands for its key, surest first. A `duration` is the time for one item, and so one over a rate. A
 * `loose` word counts only with a unit that fits. A `hint` never counts, and earns a warning.
 */
export type Sense = 'name' | 'word' | 'duration' | 'loose' | 'hint';
export type Phrases = Partial<Record<Sense, Partial<Record<ColumnKey, string>>>>;

const SETUP = 'setup, changeover, change, c/o, startup, switchover, make ready';
export const PHRASES: Phrases = {
  word: {
    arrivalRate: `demand, demand rate, total demand, customer demand, forecast demand, demand forecast, unit demand,
      sum of demand, order rate, arrivals, order arrivals, order arrival rate, customer arrivals, sales rate,
      usage rate, consumption rate, bedarf, nachfrage, demande, demanda`,
    serviceRate: 'service capacity, picking rate, pick rate, packing rate',
    minRate: `minimum rate, min production rate, minimum production rate, min output, minimum output, idle rate,
      min capacity, minimum capacity`,
    maxRate: `capacity, max capacity, maximum capacity, production capacity, line capacity, machine capacity,
      rated capacity, maximum rate, production rate, prod rate, max production, max production rate,
      maximum production rate, max output, maximum output, output rate, line rate, line speed, machine rate,
      machine speed, build rate, full rate, kapazität, capacité, capacidad, cadence`,
    holdingCost: `carrying cost, carry cost, cost of carry, inventory carrying cost, inventory holding cost,
      stock holding cost, unit holding cost, unit carrying cost, storage cost, hold cost, carrying charge,
      holding rate, carrying rate, holding cost rate, carrying cost rate, inventory carrying rate, lagerkosten,
      lagerhaltungskosten, lagerkostensatz, coût de stockage, coût de possession`,
    waitingCost: 'wait cost, cost of waiting, delay cost',
    lostSaleCost:
      'lost sales cost, lost order cost, cost of lost sale, cost of a lost sale, cost per lost sale, lost sale penalty',
    unitCost: `cost per unit, cost per item, cost per piece, cost/unit, cost/item, cost/pc, cost each, item cost,
      piece cost, part cost, product cost, standard cost, std cost, standard unit cost, cost price, production cost,
      unit production cost, manufacturing cost, variable cost, stückkosten, herstellkosten, coût unitaire,
      costo unitario`,
    maxStock: 'storage capacity, storage limit, warehouse capacity, shelf capacity, bin capacity, stock limit',
    maxCustomers: 'max queue, max queue length, queue limit',
    shipFromStock: 'ships from stock, shipped from stock, from stock, ex stock',
    backorders:
      'backorder, backorders allowed, backorder allowed, allow backorders, allow backorder, backordering, backlog allowed',
    orderSizes: 'order size mix, order mix, order size distribution, order profile',
    setupCost: `${crossed(SETUP, 'cost')}, cost per setup, cost per changeover, cost/setup, rüstkosten`,
    setupTime: `${crossed(SETUP, 'time, duration')}, time per setup, time per changeover, rüstzeit`,
    productionCv: 'cycle time cv',
    setupCv: 'setup time cv, changeover cv, changeover time cv',
    minFillRate: `target fill rate, minimum fill rate, required fill rate, fill rate goal, fill target, target fill,
      service level, target service level, service level target, min service level, required service level,
      service target, servicegrad`,
  },
  duration: {
    arrivalRate: `time between orders, time between arrivals, interarrival time, interarrival`,
    serviceRate:
      'service time, time to serve, handling time, picking time, pick time, packing time, order processing time, order handling time',
    maxRate: `cycle time, machine cycle time, std cycle time, standard cycle time, production time, processing time,
      process time, machine time, run time, unit time, time per unit, time per piece, time per item, time per part,
      time to make, time to make one, zykluszeit, temps de cycle, tiempo de ciclo`,
  },
  loose: {
    arrivalRate: `orders, customer orders, order frequency, number of orders, no of orders, customers, sales,
      unit sales, units sold, qty sold, quantity sold, sales qty, sales quantity, sales volume, sales forecast, sold,
      usage, consumption, forecast, offtake, requirement, requirements, volume, absatz, verbrauch`,
    maxRate: 'output, production, throughput, speed, run rate, cycle, ct, c/t',
    holdingCost: 'holding, carrying, inventory cost',
    lostSaleCost:
      'stockout cost, shortage cost, stockout penalty, shortage penalty, out of stock cost, lost margin, lost profit',
    orderSizes: 'order size',
    setupTime: SETUP,
  },
  hint: {
    arrivalRate: 'takt, takt time, eau, adu, days between orders, order interval',
    maxRate: 'units per hour, pcs per hour, pieces per hour, parts per hour, pcs/hr, units/hr, uph, pph',
    waitingCost: 'backorder cost, backlog cost',
    lostSaleCost: 'penalty',
    unitCost: 'cogs, purchase price, unit value',
    shipFromStock: 'make to stock, mts',
    setupCost: 'ordering cost, order cost, cost per order',
    arrivalCv: 'demand cv',
    minFillRate: 'fill rate',
  },
};

/** Each of the first phrases followed by each of the second. */
function crossed(firsts: string, seconds: string): string {
  return String(firsts.split(',').map((first) => seconds.split(',').map((second) => `${first} ${second}`)));
}

const NAMED = ', name, code, id, no, nr, number, #';
const LEAD_TIME = `${crossed(', supplier, vendor, delivery, purchase, purchasing, procurement, replenishment, order, total, processing, vendors/, vendors/delivery', 'lead time, lt')}, l/t`;
const WHICH_COST = ', last, current, default, std, standard, net';
const SPREAD = 'sd, std, std dev, stdev, standard deviation, deviation, sigma';

/** What buyers, Odoo, ERPNext and SAP call the keys of an item. In an items table these come first. */
export const ITEM_PHRASES: Phrases = {
  word: {
    location: `${crossed('store, warehouse, site, branch, shop, depot, outlet', NAMED)}, whse, dc, filiale, lager, magasin, almacén`,
    group: `${crossed(', product, item', 'group, family, category')}, material group, categ id, warengruppe, famille, familia`,
    supplier: `${crossed('supplier, vendor', NAMED)}, ${crossed('default, preferred, primary, main, vendors/', 'supplier, vendor')},
      vendors, seller ids/partner id, lieferant, fournisseur, proveedor`,
    line: `${crossed('work centre, work center, workstation, machine, production line', NAMED)}, line name, arbeitsplatz, maschine`,
    leadTime: `${LEAD_TIME}, lead time calculation, reorder time, delivery time, deliv time, seller ids/delay, plifz, lieferzeit, planlieferzeit, wiederbeschaffungszeit,
      délai de livraison, plazo de entrega`,
    leadTimeSd: `${crossed(LEAD_TIME, SPREAD)}, ${crossed(SPREAD, 'lead time, of lead time, lt')}`,
    reviewEvery: `${crossed('review, order, ordering, reorder', 'period, interval, cycle, every, frequency')}`,
    minOrder: `moq, ${crossed('min, minimum, minimal', 'order, ord qty, order qty, order quantity, order size, lot, lot size, batch, batch size, purchase qty')},
      supplier moq, vendors/quantity, seller ids/min qty, mindestbestellmenge, mindestlosgröße, bstmi`,
    multiple: `order multiples, order qty multiple, order quantity multiple, qty multiple, multiple quantity,
      multiple qty, lot multiple, reorder multiple, order increment, rounding value, ord mult, order mult, fixed lot multiplier, mfg lot multiple, bstrf`,
    discontinued:
      'obsolete, is obsolete, is discontinued, disabled, archived, inactive, phased out, delisted, end of life, eol',
    setupCost: `${crossed('order, ordering, reorder, fixed order', 'cost')}, cost per order, cost/order, bestellkosten`,
  },
  loose: {
    location: `${crossed('location, plant', NAMED)}, stock location, default warehouse, werk, standort`,
    group: 'product line, department',
    supplier: 'partner id',
    line: 'resource',
    leadTime: 'delay, lead, delivery',
    reviewEvery: 'review',
    multiple:
      'pack size, case pack, pack qty, pack quantity, case size, case qty, box qty, carton qty, spq, verpackungseinheit, vpe',
    forecast: 'forecast demand, demand forecast, sales forecast, forecast sales, forecast usage',
    discontinued: 'active, is active, status, item status, product status, lifecycle, lifecycle status',
    lostSaleCost:
      'penalty, penalty cost, margin, unit margin, gross margin, contribution margin, profit margin, unit profit',
    unitCost: `${crossed(WHICH_COST, crossed('purchase, purchases, buying, buy, supply, landed', 'price, unit price, cost, rate'))},
      ${crossed(WHICH_COST, 'cost, unit cost, cost price, material cost, cost ex vat, cost excl vat')}, standard price, moving price,
      valuation rate, cost of goods, stprs, verpr, standardpreis, einkaufspreis, ek preis`,
  },
};

/** Whether a header is that of the words for an item. A supplier's or a planner's name does not describe the item. */
export function isDescribing(header: string): boolean {
  const describes = /descr|^desc\b|name|title|bezeichnung|beschreibung|libell|désignation|omschrijving/i;
  return describes.test(header) && !/supplier|vendor|customer|planner|buyer|plant|site/i.test(header);
}
