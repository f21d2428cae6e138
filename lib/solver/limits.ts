export const MAX_STATES = 4_000_000;
export const MAX_SOLVE_BYTES = 2 ** 30;
/** More starts than this per unit time, be that an hour, a day or a week, are worth a warning where they are free. */
export const MOST_FREE_STARTS = 10;
/** The default `maxWork`, in estimated seconds. */
export const MAX_SOLVE_SECONDS = 300;
