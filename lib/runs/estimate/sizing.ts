import { toDigits } from '../../math/digits.js';
import { meanOf } from '../../math/sums.js';
import type { Case, PreparedStudy, Study } from '../../study/study.js';
import { LimitError } from '../../vocabulary/errors.js';
import { formatNumber } from '../../wording/numbers.js';
import type { Workload } from '../../workloads/workload.js';
import type { SweepRecord } from '../storage/records.js';

/** The default cap on the scenarios of one sweep. */
export const DEFAULT_MAX_SCENARIOS = 10_000_000;
export const MAX_BATCHES = 1_000_000;
/** A batch is held in memory whole. */
export const MAX_BATCH_SIZE = 100_000;

/** A sweep's record lists where each batch starts if they differ in size, and must stay small. */
const MOST_UNEVEN_BATCHES = 2000;
const SAMPLE_SIZE = 64;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** Enough to keep a large laptop's cores evenly busy, and its progress bar moving. */
const WANTED_BATCHES = 32;
/** Long enough to dwarf the writes, and short enough that little is lost to a crash. */
const BATCH_SECONDS = { least: 0.3, most: 10 };
const LARGEST_AUTOMATIC_BATCH = 2000;
/** What a scenario costs apart from its solve, such as one that is refused. */
const LEAST_SECONDS = 2e-5;

/** Cases from all over a study, the same every time. Steps of the golden ratio fall in with no grid's period. */
export async function sampleOf(workload: Workload, { study, attachments }: PreparedStudy): Promise<Case[]> {
  const read = async (name: string): Promise<Uint8Array | undefined> => attachments.get(name);
  const sample: Case[] = [];
  for (let at = 0; at < Math.min(SAMPLE_SIZE, study.total); at++) {
    const start = study.total <= SAMPLE_SIZE ? at : Math.floor(((0.5 + at * GOLDEN_RATIO) % 1) * study.total);
    sample.push(...(await workload.cases(study, { start, end: start + 1 }, read)));
  }
  return sample;
}

/** The time that a case should take on a typical core, without solving it. */
export function expectedSeconds(workload: Workload, study: Study, item: Case): number {
  return LEAST_SECONDS + (item.error === undefined ? workload.seconds(item, study) : 0);
}

/** How a study is cut into batches. It depends on the study alone, so a laptop and the cloud write the same files. */
export function batchesFor(workload: Workload, study: Study, sample: Case[]): Omit<SweepRecord['batches'], 'finished'> {
  const size = Math.min(study.total, study.batchSize ?? automaticSize(workload, study, sample));
  const total = Math.ceil(study.total / size);
  const refuse = (fault: string): LimitError =>
    new LimitError({ key: 'batchSize', message: `batchSize (${size}) ${fault}, or leave it out.` });
  if (size > MAX_BATCH_SIZE) throw refuse(`is above the limit of ${formatNumber(MAX_BATCH_SIZE)}. Lower it`);
  const parts = workload.parts?.count(study);
  if (total * (parts ?? 1) > MAX_BATCHES) {
    const least = Math.ceil(study.total / Math.floor(MAX_BATCHES / (parts ?? 1)));
    throw refuse(
      `makes ${formatNumber(total * (parts ?? 1))} batches, and the limit is ${formatNumber(MAX_BATCHES)}. Raise it to ${least} or more`,
    );
  }
  if (!study.together) return { size, total, ...(parts && { parts }) };
  const least = Math.max(size, Math.ceil(study.total / MOST_UNEVEN_BATCHES));
  const starts: number[] = [];
  for (let start = 0; start < study.total; ) {
    starts.push(start);
    const end = start + least;
    start = study.together.find((rows) => rows.start < end && end < rows.end)?.end ?? end;
  }
  return { size: least, total: starts.length, starts };
}

function automaticSize(workload: Workload, study: Study, sample: Case[]): number {
  const { total, regret } = study;
  const parts = workload.parts?.count(study) ?? 1;
  const each = (meanOf(sample.map((item) => expectedSeconds(workload, study, item))) * (regret ? 1.5 : 1)) / parts;
  const seconds = Math.min(BATCH_SECONDS.most, Math.max(BATCH_SECONDS.least, (total * parts * each) / WANTED_BATCHES));
  const size = Math.min(LARGEST_AUTOMATIC_BATCH, toDigits(Math.ceil(seconds / each), 2));
  return Math.max(workload.series?.batchSize(study, size) ?? size, Math.ceil(total / Math.floor(MAX_BATCHES / parts)));
}
