import type { RecordAddress } from '../../store/store.js';
import type { IndexRange } from '../../study/study.js';
import type { SweepRecord } from './records.js';

/**
 * The version of everything that a store holds. A reader refuses a later one. Version 2 lists a sweep's result columns
 * in its record, and has start levels in its policies. In version 3 a plan keeps its demand history, its items have
 * supplies and locations, and batches may differ in size.
 */
export const FORMAT_VERSION = 3;

/** What each kind of file's key starts with. Only Parquet files lie under `results/`. */
export const FILE_PREFIXES = { sweeps: 'sweeps/', results: 'results/' } as const;

/** What each kind of partition's name starts with. Those that end in `/` go on with a sweep's ID. */
export const PARTITION_PREFIXES = {
  /** The sweeps' records, by ID. */
  sweeps: 'sweeps',
  /** Their IDs, by time of creation. */
  timeline: 'timeline',
  /** The sweep that each Idempotency-Key started. */
  requests: 'requests',
  /** A record for each finished batch, in groups. */
  batches: 'batches/',
  /** The groups that have a finished batch, with the totals of those that are complete. */
  groups: 'groups/',
  /** Why batches failed for good. */
  failures: 'failures/',
  /** The batches whose files a reader found damaged. */
  damage: 'damage/',
  summaries: 'summaries/',
  /** The process that carries out each local run. */
  leases: 'leases/',
  /** The findings that are being made, or could not be. */
  jobs: 'jobs/',
  /** The deletions that are under way, by sweep. They outlast the sweep's own partitions. */
  deletions: 'deletions',
} as const;

export const DELETION_JOB = 'delete';

/** A partition of DynamoDB takes 1,000 writes a second, so a sweep's summaries are spread over this many. */
export const SUMMARY_PARTITIONS = 16;
const SMALLEST_GROUP = 64;

/** As much of a sweep's record as fixes where its batches lie. */
export type SweepShape = Pick<SweepRecord, 'id' | 'batches' | 'counts'>;

/** Numbers as keys: padded, so that key order is numeric order. */
export function numberKey(value: number): string {
  return String(value).padStart(8, '0');
}

/** Holds all of a sweep's files but its results. Whatever is cached here is deleted with the sweep. */
export function sweepFolder(id: string): string {
  return `${FILE_PREFIXES.sweeps}${id}/`;
}

export function studyKey(id: string): string {
  return `${sweepFolder(id)}study.json`;
}

export function attachmentKey(id: string, name: string): string {
  return `${sweepFolder(id)}attachments/${name}`;
}

export function batchListKey(id: string, attempt: number): string {
  return `${sweepFolder(id)}batches-${attempt}.json`;
}

/** The rows that a batch had solved when its time ran out. */
export function unfinishedBatchKey(id: string, batch: number): string {
  return `${sweepFolder(id)}unfinished/batch-${numberKey(batch)}.json`;
}

/** What one group of items came to in a batch's cases. */
export function partKey(id: string, batch: number, part: number): string {
  return `${sweepFolder(id)}unfinished/batch-${numberKey(batch)}-${part}.json`;
}

/** A task is a batch or, where rows have parts, a batch × one part. */
export function taskCount({ batches }: SweepShape): number {
  return batches.total * (batches.parts ?? 1);
}

export function batchOfTask({ batches }: SweepShape, task: number): number {
  return Math.floor(task / (batches.parts ?? 1));
}

export function findingKey(id: string, key: string): string {
  return `${sweepFolder(id)}findings/${key}.json`;
}

/** The checkpoint of a job or an audit. */
export function workFolder(id: string, key: string): string {
  return `${sweepFolder(id)}work/${key}/`;
}

export function resultsFolder(id: string): string {
  return `${FILE_PREFIXES.results}sweep=${id}/`;
}

export function batchKey(id: string, batch: number): string {
  return `${resultsFolder(id)}batch-${numberKey(batch)}.parquet`;
}

export function sweepAddress(id: string): RecordAddress {
  return { partition: PARTITION_PREFIXES.sweeps, key: id };
}

export function timelineAddress({ id, createdAt }: Pick<SweepRecord, 'id' | 'createdAt'>): RecordAddress {
  return { partition: PARTITION_PREFIXES.timeline, key: `${createdAt.replace(/\D/g, '')}-${id}` };
}

export function requestAddress(keyDigest: string): RecordAddress {
  return { partition: PARTITION_PREFIXES.requests, key: keyDigest };
}

/** A record that is keyed by a batch's, a group's or an attempt's number. */
export function numbered(partition: string, value: number): RecordAddress {
  return { partition, key: numberKey(value) };
}

export function partitionOf(kind: 'groups' | 'failures' | 'damage' | 'leases' | 'jobs', id: string): string {
  return PARTITION_PREFIXES[kind] + id;
}

export function jobAddress({ kind, id, key }: Record<'kind' | 'id' | 'key', string>): RecordAddress {
  return { partition: kind === DELETION_JOB ? PARTITION_PREFIXES.deletions : partitionOf('jobs', id), key };
}

export function batchPartition(id: string, group: number): string {
  return `${PARTITION_PREFIXES.batches}${id}/${group}`;
}

export function batchAddress(sweep: SweepShape, batch: number): RecordAddress {
  return numbered(batchPartition(sweep.id, groupOf(sweep, batch)), batch);
}

export function summaryAddress(id: string, index: number): RecordAddress {
  return numbered(`${PARTITION_PREFIXES.summaries}${id}/${index % SUMMARY_PARTITIONS}`, index);
}

/** With about √n groups of √n batches, counting n batches takes about 2√n reads. */
export function groupSize({ batches }: SweepShape): number {
  return Math.max(SMALLEST_GROUP, Math.ceil(Math.sqrt(batches.total)));
}

export function groupOf(sweep: SweepShape, batch: number): number {
  return Math.floor(batch / groupSize(sweep));
}

/** The batch numbers in a group. */
export function batchesIn(sweep: SweepShape, group: number): IndexRange {
  const size = groupSize(sweep);
  return { start: group * size, end: Math.min((group + 1) * size, sweep.batches.total) };
}

/** The scenario indices in a batch. */
export function indicesIn({ batches, counts }: SweepShape, batch: number): IndexRange {
  const { size, starts } = batches;
  if (starts) return { start: starts[batch], end: starts[batch + 1] ?? counts.total };
  return { start: batch * size, end: Math.min((batch + 1) * size, counts.total) };
}

/** The batch that holds a scenario. */
export function batchOf({ batches: { size, starts } }: SweepShape, index: number): number {
  return starts ? starts.findLastIndex((start) => start <= index) : Math.floor(index / size);
}
