// Time and peak memory of the analysis alone, at sizes that would take hours to solve. The rows come from a formula.
//
//   npx tsx bench/sweeping/sensitivity.ts [DESIGN] [SCENARIOS]

import { analyse } from '../../lib/runs/findings/sensitivity/analyse.js';
import { observedColumns } from '../../lib/runs/findings/sensitivity/observations.js';
import type { ColumnBlock } from '../../lib/runs/storage/read-rows.js';
import { coordinatesOf } from '../../lib/study/designs/points.js';
import type { Study } from '../../lib/study/study.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { prepareStudy } from '../../lib/workloads/prepare.js';

const BLOCK_ROWS = 2000;
const BASE = { arrivalRate: 3, serviceRate: 5, maxRate: 4, holdingCost: 2, waitingCost: 5 };
const KEYS = ['holdingCost', 'waitingCost', 'unitCost', 'lostSaleCost', 'overstockCost', 'stockoutWaitCost'];

const [design = 'sobol', size = '1e6'] = process.argv.slice(2);
const perSample = design === 'sobol' ? KEYS.length + 2 : design === 'morris' ? KEYS.length + 1 : 1;
const range = { from: 1, to: 2, steps: Math.floor(Number(size) ** (1 / KEYS.length) + 1e-9) };
const vary = Object.fromEntries(KEYS.map((key) => [key, range]));
const spec = { base: BASE, design, vary, samples: Math.floor(Number(size) / perSample), regret: true };
const { study } = await prepareStudy(spec, { readInput: async () => undefined, maxScenarios: Number(size) });

function* blocksOf(study: Study): Generator<ColumnBlock> {
  const coordinates = coordinatesOf(study);
  for (let start = 0; start < study.total; start += BLOCK_ROWS) {
    const length = Math.min(BLOCK_ROWS, study.total - start);
    const inputs = KEYS.map(() => new Float64Array(length));
    const outputs = new Float64Array(length);
    for (let at = 0; at < length; at++) {
      for (let axis = 0; axis < KEYS.length; axis++) {
        inputs[axis][at] = coordinates[axis](start + at) as number;
        outputs[at] += inputs[axis][at] ** 2 * (axis + 1);
      }
    }
    const columns = observedColumns(study).map((name) => [name, inputs[KEYS.indexOf(name)] ?? outputs]);
    yield { start, length, columns: Object.fromEntries(columns) };
  }
}

const before = process.cpuUsage();
await analyse({ id: 'bench', solverVersion: '' }, study, blocksOf(study));
const seconds = formatNumber(process.cpuUsage(before).user / 1e6, 2);
const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(
  `${design}, ${formatNumber(study.total)} scenarios: ${seconds} s of processor time, ${megabytes} MB at the peak`,
);
