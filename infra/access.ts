// Which files and records each function touches, and how. A step can be in mid-work when its sweep is deleted, and
// then removes what it has just written; that is why the steps may delete a sweep's files and parts.
import type { FunctionName } from '../functions/wiring/settings.js';
import {
  attachmentKey,
  FILE_PREFIXES,
  PARTITION_PREFIXES,
  studyKey,
  sweepFolder,
  workFolder,
} from '../lib/runs/storage/layout.js';
import { folderOf, partitionsOf, SCHEDULES } from '../lib/schedule/layout.js';

/** Patterns of keys or of partitions, by the action that they allow. */
export interface Access {
  files: Partial<Record<'GetObject' | 'PutObject' | 'DeleteObject', string[]>>;
  records: Partial<Record<'GetItem' | 'Query' | 'PutItem' | 'DeleteItem' | 'BatchWriteItem', string[]>>;
  executions?: ('StartExecution' | 'DescribeExecution' | 'StopExecution')[];
  publishes?: true;
}

export const BATCH_LISTS = `${sweepFolder('*')}batches-*.json`;
const UNFINISHED_BATCHES = `${sweepFolder('*')}unfinished/*`;
const ATTACHMENTS = attachmentKey('*', '*');
const CHECKPOINTS = `${workFolder('*', '*')}*`;
const SWEEP_FILES = `${FILE_PREFIXES.sweeps}*`;
const RESULTS = `${FILE_PREFIXES.results}*`;
const SCHEDULE_FILES = `${folderOf('*')}*`;
const INPUTS = 'inputs/*';

const { sweeps, timeline, requests, deletions } = PARTITION_PREFIXES;
const each = (kind: keyof typeof PARTITION_PREFIXES): string => `${PARTITION_PREFIXES[kind]}*`;
const [batches, groups, failures, damage] = [each('batches'), each('groups'), each('failures'), each('damage')];
const jobs = each('jobs');
/** The partitions that belong to one sweep. */
const parts = [batches, groups, failures, damage, each('summaries'), each('leases'), jobs];
const { runs, solves, requests: ticks } = partitionsOf('*');
const everything = [sweeps, timeline, requests, deletions, ...parts, SCHEDULES, runs, solves, ticks];

export const ACCESS: Record<FunctionName, Access> = {
  plan: {
    files: {
      GetObject: [studyKey('*'), ATTACHMENTS, RESULTS, CHECKPOINTS],
      PutObject: [BATCH_LISTS, ATTACHMENTS, CHECKPOINTS],
      DeleteObject: [SWEEP_FILES, RESULTS],
    },
    records: {
      GetItem: [sweeps, groups],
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
      GetObject: [SWEEP_FILES, RESULTS, SCHEDULE_FILES],
      PutObject: [SWEEP_FILES, SCHEDULE_FILES],
      DeleteObject: [SWEEP_FILES, RESULTS, SCHEDULE_FILES],
    },
    records: {
      GetItem: [sweeps, batches, groups, jobs, deletions, runs, ticks],
      Query: [sweeps, ...parts, runs, solves],
      PutItem: [sweeps, groups, damage, jobs, deletions, runs, ticks],
      DeleteItem: [sweeps, timeline, batches, damage, jobs, deletions, runs, solves, ticks],
      BatchWriteItem: parts,
    },
    executions: ['StartExecution', 'DescribeExecution'],
    publishes: true,
  },
  recompute: {
    files: {
      GetObject: [INPUTS, SWEEP_FILES, RESULTS, SCHEDULE_FILES],
      PutObject: [SWEEP_FILES, SCHEDULE_FILES],
      DeleteObject: [SWEEP_FILES, RESULTS, SCHEDULE_FILES],
    },
    records: {
      GetItem: [sweeps, requests, batches, groups, jobs, SCHEDULES, runs, ticks],
      Query: [sweeps, ...parts, runs, solves],
      PutItem: [sweeps, timeline, requests, groups, damage, jobs, runs, solves, ticks],
      DeleteItem: [jobs, runs, solves, ticks],
      BatchWriteItem: parts,
    },
    executions: ['StartExecution', 'DescribeExecution'],
    publishes: true,
  },
  api: {
    files: {
      GetObject: [INPUTS, SWEEP_FILES, RESULTS, SCHEDULE_FILES],
      PutObject: [INPUTS, SWEEP_FILES, SCHEDULE_FILES],
      DeleteObject: [INPUTS, SWEEP_FILES, RESULTS, SCHEDULE_FILES],
    },
    records: {
      GetItem: everything,
      Query: everything,
      PutItem: [sweeps, timeline, requests, groups, damage, jobs, deletions, SCHEDULES, runs, solves, ticks],
      DeleteItem: [sweeps, timeline, requests, jobs, deletions, SCHEDULES, runs, solves, ticks],
      BatchWriteItem: [...parts, runs, solves, ticks],
    },
    executions: ['StartExecution', 'DescribeExecution', 'StopExecution'],
    publishes: true,
  },
};
