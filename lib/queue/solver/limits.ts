export const MAX_STATES = 4_000_000;
/** For the paper's model, and for a real plant. Each leaves room to spare in a Lambda function of the default size. */
export const MAX_SOLVE_GIB = { paper: 1.4, plant: 1 };
export const GIB = 2 ** 30;
/** More starts than this per unit time, be that an hour, a day or a week, are worth a warning where they are free. */
export const MOST_FREE_STARTS = 10;
/** The default `maxWork`, in estimated seconds. */
export const MAX_SOLVE_SECONDS = 300;

/** What a process needs beside the memory of a solve: Node itself, a batch's rows, and the kernel of small solves. */
const RESERVED_MEGABYTES = 335;

let processMegabytes = Number.POSITIVE_INFINITY;

/** Tells the solver how much memory its process may have in all, as a Lambda function does. It never raises a limit. */
export function limitSolverMemory(megabytes = Number.POSITIVE_INFINITY): void {
  processMegabytes = megabytes;
}

/** The most memory for one solve, and the process's own where that has lowered it. */
export function memoryLimit(solver: keyof typeof MAX_SOLVE_GIB): { bytes: number; megabytes?: number } {
  const share = (processMegabytes - RESERVED_MEGABYTES) / 1024 / MAX_SOLVE_GIB.paper;
  const bytes = MAX_SOLVE_GIB[solver] * GIB;
  return share < 1 ? { bytes: share * bytes, megabytes: processMegabytes } : { bytes };
}
