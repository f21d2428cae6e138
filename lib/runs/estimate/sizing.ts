import { hasCycles } from '../../policy/cycles/rule-table.js';
import { parseScenario } from '../../queue/model/scenario.js';
import { checkStable } from '../../queue/model/stability.js';
import { estimateSeconds } from '../../queue/solver/estimate.js';
import { casesOf } from '../../study/designs/cases.js';
import type { Case, PreparedStudy, Study } from '../../study/study.js';
import { LimitError, StockrateError } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import { wholeSeries } from '../../workloads/scenarios/series.js';
import { MAX_SCENARIO_SECONDS } from '../steps/batch-rows.js';

/** The default cap on the scenarios of one sweep. */
export const DEFAULT_MAX_SCENARIOS = 10_000_000;
export const MAX_BATCHES = 1_000_000;
/** A batch is held in memory whole. */
export const MAX_BATCH_SIZE = 100_000;

const SAMPLE_SIZE = 64;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** Enough to keep a large laptop's cores evenly busy, and its progress bar moving. */
const WANTED_BATCHES = 32;
/** Long enough to dwarf the writes, and short enough that little is lost to a crash. */
const BATCH_SECONDS = { least: 0.3, most: 10 };
const LARGEST_AUTOMATIC_BATCH = 2000;
/** What a scenario costs apart from its solve, such as one that is refused. */
const LEAST_SECONDS = 2e-5;
/** An item of a plan is counted in packs, so its size hardly matters. */
const PLAN_SECONDS = { byCycles: 0.003, bySolver: 0.1 };

/** Cases from all over a study, the same every time. Steps of the golden ratio fall in with no grid's period. */
export async function sampleOf({ study, attachments }: PreparedStudy): Promise<Case[]> {
  const read = async (name: string): Promise<Uint8Array | undefined> => attachments.get(name);
  if (study.total <= SAMPLE_SIZE) return casesOf(study, { start: 0, end: study.total }, read);
  const sample: Case[] = [];
  for (let at = 0; at < SAMPLE_SIZE; at++) {
    const start = Math.floor(((0.5 + at * GOLDEN_RATIO) % 1) * study.total);
    sample.push(...(await casesOf(study, { start, end: start + 1 }, read)));
  }
  return sample;
}

/** The time that a case should take on a typical core, without solving it. */
export function expectedSeconds({ scenario, error, facts }: Case): number {
  if (error !== undefined) return LEAST_SECONDS;
  try {
    const checked = parseScenario(scenario);
    if (facts) return hasCycles(checked) ? PLAN_SECONDS.byCycles : PLAN_SECONDS.bySolver;
    checkStable(checked);
    const seconds = estimateSeconds(checked);
    return LEAST_SECONDS + (seconds <= MAX_SCENARIO_SECONDS ? seconds : 0);
  } catch (refusal) {
    if (refusal instanceof StockrateError) return LEAST_SECONDS;
    throw refusal;
  }
}

/** How a study is cut into batches. It depends on the study alone, so a laptop and the cloud write the same files. */
export function batchesFor({ study }: PreparedStudy, sample: Case[]): { size: number; total: number } {
  const size = Math.min(study.total, study.batchSize ?? automaticSize(study, sample));
  const total = Math.ceil(study.total / size);
  const refuse = (fault: string): LimitError =>
    new LimitError({ key: 'batchSize', message: `batchSize (${size}) ${fault}, or leave it out.` });
  if (size > MAX_BATCH_SIZE) throw refuse(`is above the limit of ${formatNumber(MAX_BATCH_SIZE)}. Lower it`);
  if (total > MAX_BATCHES) {
    const least = Math.ceil(study.total / MAX_BATCHES);
    throw refuse(
      `makes ${formatNumber(total)} batches, and the limit is ${formatNumber(MAX_BATCHES)}. Raise it to ${least} or more`,
    );
  }
  return { size, total };
}

function automaticSize(study: Study, sample: Case[]): number {
  const { total, regret } = study;
  const each = (sample.reduce((sum, item) => sum + expectedSeconds(item), 0) / sample.length) * (regret ? 1.5 : 1);
  const seconds = Math.min(BATCH_SECONDS.most, Math.max(BATCH_SECONDS.least, (total * each) / WANTED_BATCHES));
  const size = Math.min(LARGEST_AUTOMATIC_BATCH, Number(Math.ceil(seconds / each).toPrecision(2)));
  return Math.max(wholeSeries(study, size), Math.ceil(total / MAX_BATCHES));
}
