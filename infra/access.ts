// Which files and records each function touches, and how. A step can be in mid-work when its sweep is deleted, and
// then removes what it has just written; that is why the steps may delete a sweep's files and parts.
import type { FunctionName } from '../functions/settings.js';
import { folderOf, partitionsOf, SCHEDULES } from '../lib/schedule/layout.js';
import { FILE_PREFIXES, PARTITION_PREFIXES, sweepFolder } from '../lib/sweep/storage/layout.js';

/** Patterns of keys or of partitions, by the action that they allow. */
export interface Access {
  files: Partial<Record<'GetObject' | 'PutObject' | 'DeleteObject', string[]>>;
  records: Partial<Record<'GetItem' | 'Query' | 'PutItem' | 'DeleteItem' | 'BatchWriteItem', string[]>>;
  executions?: ('StartExecution' | 'DescribeExecution' | 'StopExecution')[];
  publishes?: true;
}

export const BATCH_LISTS = `${sweepFolder('*')}batches-*.json`;
const UNFINISHED_BATCHES = `${sweepFolder('*')}unfinished/*`;
const SWEEP_FILES = `${FILE_PREFIXES.sweeps}*`;
const RESULTS = `${FILE_PREFIXES.results}*`;
const CHANGES = `${folderOf('*')}*`;
const INPUTS = 'inputs/*';

const { sweeps, timeline, requests } = PARTITION_PREFIXES;
const each = (kind: keyof typeof PARTITION_PREFIXES): string => `${PARTITION_PREFIXES[kind]}*`;
const [batches, groups, failures, damage] = [each('batches'), each('groups'), each('failures'), each('damage')];
/** The partitions that belong to one sweep. */
const parts = [batches, groups, failures, damage, each('summaries'), each('leases')];
const { runs, solves, requests: ticks } = partitionsOf('*');
const everything = [sweeps, timeline, requests, ...parts, SCHEDULES, runs, solves, ticks];

export const ACCESS: Record<FunctionName, Access> = {
  plan: {
    files: { GetObject: [RESULTS], PutObject: [BATCH_LISTS], DeleteObject: [SWEEP_FILES, RESULTS] },
    records: {
      GetItem: [sweeps],
      Query: parts,
      PutItem: [sweeps, groups],
      DeleteItem: [batches, damage],
      BatchWriteItem: parts,
    },
  },
  solve: {
    files: { GetObject: [SWEEP_FILES], PutObject: [RESULTS, UNFINISHED_BATCHES], DeleteObject: [SWEEP_FILES, RESULTS] },
    records: {
      GetItem: [sweeps, batches, groups],
      Query: parts,
      PutItem: [batches, groups, failures],
      BatchWriteItem: parts,
    },
  },
  finish: {
    files: {
      GetObject: [SWEEP_FILES, RESULTS],
      PutObject: [SWEEP_FILES, CHANGES],
      DeleteObject: [SWEEP_FILES, RESULTS],
    },
    records: {
      GetItem: [sweeps, batches, groups, runs],
      Query: [sweeps, ...parts, solves],
      PutItem: [sweeps, groups, damage, runs],
      DeleteItem: [batches, damage],
      BatchWriteItem: parts,
    },
    executions: ['DescribeExecution'],
    publishes: true,
  },
  recompute: {
    files: {
      GetObject: [INPUTS, SWEEP_FILES, RESULTS],
      PutObject: [SWEEP_FILES, CHANGES],
      DeleteObject: [SWEEP_FILES],
    },
    records: {
      GetItem: [sweeps, requests, batches, groups, SCHEDULES, runs, ticks],
      Query: [sweeps, batches, groups, runs, solves],
      PutItem: [sweeps, timeline, requests, groups, damage, runs, solves, ticks],
    },
    executions: ['StartExecution', 'DescribeExecution'],
    publishes: true,
  },
  api: {
    files: {
      GetObject: [INPUTS, SWEEP_FILES, RESULTS, CHANGES],
      PutObject: [INPUTS, SWEEP_FILES, CHANGES],
      DeleteObject: [INPUTS, SWEEP_FILES, RESULTS, CHANGES],
    },
    records: {
      GetItem: everything,
      Query: everything,
      PutItem: [sweeps, timeline, requests, groups, damage, SCHEDULES, runs, solves, ticks],
      DeleteItem: [sweeps, timeline, requests, SCHEDULES],
      BatchWriteItem: [...parts, runs, solves, ticks],
    },
    executions: ['StartExecution', 'DescribeExecution', 'StopExecution'],
    publishes: true,
  },
};
