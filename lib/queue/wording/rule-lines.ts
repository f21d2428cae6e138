// A policy's tables as lines along the stock, which is how sentences and maps read it.
import type { PolicyTables } from '../model/policy.js';

/** What the line does at each stock level: for one number of orders waiting, or by net stock. */
export interface RuleLine {
  /** The level of the first entry. It is negative where items can be owed. */
  from: number;
  /** A running line's rate. */
  rates: number[];
  /** With set-ups: whether a resting line starts. */
  starts?: boolean[];
  /** A resting line starts at this level and at all below it. It is below `from` if there is no such level. */
  startAt: number;
  /** The first level at which a running line stops. */
  stopAt: number;
  /** Whether a resting line starts at every level, a full store aside. */
  alwaysStarts: boolean;
  /** Whether this is one of several lines, each for a number of orders waiting. */
  hasQueue: boolean;
}

export interface RuleLines {
  lines: RuleLine[];
  /** With `shipFromStock` there is one line, on which an item that is owed counts as −1. */
  byNetStock: boolean;
  lowest: number;
  /** The other rates that are used, slowest first. */
  faster: number[];
  /** Whether the one such rate lies inside the line's range, and is not its full rate. */
  isSteady: boolean;
}

/** Without a plant, the shape of the tables tells whether orders are shipped from stock. */
export function ruleLines(policy: PolicyTables, { shipFromStock }: { shipFromStock?: boolean } = {}): RuleLines {
  const count = policy.thresholds.length;
  const [rates, starts] = [policy.rates.slice(0, count), policy.starts?.slice(0, count)];
  const lowest = rates[0][rates[0].length - 1];
  const isRagged = rates.length > 1 ? rates[1].length < rates[0].length : starts !== undefined;
  const byNetStock = shipFromStock ?? isRagged;

  const lineOf = (from: number, running: number[], starting: boolean[] | undefined): RuleLine => {
    const stop = running.indexOf(lowest);
    const rests = starting ? [...starting, false].indexOf(false) : stop;
    return {
      from,
      rates: running,
      starts: starting,
      startAt: from + rests - 1,
      stopAt: from + (stop < 0 ? running.length : stop),
      alwaysStarts: rests >= running.length - 1,
      hasQueue: !byNetStock,
    };
  };
  const lines = byNetStock
    ? [lineOf(1 - rates.length, alongNetStock(rates), starts && alongNetStock(starts))]
    : rates.map((row, customers) => lineOf(0, row, starts?.[customers]));
  const used = new Set(lines.flatMap((line) => [...new Set(line.rates)]));
  used.delete(lowest);
  return { lines, byNetStock, lowest, isSteady: Boolean(policy.steadyRate), faster: [...used].sort((a, b) => a - b) };
}

function alongNetStock<Cell>([inStock, ...owing]: Cell[][]): Cell[] {
  return owing
    .map((row) => row[0])
    .reverse()
    .concat(inStock);
}

/** The runs of equal values, numbered from `from`. */
export function stretchesOf<Value>(
  values: readonly Value[],
  from = 0,
): { first: number; last: number; value: Value }[] {
  const stretches = [];
  for (let first = 0, last = 0; first < values.length; first = ++last) {
    while (last + 1 < values.length && values[last + 1] === values[first]) last++;
    stretches.push({ first: from + first, last: from + last, value: values[first] });
  }
  return stretches;
}
