import type { Warning } from '../../vocabulary/errors.js';
import type { InputValue } from '../study.js';

/** What a box asks of one input. Both ends belong to it, and an open side has none. An empty cell meets no limit. */
export interface Limit {
  from?: number;
  to?: number;
  /** In place of `from` and `to`, for an input that holds text: the values that are allowed. */
  values?: string[];
  /** The quasi-p value: the chance of so dense a box, if its rows were drawn from the box without this limit. */
  p: number;
  /** Where both sides are closed: the same for each side alone. */
  pFrom?: number;
  pTo?: number;
}

export interface WordedLimit extends Limit {
  /** Such as "above 3.3". */
  words: string;
}

export interface Box {
  limits: Record<string, Limit>;
  /** The share of all marked scenarios that lie in the box. */
  coverage: number;
  /** The share of the box's scenarios that are marked. */
  density: number;
  /** The share of all scenarios that lie in the box. */
  mass: number;
  scenarios: number;
  marked: number;
}

/** A box of the path, without the limits that chance explains, and widened as far as its density allows. */
export interface ChosenBox extends Box {
  /** Its place in the path. */
  step: number;
  limits: Record<string, WordedLimit>;
  dropped: Record<string, WordedLimit>;
  /** Its limits as conditions for `results`. */
  where: string[];
}

/** Some scenarios to draw, by column. */
export interface Points {
  inputs: Record<string, InputValue[]>;
  marked: boolean[];
  inside: boolean[];
}

export interface Discovery {
  /** The scenarios that could be judged, and how many of them are marked. */
  scenarios: number;
  marked: number;
  /** The inputs that were searched. */
  inputs: string[];
  /** Null where none is marked, all are, or no region is better than chance. `path` is then empty. */
  box: ChosenBox | null;
  /** The box after each peel, from the whole space on. */
  path: Box[];
  /** The answer in words. */
  finding: string;
  points: Points | null;
  warnings: Warning[];
}

export interface DiscoverOptions {
  /** The share of the box that one step peels off. Default 0.05. */
  peel?: number;
  /** Take this box of the path, and not the best. */
  box?: number;
}
