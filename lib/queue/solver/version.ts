/** Stored with every result. Raise it when an answer can change, so that schedules recompute. */
export const SOLVER_VERSION = '1.2.0';
