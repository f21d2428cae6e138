import type { Finding } from '../../runs/findings/finding.js';
import { isQuicklyCompared } from '../changes.js';
import type { Reviewed, ReviewRequest } from './review.js';

/** The end of a plan's run. Its code is loaded only for one. */
export const REVIEW: Finding<ReviewRequest, Reviewed> = {
  name: 'review',
  edition: 1,
  isQuick: isQuicklyCompared,
  make: async (source, request) => (await import('./review.js')).review(source, request),
};
