import { LimitError } from '../../model/errors.js';
import type { Scenario } from '../../model/scenario.js';
import { MAX_SOLVE_BYTES, MAX_SOLVE_SECONDS, MAX_STATES } from '../limits.js';
import type { Grid } from '../result.js';

/** A typical core: seconds per level for each width³ of the kernel's work, and per state for everything else in one evaluation. */
const SECONDS_PER_PRODUCT = 1.1e-10;
const SECONDS_PER_STATE = 5e-8;
/** Room for the table of modes, and for alignment. */
const SPARE_BYTES = 8192;

function shapeOf({ maxCustomers, maxStock }: Grid): { levels: number; width: number } {
  const width = Math.ceil((Math.min(maxCustomers, maxStock) + 1) / 4) * 4;
  return { levels: Math.max(maxCustomers, maxStock) + 1, width };
}

/** The kernel's memory for a grid: an inverse for every other level and five rows for each, the chain's tables, and the sweeps' own. */
export function bytesFor(grid: Grid): number {
  const { levels, width } = shapeOf(grid);
  const [rows, columns] = [grid.maxCustomers + 1, grid.maxStock + 1];
  const factors = (levels / 2 + 2) * (width * width + 4) + (5 * levels + 6) * width;
  return 8 * (factors + (6 * rows + 1) * columns + (2 * rows + 26) * (columns + 1)) + SPARE_BYTES;
}

export function evaluationSeconds(grid: Grid): number {
  const { levels, width } = shapeOf(grid);
  return levels * width * (width * width * SECONDS_PER_PRODUCT + SECONDS_PER_STATE);
}

export function fits(grid: Grid): boolean {
  return (grid.maxCustomers + 1) * (grid.maxStock + 1) <= MAX_STATES && bytesFor(grid) <= MAX_SOLVE_BYTES;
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
  admit(grid: Grid): void {
    if (!fits(grid)) {
      const limit = `${MAX_STATES.toLocaleString('en')} states and ${MAX_SOLVE_BYTES / 2 ** 30} GiB of memory`;
      this.#refuse(grid, `is too large to solve: the limit is ${limit}`);
    }
    this.#check(grid, 2 * evaluationSeconds(grid));
  }

  /** Counts one evaluation of a policy. */
  spend(grid: Grid): void {
    this.#spent += evaluationSeconds(grid);
    this.#check(grid, 0);
  }

  #check(grid: Grid, ahead: number): void {
    if (this.#spent + ahead <= this.#seconds) return;
    this.#refuse(grid, `is too large to solve in the ${Number(this.#seconds.toPrecision(3))} seconds allowed here`);
  }

  #refuse(grid: Grid, fault: string): never {
    const key = grid.maxCustomers >= grid.maxStock ? 'maxCustomers' : 'maxStock';
    const causes = {
      maxCustomers: 'The queue gets that long when arrivalRate nears or passes serviceRate.',
      maxStock: 'The stock gets that high when holdingCost is tiny or the lowest rate nears arrivalRate.',
    };
    const fix =
      this.#scenario[key] === undefined
        ? `${causes[key]} Change that, or set ${key} to a real cap.`
        : `Lower ${key}, or leave it out so that the solver chooses the grid.`;
    const [customers, stock] = [grid.maxCustomers, grid.maxStock].map((size) => size.toLocaleString('en'));
    throw new LimitError({
      key,
      message: `a grid with maxCustomers ${customers} and maxStock ${stock} ${fault}. ${fix}`,
    });
  }
}
