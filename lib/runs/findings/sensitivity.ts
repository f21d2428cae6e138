import type { Sensitivity } from '../../study/sensitivity/types.js';
import { variedKeys } from '../../study/study.js';
import type { Finding } from './finding.js';
import { conclude } from './sensitivity/analyse.js';
import { emptyTallies, observe, observedColumns, type Piece } from './sensitivity/observations.js';

/** Ample for merging and ranking one column of one row. */
const MERGE_MS_PER_FIGURE = 0.002;
const MERGED_RESULTS = 5;

/** Which inputs matter in a sweep, by the method that its design calls for. */
export const SENSITIVITY: Finding<null, Sensitivity> = {
  name: 'sensitivity',
  edition: 1,
  async make({ sweep, study, rows, work, scan }) {
    const pieces = work.list<Piece>('pieces');
    const tallies = await scan(
      'reading the rows',
      observedColumns(study),
      () => emptyTallies(study),
      (state, block) => pieces.push(observe(study, state, block)),
    );
    await work.before('ranking the inputs', rows * (MERGED_RESULTS + variedKeys(study).length) * MERGE_MS_PER_FIGURE);
    return conclude(sweep, study, tallies, pieces.read());
  },
};
