export * from '../rows/batch-rows.js';
