import { LimitError, type Problem } from '../../../vocabulary/errors.js';
import { formatNumber } from '../../../wording/numbers.js';
import type { Grid } from '../../model/plant/layout.js';
import type { Scenario } from '../../model/scenario.js';
import { GIB, MAX_SOLVE_SECONDS, MAX_STATES, type memoryLimit } from '../limits.js';

/** What a chain on one grid takes. */
export interface Load {
  grid: Grid;
  states: number;
  bytes: number;
  /** The limit on `bytes`. */
  limit: ReturnType<typeof memoryLimit>;
  /** For one evaluation of a policy. */
  seconds: number;
  /** What can make the stock's side of the grid long. */
  highStock: string;
  /** Where phases multiply the states: the key that adds most, and what to do about it. */
  phases?: Problem;
}

export function fits({ states, bytes, limit }: Load): boolean {
  return states <= MAX_STATES && bytes <= limit.bytes;
}

/** Keeps one solve within the limits. Work is counted, not timed, so a scenario is refused on every machine or on none. */
export class WorkBudget {
  readonly #scenario: Scenario;
  readonly #seconds: number;
  #spent = 0;

  constructor(scenario: Scenario, seconds = MAX_SOLVE_SECONDS) {
    this.#scenario = scenario;
    this.#seconds = seconds;
  }

  get secondsLeft(): number {
    return this.#seconds - this.#spent;
  }

  /** Refuses a grid that does not fit in memory, or that is unlikely to be solved in the time left. */
  admit(load: Load): void {
    if (!fits(load)) {
      const { bytes, megabytes } = load.limit;
      const limit = `${formatNumber(MAX_STATES)} states and ${formatNumber(bytes / GIB, 2)} GiB of memory`;
      const room = megabytes
        ? `, in a function of ${formatNumber(megabytes)} MB (a larger memorySize allows more)`
        : '';
      this.#refuse(load, `is too large to solve: the limit is ${limit}${room}`);
    }
    this.#check(load, 2 * load.seconds);
  }

  /** Counts one evaluation of a policy. */
  spend(load: Load): void {
    this.#spent += load.seconds;
    this.#check(load, 0);
  }

  #check(load: Load, ahead: number): void {
    if (this.#spent + ahead <= this.#seconds) return;
    this.#refuse(load, `is too large to solve in the ${Number(this.#seconds.toPrecision(3))} seconds allowed here`);
  }

  #refuse({ grid, phases, highStock }: Load, fault: string): never {
    const scenario = this.#scenario;
    const key = grid.maxCustomers >= grid.maxStock ? 'maxCustomers' : 'maxStock';
    const fix =
      scenario[key] === undefined
        ? `${key === 'maxStock' ? `The stock gets that high when ${highStock}.` : whyQueueIsLong(scenario)} Change that, or set ${key} to a real cap.`
        : `Lower ${key}, or leave it out so that the solver chooses the grid.`;
    const packs = scenario.shipFromStock ? ' Counting items in packs needs fewer levels too.' : '';
    const [customers, stock] = [grid.maxCustomers, grid.maxStock].map((size) => size.toLocaleString('en'));
    throw new LimitError({
      key: phases?.key ?? key,
      message: `a grid with maxCustomers ${customers} and maxStock ${stock} ${fault}. ${phases ? `${phases.message} ` : ''}${fix}${packs}`,
    });
  }
}

function whyQueueIsLong(scenario: Scenario): string {
  return scenario.backorders
    ? 'The queue gets that long when demand nears what the line can deliver, or waiting costs next to nothing.'
    : 'The queue gets that long when arrivalRate nears or passes serviceRate.';
}
