export type { Reading } from '../../model/reading.js';
