// What each kind of supply provides. Its members depend on each other: they share a line, or there is only one.
import type { ItemForecast } from '../forecast/types.js';
import type { Levels, Policy } from '../replay/policy.js';
import type { Item } from '../supply/item.js';
import type { Supply } from '../supply/supply.js';
import type { Warning } from '../vocabulary/errors.js';
import type { Metrics } from '../vocabulary/metrics.js';

/** An item that is to be stocked: it is not discontinued, and some demand is expected. */
export interface Member<Kind extends Supply = Supply> {
  item: Item<Kind>;
  forecast: ItemForecast;
  /** Steers the choice as a further cost of each item that finds no stock. It is no part of the rule's `cost`. */
  shortagePrice?: number;
}

/** All that a method needs to make its policy again from a stored plan. */
export interface StoredRule extends Levels {
  /** A few numbers of the method's own. */
  settings?: Record<string, number>;
}

/** A rule for the coming weeks, with what it promises a working day. `meanCustomers` counts the items owed. */
export interface PlannedRule extends StoredRule, Metrics {
  cost: number;
  /** On a line that makes lots: the item's part of a cost that no rules for the line can go below. */
  lowerBound?: number;
  /** What a planner should know of this kind of supply before trusting the rule. */
  notes?: Warning[];
}

export interface Method<Kind extends Supply = Supply> {
  /** The cheapest rules that meet the items' targets. Throws a `StockrateError` where there are none. */
  plan(members: Member<Kind>[]): PlannedRule[];
  /** What given levels would cost, worked out as the planned rules were, so that the two compare. */
  price(members: Member<Kind>[], levels: Levels[], planned: StoredRule[]): PlannedRule[];
  /** What `today` and the back-test run. It knows when each open order is due, so it can beat its own min and max. */
  policy(members: Member<Kind>[], planned: StoredRule[]): Policy;
}

/** With back orders a lower `min` may be cheaper, but no ERP can hold it. With a `max` of 0, this one makes to order. */
export const LOWEST_MIN = -1;
