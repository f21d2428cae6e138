import { LimitError, type Problem } from '../../../vocabulary/errors.js';
import type { Grid } from '../../model/plant/layout.js';
import { isPaperPlant, type Scenario } from '../../model/scenario.js';
import { GIB, MAX_SOLVE_GIB, MAX_SOLVE_SECONDS, MAX_STATES } from '../limits.js';

/** A typical core: seconds per level for each width³ of the kernel's work, and per state for everything else in one evaluation. */
const SECONDS_PER_PRODUCT = 1.1e-10;
const SECONDS_PER_STATE = 5e-8;
/** Room for alignment. */
const SPARE_BYTES = 4096;

function shapeOf({ maxCustomers, maxStock }: Grid): { levels: number; width: number } {
  const width = Math.ceil((Math.min(maxCustomers, maxStock) + 1) / 4) * 4;
  return { levels: Math.max(maxCustomers, maxStock) + 1, width };
}

/** The kernel's memory for a grid: the band of a third of the states, the three colours' tables, and the chain's own. */
function bytesFor(grid: Grid, modes: number): number {
  const { levels, width } = shapeOf(grid);
  const rows = grid.maxCustomers + 1;
  const columns = grid.maxStock + 1;
  const band = ((rows * columns) / 3 + 5) * (2 * width + 7);
  const colours = 8.25 * (levels + 5) * (Math.min(rows, columns) + 2);
  return 8 * (band + colours + 8 * rows * columns + 6 * rows + 6 * columns + 8 * modes) + SPARE_BYTES;
}

/** What a chain on one grid takes. */
export interface Load {
  grid: Grid;
  states: number;
  bytes: number;
  /** The limit on `bytes`. */
  mostGib: number;
  /** For one evaluation of a policy. */
  seconds: number;
  /** Where phases multiply the states: the key that adds most, and what to do about it. */
  phases?: Problem;
}

export interface GridLoad extends Load {
  /** Whether `bytes` includes the sweeps' tables. A grid at the limit of memory does without. */
  sweeps: boolean;
}

export function loadOf(grid: Grid, modes = 2): GridLoad {
  const { levels, width } = shapeOf(grid);
  const seconds = levels * width * (width * width * SECONDS_PER_PRODUCT + SECONDS_PER_STATE);
  const needed = bytesFor(grid, modes);
  const withSweeps = needed + 28 * (grid.maxCustomers + 3) * (grid.maxStock + 4);
  const mostGib = MAX_SOLVE_GIB.paper;
  const sweeps = withSweeps <= mostGib * GIB;
  const states = (grid.maxCustomers + 1) * (grid.maxStock + 1);
  return { grid, states, bytes: sweeps ? withSweeps : needed, mostGib, seconds, sweeps };
}

export function fits({ states, bytes, mostGib }: Load): boolean {
  return states <= MAX_STATES && bytes <= mostGib * GIB;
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

  /** Refuses a grid that does not fit in memory, or that is unlikely to be solved in the time left. */
  admit(load: Load): void {
    if (!fits(load)) {
      const limit = `${MAX_STATES.toLocaleString('en')} states and ${load.mostGib} GiB of memory`;
      this.#refuse(load, `is too large to solve: the limit is ${limit}`);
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

  #refuse({ grid, phases }: Load, fault: string): never {
    const scenario = this.#scenario;
    const key = grid.maxCustomers >= grid.maxStock ? 'maxCustomers' : 'maxStock';
    const fix =
      scenario[key] === undefined
        ? `${causeOf(scenario, key)} Change that, or set ${key} to a real cap.`
        : `Lower ${key}, or leave it out so that the solver chooses the grid.`;
    const packs = scenario.shipFromStock ? ' Counting items in packs needs fewer levels too.' : '';
    const [customers, stock] = [grid.maxCustomers, grid.maxStock].map((size) => size.toLocaleString('en'));
    throw new LimitError({
      key: phases?.key ?? key,
      message: `a grid with maxCustomers ${customers} and maxStock ${stock} ${fault}. ${phases ? `${phases.message} ` : ''}${fix}${packs}`,
    });
  }
}

function causeOf(scenario: Scenario, key: keyof Grid): string {
  if (key === 'maxStock') {
    return isPaperPlant(scenario)
      ? 'The stock gets that high when holdingCost is tiny or the lowest rate nears arrivalRate.'
      : 'The stock gets that high when holdingCost is tiny beside the other costs, orders are large, or a rate nears demand.';
  }
  return scenario.backorders
    ? 'The queue gets that long when demand nears what the line can deliver, or waiting costs next to nothing.'
    : 'The queue gets that long when arrivalRate nears or passes serviceRate.';
}
