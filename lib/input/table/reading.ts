export { type Reading, readingSchema } from '../../model/reading.js';
