import type { Finding } from './finding.js';
import { emptyOverviewSums, overviewColumns, summariser } from './overview/summarise.js';
import type { Overview } from './overview/types.js';

/** The data for a sweep's pictures. */
export const OVERVIEW: Finding<null, Overview> = {
  name: 'overview',
  edition: 1,
  async make({ sweep, study, rows, scan }) {
    let tally: ReturnType<typeof summariser> | undefined;
    const sums = await scan(
      'reading the rows',
      overviewColumns(study),
      () => emptyOverviewSums(study),
      (state, block) => {
        tally ??= summariser(study, state, rows);
        tally.add(block);
      },
    );
    return (tally ?? summariser(study, sums, rows)).result(sweep.id);
  },
};
