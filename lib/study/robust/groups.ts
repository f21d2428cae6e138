// Scenarios by the value of one input.

import { groupBy } from '../../math/group-by.js';
import { sumOf } from '../../math/sums.js';
import { sizeOfGrid } from '../designs/steps.js';
import type { Member } from './types.js';

export interface Explained {
  share: number;
  /** The share's standard error, if the groups made no difference. */
  error: number;
}

/** Whether the scenarios are every combination of their inputs' values, or nearly: some may have failed. */
export function isGrid(members: Member[]): boolean {
  const sizes = Object.keys(members[0].inputs).map((key) => new Set(members.map(({ inputs }) => inputs[key])).size);
  return sizeOfGrid(sizes) <= 2 * members.length;
}

/** By value, or in bands of about equal size that keep equal values together. An empty cell, as of a cap, is the greatest. */
export function groupsOf(key: string, members: Member[], bands?: number): Member[][] {
  const placeOf = new Map<unknown, unknown>();
  if (bands) {
    const rising = members.map(({ inputs }) => (inputs[key] ?? Number.MAX_VALUE) as number).sort((a, b) => a - b);
    for (const [at, value] of rising.entries()) {
      if (!placeOf.has(value)) placeOf.set(value, Math.floor((at * bands) / rising.length));
    }
  }
  const groups = groupBy(members, ({ inputs }) => (bands ? placeOf.get(inputs[key] ?? Number.MAX_VALUE) : inputs[key]));
  return [...groups.values()];
}

/** The share of a figure's variance that lies between the groups. For a random sample, less what chance would put there. */
export function shareExplained(groups: Member[][], figureOf: (member: Member) => number, isRandom: boolean): Explained {
  const figures = groups.map((group) => group.map(figureOf));
  const all = figures.flat();
  const mean = sumOf(all) / all.length;
  const total = sumOf(all.map((figure) => (figure - mean) ** 2));
  if (total <= 1e-18 * all.length * mean ** 2) return { share: 0, error: 0 };
  const between = sumOf(figures.map((group) => group.length * (sumOf(group) / group.length - mean) ** 2));
  const freedom = groups.length - 1;
  const noise = isRandom ? (total - between) / Math.max(1, all.length - groups.length) : 0;
  return {
    share: Math.max(0, (between - freedom * noise) / total),
    error: (noise * Math.sqrt(2 * freedom)) / total,
  };
}
