export type { LostEvents } from './dead-letters.js';
export type { StockrateProps } from './props.js';
export { Stockrate } from './stockrate.js';
