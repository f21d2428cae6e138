export const MAX_LOG_LINES = 50_000_000;
export const MAX_LOG_ITEMS = 100_000;
/** Packed or unpacked. */
export const MAX_LOG_BYTES = 8 * 1024 ** 3;
/** A pipe cannot be opened again, so what comes through it is held in memory. */
export const MAX_PIPED_BYTES = 256 * 1024 ** 2;
/** A longer name is a note or a damaged line. */
export const MAX_LABEL_CHARACTERS = 500;
/** An item's order sizes are exact up to this many, and merged beyond. */
export const MAX_FITTED_SIZES = 200;
/** Unpacked, a log that a server fits for a request. About a million lines, which a slow core does in the gateway's time. */
export const MAX_SENT_LOG_BYTES = 64 * 1024 ** 2;
