import { meanOf, sumOf } from '../../math/sums.js';
import type { Case, PreparedStudy, ReadBytes, Study } from '../../study/study.js';
import type { Warning } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import { formatDuration } from '../../wording/time.js';
import type { Workload } from '../../workloads/workload.js';
import { workloadOf } from '../../workloads/workloads.js';
import { BatchRows } from '../rows/batch-rows.js';
import type { Overhead, Runner } from '../service.js';
import type { Estimate } from '../storage/records.js';
import { cloudTimeOf, dollarsFor, type Usage, WRITE_UNITS_PER_SECOND } from './prices.js';
import { batchesFor, expectedSeconds, sampleOf } from './sizing.js';
import { summaryUnitsOf } from './summary-size.js';

/**
 * How long to spend on solving the sample. The compiler warms up over a number of solves, so a sample of slow ones,
 * such as real plants, gets up to the longer time.
 */
const CALIBRATION_SECONDS = { least: 1, most: 4 };
const CALIBRATION_ROUNDS = { least: 4, most: 30 };
/** A case expected to take longer is not solved, but scaled from those that are. */
const HEAVIEST_TRIAL_SECONDS = 0.5;
const CASES_IN_SMALL = 12;
/** Checking and encoding one row, beside its solve. */
const ROW_SECONDS = 2.5e-5;

/** Starting an execution, planning and finishing, on AWS. */
const CLOUD_START_SECONDS = 5;
/** A shorter wait for the table is not worth a warning. */
const NOTABLE_DELAY_SECONDS = 120;

/** A runner on AWS may also say how much memory its functions have. */
type EstimatedRunner = Runner & { megabytes?: number };

/** The size, time and price of a study. The time comes from solving a sample of it, here and now. */
export async function estimateSweep(
  prepared: PreparedStudy,
  runner: EstimatedRunner,
  summarised: boolean,
): Promise<Estimate> {
  const { study } = prepared;
  const workload = await workloadOf(study);
  const began = performance.now();
  const attachments = new Map([...prepared.attachments, ...(prepared.precompute?.({ isRough: true }) ?? [])]);
  const firstSeconds = ((performance.now() - began) / 1000) * (study.passes ?? 1);
  const sample = await sampleOf(workload, { study, attachments });
  const batches = batchesFor(workload, study, sample);
  const { secondsEach, warmUpSeconds, summaryUnits, warnings } = calibrate(
    workload,
    study,
    await inSmall(workload, study, sample, async (name) => attachments.get(name)),
  );
  // A local run is priced as it would run on a stack with the default settings.
  const usage: Usage = {
    scenarios: study.total,
    batches: batches.total * (batches.parts ?? 1),
    summaryUnits: (runner.overhead ? study.summaries === 'scenario' : summarised) ? summaryUnits : 0,
    solveSeconds: study.total * (secondsEach + ROW_SECONDS),
    ...(runner.overhead ? {} : { concurrency: runner.concurrency, megabytes: runner.megabytes }),
  };
  const cloud = cloudTimeOf(usage);
  const time = runner.overhead
    ? localTime(usage, runner.overhead, runner.concurrency, warmUpSeconds)
    : { computeSeconds: cloud.billedSeconds, seconds: CLOUD_START_SECONDS + cloud.seconds };
  return {
    scenarios: study.total,
    batches: batches.total,
    batchSize: batches.size,
    computeSeconds: time.computeSeconds + firstSeconds,
    seconds: time.seconds + firstSeconds,
    dollars: dollarsFor(usage),
    warnings: [
      ...study.warnings,
      ...warnings,
      ...(cloud.delaySeconds > NOTABLE_DELAY_SECONDS ? [slowTable(usage)] : []),
    ],
    ...(study.reading && { reading: study.reading }),
  };
}

/** Where rows have parts, each case is tried on a small group of items, which stands for them all. */
async function inSmall({ parts }: Workload, study: Study, sample: Case[], read: ReadBytes): Promise<Case[]> {
  if (!parts) return sample;
  const { share, solve } = await parts.sample(study, read);
  return sample.slice(0, CASES_IN_SMALL).map((item) => ({
    ...item,
    among: share,
    get parts() {
      return [solve(item)];
    },
  }));
}

function localTime(
  { solveSeconds, batches }: Usage,
  overhead: Overhead,
  workers: number,
  warmUpSeconds: number,
): Pick<Estimate, 'computeSeconds' | 'seconds'> {
  const atOnce = Math.min(workers, overhead.cores, batches);
  const computeSeconds = solveSeconds + batches * overhead.batchSeconds + atOnce * warmUpSeconds;
  return {
    computeSeconds,
    seconds: overhead.startSeconds + Math.max(computeSeconds / atOnce, batches / overhead.batchesPerSecond),
  };
}

function slowTable(usage: Usage): Warning {
  const outcome = (of: Usage): string =>
    `${formatDuration(CLOUD_START_SECONDS + cloudTimeOf(of).seconds)} and $${dollarsFor(of).total.toFixed(2)}`;
  const cause = `On AWS a new table writes ${formatNumber(WRITE_UNITS_PER_SECOND)} KB a second, and functions are billed while they wait for it.`;
  const choice = `This sweep takes about ${outcome(usage)} there; with "summaries: batch", ${outcome({ ...usage, summaryUnits: 0 })}.`;
  return { code: 'slow-summaries', message: `${cause} ${choice}` };
}

interface Calibration {
  secondsEach: number;
  /** What a new thread's first solves take beyond that. */
  warmUpSeconds: number;
  summaryUnits: number;
  warnings: Warning[];
}

/**
 * The mean time of a scenario. The sample is solved round after round, and each case's best time is kept, because the
 * first solves in a process run before the compiler has optimised them. For the same reason, a case that was timed only
 * in the first half is scaled from the others.
 */
function calibrate(workload: Workload, study: Study, sample: Case[]): Calibration {
  const trials = sample.map((item) => ({
    item,
    expected: expectedSeconds(workload, study, item),
    best: Number.POSITIVE_INFINITY,
    last: -1,
  }));
  const light = trials.filter(({ item, expected }) => expected * (item.among ?? 1) <= HEAVIEST_TRIAL_SECONDS);
  const rows = new BatchRows(workload, study, { maxWork: 4 * HEAVIEST_TRIAL_SECONDS });
  const start = performance.now();
  const taken: number[] = [];
  let solved = 0;
  for (; solved < CALIBRATION_ROUNDS.most * light.length; solved++) {
    const began = performance.now();
    const isWarm = solved >= CALIBRATION_ROUNDS.least * light.length;
    if (began - start > 1000 * CALIBRATION_SECONDS[isWarm ? 'least' : 'most']) break;
    const trial = light[solved % light.length];
    rows.add(trial.item);
    taken.push((performance.now() - began) / 1000 / (trial.item.among ?? 1));
    trial.best = Math.min(trial.best, taken[solved]);
    trial.last = solved;
  }
  const timed = light.filter(({ last }) => last >= 0);
  const isLate = ({ last }: { last: number }): boolean => last >= Math.floor(solved / 2);
  const solves = timed.filter((trial, at) => isLate(trial) && rows.content.table.error[at] === null);
  const ratio = solves.length > 0 ? sumOf(solves.map(({ best }) => best)) / sumOf(solves.map((t) => t.expected)) : 1;
  const seconds = trials.map((trial) => (isLate(trial) ? trial.best : trial.expected * ratio));

  const errors = rows.content.table.error.slice(0, timed.length).filter((error) => error !== null);
  const message = `${errors.length} of ${timed.length} tried could not be solved. The first: ${errors[0]}`;
  return {
    secondsEach: meanOf(seconds),
    warmUpSeconds: sumOf(taken.slice(0, study.total).map((time, at) => time - light[at % light.length].best)),
    summaryUnits: summaryUnitsOf(study, rows.content.table, timed.length),
    warnings: errors.length > 0 ? [{ code: 'sample-refused', message }] : [],
  };
}
