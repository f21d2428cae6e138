// How much an artificial edge bends the answer on any plant, by the method of paper/grid/edges.ts: what the moves that
// an edge blocks would have cost is taken as an extra cost rate, and solved for with the factors at hand.
import { positionOf } from '../../../model/plant/layout.js';
import { cellOf, type Policy, rowLength } from '../../../model/policy.js';
import { drawRate } from '../../../model/stability.js';
import type { Edge, Side } from '../../grid/growth.js';
import { JUMP, type Plant } from '../chain/plant.js';
import type { PlantChain } from '../chain/plant-chain.js';
import { policyOf } from '../chain/rules.js';
import { queueGap, stockGap } from './tails.js';

/** First-order changes are taken at up to this many times their estimated size. */
const SAFETY = 3;
/** A choice that the rounding of the values can flip is a tie. They grow with the square of the stock, so this is tight. */
const TIE = 8 * Number.EPSILON;
/** So is one that would lose this share of the tolerance, even if the chain did nothing else. */
const HARMLESS = 0.01;
/** Work just below the stock's edge is taken as an artefact of that edge if the line rests for this many levels below it. */
const LEAST_PAUSE = 3;

/** The rates at which the policy makes up a long queue, and makes a high stock. */
export interface FarRates {
  backlog: number;
  full: number;
}

export function artificialSides({ scenario, layout }: Plant): Side[] {
  return (['maxCustomers', 'maxStock'] as const).filter(
    (side) => scenario[side] === undefined && layout.grid[side] > 0,
  );
}

/** The edges of a chain that has been evaluated and distributed. Only an optimum with the phases in view has choices to bend. */
export function examinePlantEdges(chain: PlantChain, timeAt: Float64Array, far: FarRates, optimal: boolean): Edge[] {
  const { plant, shares } = chain;
  const sides = artificialSides(plant);
  const tops = optimal && sides.length > 0 ? topsOf(chain) : undefined;
  return sides.map((side) => {
    const gap = gapBeyond(plant, side, far, timeAt, plant.discount);
    const terms = new Float64Array(shares.length);
    let clearRows = plant.layout.grid.maxCustomers;
    if (side === 'maxCustomers') blockedOrders(chain, gap, terms);
    else {
      blockedItems(chain, gap, terms);
      clearRows = firstRowAtEdge(plant, tops);
    }
    let costError = 0;
    let isBlocked = false;
    for (let state = 0; state < terms.length; state++) {
      costError += shares[state] * terms[state];
      isBlocked ||= terms[state] > 0;
    }
    if (tops && isBlocked && clearRows > 0) clearRows = rowsUnmoved(chain, terms, clearRows, tops);
    return { side, gap, costError: (SAFETY * costError) / (plant.discount || 1), clearRows };
  });
}

/** The share of time at each level of one side. */
export function marginalOf({ cells, layout }: Plant, side: Side, timeAt: Float64Array): Float64Array {
  const marginal = new Float64Array(layout.grid[side] + 1);
  const levels = side === 'maxStock' ? cells.stock : cells.customers;
  for (let at = 0; at < cells.count; at++) marginal[levels[at]] += timeAt[at];
  return marginal;
}

/** 1 − z for the tail that an edge cuts: the flatter of what the rates suggest and what the grid shows, clear of the edge. */
export function gapBeyond(plant: Plant, side: Side, far: FarRates, timeAt: Float64Array, discount: number): number {
  const { scenario } = plant;
  const expected =
    side === 'maxStock' ? stockGap(scenario, far.full, discount) : queueGap(scenario, far.backlog, discount);
  if (expected === 1) return 1;
  const marginal = marginalOf(plant, side, timeAt);
  const block = Math.max(1, marginal.length >> 3);
  const massOf = (back: number): number =>
    marginal
      .subarray(Math.max(0, marginal.length - (back + 1) * block), marginal.length - back * block)
      .reduce((sum, part) => sum + part, 0);
  const shown = -Math.expm1(Math.log(massOf(1) / massOf(2)) / block);
  return Number.isNaN(shown) ? expected : Math.min(expected, Math.max(shown, 1 / marginal.length));
}

function blockedOrders({ plant, values, actions }: PlantChain, gap: number, terms: Float64Array): void {
  const { scenario, cells, layout, perCell, orderRates, edgeCharge } = plant;
  const waiting = scenario.waitingCost + (scenario.backorders ? scenario.stockoutWaitCost : 0);
  const growth = waiting / (drawRate(scenario) * gap + plant.discount);
  const edge = layout.grid.maxCustomers;
  for (let at = 0; at < cells.count; at++) {
    if (cells.overflow[at] === 0) continue;
    const stock = scenario.shipFromStock ? 0 : cells.stock[at];
    const [last, before] = [edge, edge - 1].map((customers) => positionOf(layout, customers, stock) * perCell);
    for (let offset = 0; offset < perCell; offset++) {
      const state = at * perCell + offset;
      if (actions[state] === JUMP) continue;
      const step = values[last + offset] - values[before + offset];
      const rate = orderRates[offset % layout.phases] * cells.overflow[at];
      terms[state] = rate * ((Math.abs(step - edgeCharge) + growth) / gap);
    }
  }
}

/** An item that fills the store stands for the items that would have followed it. */
function blockedItems(chain: PlantChain, gap: number, terms: Float64Array): void {
  const { plant, values, actions } = chain;
  const { scenario, cells, layout, perCell, speeds, itemRates } = plant;
  const top = layout.grid.maxStock;
  const overstock = top > scenario.overstockLevel ? 0 : scenario.overstockCost;
  const growth = scenario.holdingCost / (drawRate(scenario) * gap + plant.discount) + overstock;
  for (let at = 0; at < cells.count; at++) {
    if (cells.stock[at] !== top - 1) continue;
    for (let state = at * perCell; state < (at + 1) * perCell; state++) {
      const action = actions[state];
      const rate = action === JUMP ? 0 : speeds[action] * itemRates[state % layout.phases];
      if (rate === 0) continue;
      const step = Math.abs(cells.itemCosts[at] + values[chain.afterItem(state)] - values[state]) + growth;
      const further = action > 0 ? Math.max(1 / gap, top / 4) : 1 / gap;
      const running = Math.abs(plant.runningCosts[action] - plant.runningCosts[0]);
      terms[state] = rate * (step * further + (action > 0 ? plant.setupCost : 0)) + running;
    }
  }
}

/**
 * For each row, the stock from which the line does nothing in any phase. An item looks cheaper near the edge however
 * large the grid, so work there, after a pause, is not counted. Nor are starts that cost nothing, nor work on the early
 * phases of an item, which a line that saw them would do in advance at any stock.
 */
export function topsOf({ plant, actions }: PlantChain): Int32Array {
  const { layout, speeds, scenario } = plant;
  const { maxCustomers, maxStock } = layout.grid;
  const works = new Uint8Array(plant.cells.count);
  const first = (scenario.productionCv ?? 1) > 1 ? 0 : layout.production.steps.length - 1;
  const lastPhases = plant.phases.flatMap(({ production }, phase) => (production >= first ? phase : []));
  for (const group of plant.groups) {
    for (const phase of lastPhases) {
      const action = actions[group + phase];
      const isWork = plant.isResting(group)
        ? action === JUMP && plant.setupCost > 0
        : action !== JUMP && speeds[action] > speeds[0];
      if (isWork) works[plant.positionOf(group)] = 1;
    }
  }
  const tops = new Int32Array(maxCustomers + 1).fill(1);
  for (let customers = 0; customers <= (scenario.shipFromStock ? 0 : maxCustomers); customers++) {
    const endOfRun = (from: number, mark: number): number => {
      let stock = from;
      while (stock > 0 && works[positionOf(layout, customers, stock - 1)] === mark) stock--;
      return stock;
    };
    const lastRest = endOfRun(maxStock, 0);
    const band = endOfRun(lastRest, 1);
    const pause = endOfRun(band, 0);
    const isInvited =
      scenario.maxStock === undefined && lastRest === maxStock && band > maxStock / 2 && band - pause >= LEAST_PAUSE;
    tops[customers] = isInvited ? pause : lastRest;
  }
  return tops;
}

export function firstRowAtEdge({ layout, scenario }: Plant, tops: Int32Array | undefined): number {
  const { maxCustomers, maxStock } = layout.grid;
  const row =
    tops?.findIndex((top, customers) => top >= maxStock && (customers === 0 || !scenario.shipFromStock)) ?? -1;
  return row < 0 ? maxCustomers + 1 : row;
}

/** The first rows of the chain's policy, without the work that the stock's edge has invited. */
export function straightenedRows(chain: PlantChain, rows: number): Policy {
  const policy = policyOf(chain, rows);
  if (chain.plant.scenario.maxStock !== undefined) return policy;
  const tops = topsOf(chain);
  for (let customers = 0; customers < rows; customers++) {
    const first = cellOf(policy, customers, 0);
    const end = first + rowLength(policy, customers);
    policy.choice.fill(0, first + tops[customers], end);
    if (chain.plant.setupCost > 0) policy.starts?.fill(0, first + tops[customers], end);
  }
  return policy;
}

/** The leading rows, of the first `rows`, whose choices stand when what `terms` do to u is added to it or taken off it. */
function rowsUnmoved(chain: PlantChain, terms: Float64Array, rows: number, tops: Int32Array): number {
  const { plant, values, actions, constant, spare: pushed } = chain;
  const { cells } = plant;
  const shift = chain.solveFor(terms);
  const harmless = HARMLESS * plant.scenario.tolerance * Math.abs(constant);
  let clear = rows;
  for (const push of [SAFETY, -SAFETY]) {
    for (let state = 0; state < terms.length; state++) pushed[state] = values[state] + push * terms[state];
    for (const group of plant.groups) {
      const at = plant.positionOf(group);
      const customers = cells.customers[at];
      if (customers >= clear || cells.stock[at] > tops[customers]) continue;
      for (let state = group; state < group + plant.layout.phases; state++) {
        const margin = harmless + TIE * plant.totalRate * Math.abs(values[state]);
        if (chain.betterAction(state, margin, constant + push * shift, pushed) === actions[state]) continue;
        // An action that is beaten without the push too was kept as a tie, and a larger grid would not change that.
        if (chain.betterAction(state, margin) === actions[state]) clear = customers;
      }
    }
  }
  return clear;
}
