export const MAX_STATES = 4_000_000;
/** For the paper's model, and for a real plant. Each leaves room to spare in a Lambda function of the default size. */
export const MAX_SOLVE_GIB = { paper: 1.4, plant: 1 };
export const GIB = 2 ** 30;
/** More starts than this per unit time, be that an hour, a day or a week, are worth a warning where they are free. */
export const MOST_FREE_STARTS = 10;
/** The default `maxWork`, in estimated seconds. */
export const MAX_SOLVE_SECONDS = 300;
