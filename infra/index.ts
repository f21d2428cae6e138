export type { StockrateProps } from './props.js';
export type { LostEvents } from './resources/dead-letters.js';
export { Stockrate } from './stockrate.js';
