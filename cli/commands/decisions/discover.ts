import type { Services } from '../../../lib/api/services.js';
import type { DiscoverQuery, SweepDiscovery } from '../../../lib/runs/decisions/discovery.js';
import type { Box, ChosenBox } from '../../../lib/study/discovery/types.js';
import { BOX_GUIDE, describeSize, limitRows } from '../../../lib/study/discovery/words.js';
import { formatPercent } from '../../../lib/wording/numbers.js';
import { commandLine } from '../../command-line.js';
import type { GlobalOptions } from '../../options.js';
import { bar, columns, printable, printResult, wrapped } from '../../terminal/output.js';
import { withProgress } from '../../terminal/waiting.js';

const MOST_STEPS_SHOWN = 12;
const BAR_WIDTH = 12;

export async function runDiscover(
  services: Services,
  id: string,
  options: GlobalOptions & DiscoverQuery,
): Promise<void> {
  const { where, inputs, peel, box } = options;
  const found = await withProgress((wait) => services.discover(id, { where, inputs, peel, box }, wait));
  printResult(options.json, found, () => [
    ...wrapped(found.finding, ''),
    ...(found.box ? detailLines(found, found.box, options) : []),
  ]);
}

function detailLines(found: SweepDiscovery, box: ChosenBox, options: GlobalOptions): string[] {
  const limits = limitRows(box);
  const conditions = box.where.flatMap((condition) => ['--where', condition]);
  return [
    '',
    `The box: ${describeSize(found, box)}`,
    ...(limits.length > 1 ? columns(limits, 'llr') : []),
    '',
    'The path: each step peels a slice off the box before it',
    ...columns(pathRows(found.path, box.step), 'rrlrlrl'),
    ...wrapped(BOX_GUIDE),
    '',
    'Take another box with --box STEP. To list the scenarios in this one:',
    printable(`  ${commandLine(options, 'results', found.id, ...conditions)}`),
  ];
}

/** Evenly spaced steps, with the chosen one among them. */
function pathRows(path: Box[], chosen: number): string[][] {
  const stride = Math.ceil(path.length / MOST_STEPS_SHOWN);
  const rows = path.flatMap(({ coverage, density, limits }, step) => {
    if (step % stride !== 0 && step !== chosen && step !== path.length - 1) return [];
    const shares = [coverage, density].flatMap((share) => [formatPercent(share), bar(share, BAR_WIDTH)]);
    return [[String(step), ...shares, String(Object.keys(limits).length), step === chosen ? '← chosen' : '']];
  });
  return [['Step', 'Coverage', '', 'Density', '', 'Inputs'], ...rows];
}
