import type { Warning } from '../../model/errors.js';
import type { Case, PreparedStudy, Study } from '../../study/study.js';
import type { Pace, Runner } from '../service.js';
import { BatchRows } from '../steps/batch-rows.js';
import type { Estimate } from '../storage/records.js';
import { dollarsFor, PER_BATCH, PER_SCENARIO_SECONDS } from './prices.js';
import { batchesFor, expectedSeconds, sampleOf } from './sizing.js';

/** How long to spend on solving the sample: a few times as long as the compiler takes to warm up. */
const CALIBRATION_SECONDS = 1;
/** A case expected to take longer is not solved, but scaled from those that are. */
const HEAVIEST_TRIAL_SECONDS = 0.5;
/** Checking and encoding one row, beside its solve. */
const ROW_SECONDS = 1.5e-5;

const CLOUD_PACE: Pace = {
  startSeconds: 5,
  batchSeconds: PER_BATCH.seconds,
  batchesPerSecond: 100,
  cores: Number.POSITIVE_INFINITY,
};

/** The size, time and price of a study. The time comes from solving a sample of it, here and now. */
export async function estimateSweep(prepared: PreparedStudy, runner: Runner, summarised: boolean): Promise<Estimate> {
  const { study } = prepared;
  const sample = await sampleOf(prepared);
  const batches = batchesFor(prepared, sample);
  const pace = runner.pace ?? CLOUD_PACE;
  const { secondsEach, warnings } = calibrate(study, sample);
  const solveSeconds = study.total * (secondsEach + ROW_SECONDS);
  const computeSeconds =
    solveSeconds + batches.total * pace.batchSeconds + (summarised ? study.total * PER_SCENARIO_SECONDS.summary : 0);
  const atOnce = Math.min(runner.concurrency, pace.cores, batches.total);
  return {
    scenarios: study.total,
    batches: batches.total,
    batchSize: batches.size,
    computeSeconds,
    seconds: pace.startSeconds + Math.max(computeSeconds / atOnce, batches.total / pace.batchesPerSecond),
    dollars: dollarsFor({
      scenarios: study.total,
      batches: batches.total,
      summaries: study.summaries === 'scenario' ? study.total : 0,
      solveSeconds,
    }),
    warnings: [...study.warnings, ...warnings],
  };
}

/**
 * The mean time of a scenario. The sample is solved round after round, and each case's best time is kept, because the
 * first solves in a process run before the compiler has optimised them.
 */
function calibrate(study: Study, sample: Case[]): { secondsEach: number; warnings: Warning[] } {
  const trials = sample.map((item) => ({ item, expected: expectedSeconds(item), best: Number.POSITIVE_INFINITY }));
  const light = trials.filter(({ expected }) => expected <= HEAVIEST_TRIAL_SECONDS);
  const rows = new BatchRows(study, { maxWork: 4 * HEAVIEST_TRIAL_SECONDS });
  const deadline = performance.now() + 1000 * CALIBRATION_SECONDS;
  for (let at = 0; light.length > 0 && performance.now() < deadline && at < 30 * light.length; at++) {
    const trial = light[at % light.length];
    const began = performance.now();
    rows.add(trial.item);
    trial.best = Math.min(trial.best, (performance.now() - began) / 1000);
  }
  const timed = light.filter(({ best }) => Number.isFinite(best));
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const solves = timed.filter((_, at) => rows.content.table.error[at] === null);
  const ratio = solves.length > 0 ? sum(solves.map(({ best }) => best)) / sum(solves.map((t) => t.expected)) : 1;
  const seconds = trials.map(({ best, expected }) => (Number.isFinite(best) ? best : expected * ratio));

  const errors = rows.content.table.error.slice(0, timed.length).filter((error) => error !== null);
  const message = `${errors.length} of ${timed.length} scenarios tried were refused. The first: ${errors[0]}`;
  return {
    secondsEach: sum(seconds) / seconds.length,
    warnings: errors.length > 0 ? [{ code: 'sample-refused', message }] : [],
  };
}
