import type { Interval } from '../../../lib/math/intervals.js';
import {
  type PathPoint,
  type Simulation,
  samplePath,
  simulate,
} from '../../../lib/queue/analysis/simulation/simulate.js';
import type { Scenario } from '../../../lib/queue/model/scenario.js';
import { costUnit, metricsFor } from '../../../lib/queue/wording/advice.js';
import { isShare } from '../../../lib/wording/labels.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { blaming } from '../../files/input-files.js';
import { writeOutputFile } from '../../files/output-file.js';
import type { GlobalOptions } from '../../options.js';
import { columns, printable, printResult } from '../../terminal/output.js';
import { namingFlags } from '../solve/flag-names.js';
import { type PolicyFlags, readPolicyFlags } from './policy-flags.js';

export interface SimulateFlags extends PolicyFlags {
  horizon?: number;
  paths?: number;
  seed?: number;
  output?: string;
}

const CSV_COLUMNS = ['time', 'event', 'customers', 'stock', 'rate', 'costRate', 'totalCost', 'averageCost'] as const;
const CHUNK_LENGTH = 64 * 1024;

export async function runSimulate(file: string, flags: SimulateFlags & GlobalOptions): Promise<void> {
  const { set = [], json, horizon, paths, seed, output } = flags;
  const { scenario, policy, name } = await readPolicyFlags(file, flags);
  const options = { policy, horizon, paths, seed };
  const result = namingFlags(() => blaming(file, set, () => simulate(scenario, options)));
  if (output !== undefined) await writeOutputFile(output, csvOf(samplePath(scenario, options)));
  const written = output ? [`The first path is in ${printable(output)}.`] : [];
  printResult(json, result, () => [...simulationLines(scenario, result, name), ...written]);
}

async function* csvOf(path: Iterable<PathPoint>): AsyncGenerator<string> {
  let names: (keyof PathPoint)[] | undefined;
  let chunk = '';
  for (const point of path) {
    if (!names) {
      names = point.line ? [...CSV_COLUMNS, 'line'] : [...CSV_COLUMNS];
      chunk = `${names.join(',')}\n`;
    }
    chunk += `${names.map((column) => point[column]).join(',')}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

function simulationLines(scenario: Scenario, result: Simulation, name: string): string[] {
  const { criterion, cost, metrics, exact, horizon, warmUp, paths, seed } = result;
  const row = (label: string, estimate: Interval, truth: number, format: (value: number) => string): string[] => {
    const slack = 1e-9 * truth;
    const misses = truth < estimate.lower - slack || truth > estimate.upper + slack;
    const interval = `${format(estimate.lower)} to ${format(estimate.upper)}`;
    return [label, format(estimate.mean), interval, format(truth), misses ? '*' : ''];
  };
  const rows = [row('Cost', cost, exact.cost, (value) => formatNumber(value, 5))];
  for (const { key, label } of metricsFor(scenario)) {
    const [estimate, truth] = [metrics?.[key], exact.metrics?.[key]];
    if (!estimate || typeof truth !== 'number') continue;
    rows.push(row(label, estimate, truth, isShare(key) ? percent : formatNumber));
  }
  const run = `${plural(paths, 'path')} of length ${formatNumber(horizon)} from no orders and no stock, seed ${seed}.`;
  const note =
    criterion !== 'discounted'
      ? ` The averages leave out the time up to ${formatNumber(warmUp)}.`
      : metrics && ' The metrics come from longer paths.';
  return [
    `Simulated cost of ${name}: ${formatNumber(cost.mean, 5)} ± ${formatNumber(cost.upper - cost.mean, 2)} ${costUnit(criterion)}`,
    '',
    ...columns([['', 'Simulated', '95% interval', 'Exact'], ...rows], 'lrrr'),
    ...(rows.some((cells) => cells[4]) ? ['  * Outside its interval, as about 1 value in 20 should be.'] : []),
    '',
    `${run}${note ?? ''}`,
  ];
}

/** With more digits than advice shows, or an interval's two ends would often read the same. */
function percent(share: number): string {
  return `${formatNumber(100 * share, share > 0.99 ? 6 : 4)}%`;
}
