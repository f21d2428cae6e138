// The state machine, in the Amazon States Language:
//
//   a sweep:  List batches → Solve batches (one child execution for each number in a list in S3) → Finish
//   a job:    Work, again and again until it is done
//
// Only a run's or a job's name, a batch's number and an error ever pass between states, so no payload grows with the sweep. Each
// child has a history of its own, so the parent's does not grow either.

import { NO_TURN_ERROR } from '../../lib/aws/names.js';

/** Where the Map writes its children's outputs, which would otherwise be gathered into one payload. Nothing reads them. */
export const MAP_RESULTS_PREFIX = 'map-runs';
export const MAP_LABEL = 'Batches';

const EXECUTION_SECONDS = 7 * 24 * 3600;
/** A little more than a function's own limit. */
const TASK_SECONDS = 960;

const PATIENT = { BackoffRate: 2, MaxDelaySeconds: 60, JitterStrategy: 'FULL' };

const RETRY = [
  // Waiting for a turn is normal where the account's Lambda quota is below the Map's concurrency.
  { ErrorEquals: ['Lambda.TooManyRequestsException'], IntervalSeconds: 2, MaxAttempts: 50, ...PATIENT },
  {
    ErrorEquals: [
      'Lambda.ServiceException',
      'Lambda.AWSLambdaException',
      'Lambda.SdkClientException',
      'Lambda.ClientExecutionTimeoutException',
      'StoreError',
    ],
    IntervalSeconds: 2,
    MaxAttempts: 6,
    ...PATIENT,
  },
  // The batch has saved what it solved, and the next call goes on from there.
  { ErrorEquals: ['OutOfTimeError'], IntervalSeconds: 1, MaxAttempts: 3, BackoffRate: 1 },
  // Killed for its time or its memory. Another try rarely helps, and may cost a whole function's time again.
  {
    ErrorEquals: ['Sandbox.Timedout', 'Runtime.OutOfMemory', 'Lambda.Unknown', 'States.Timeout'],
    IntervalSeconds: 2,
    MaxAttempts: 1,
    ...PATIENT,
  },
  { ErrorEquals: ['States.ALL'], IntervalSeconds: 1, MaxAttempts: 2, ...PATIENT },
];

/** A wait of a minute on average, so a sweep waits about two days for its turn, in 9,000 events of history. */
const WAIT_FOR_TURN = {
  ErrorEquals: [NO_TURN_ERROR],
  IntervalSeconds: 2,
  MaxAttempts: 3_000,
  ...PATIENT,
  MaxDelaySeconds: 120,
};

/** An audit saves its place when its time runs out. The largest needs a few calls; this allows twelve hours. */
const GO_ON_AUDITING = { ErrorEquals: ['OutOfTimeError'], IntervalSeconds: 1, MaxAttempts: 48, BackoffRate: 1 };
const AUDIT_RETRY = [GO_ON_AUDITING, ...RETRY.filter(({ ErrorEquals }) => !ErrorEquals.includes('OutOfTimeError'))];

export interface DefinitionOptions {
  partition: string;
  bucket: string;
  concurrency: number;
  functionArns: Record<'plan' | 'solve' | 'finish', string>;
}

export function sweepDefinition({ partition, bucket, concurrency, functionArns }: DefinitionOptions): object {
  const integration = (name: string): string => `arn:${partition}:states:::${name}`;
  const call = (name: keyof typeof functionArns): object => ({
    Type: 'Task',
    Resource: integration('lambda:invoke'),
    Parameters: { FunctionName: functionArns[name], 'Payload.$': '$' },
    TimeoutSeconds: TASK_SECONDS,
    Retry: RETRY,
  });
  const onFailure = (next: string): object[] => [{ ErrorEquals: ['States.ALL'], ResultPath: '$.failure', Next: next }];
  const status = { 'status.$': '$.Payload.status' };
  const work = { ...call('finish'), ResultSelector: status, ResultPath: '$.step', Next: 'Job ended?' };

  return {
    Comment: 'Solves the missing batches of one stockrate sweep, or carries out one job on it.',
    TimeoutSeconds: EXECUTION_SECONDS,
    StartAt: 'A job?',
    States: {
      'A job?': {
        Type: 'Choice',
        Choices: [{ Variable: '$.job', IsPresent: true, Next: 'Work' }],
        Default: 'List batches',
      },
      Work: { ...work, Catch: onFailure('Record job failure') },
      'Record job failure': work,
      'Job ended?': {
        Type: 'Choice',
        Choices: [
          { Variable: '$.step.status', StringEquals: 'paused', Next: 'Work' },
          { Variable: '$.step.status', StringEquals: 'failed', Next: 'Job failed' },
        ],
        Default: 'Done',
      },
      'Job failed': { Type: 'Fail', Error: 'JobFailed', Cause: 'Asking for what the job was to make says why.' },
      'List batches': {
        ...call('plan'),
        Retry: [WAIT_FOR_TURN, ...AUDIT_RETRY],
        ResultSelector: { 'batchListKey.$': '$.Payload.batchListKey', 'batches.$': '$.Payload.batches' },
        ResultPath: '$.list',
        Catch: onFailure('Finish'),
        Next: 'Any batches?',
      },
      'Any batches?': {
        Type: 'Choice',
        Choices: [{ Variable: '$.list.batches', NumericGreaterThan: 0, Next: 'Solve batches' }],
        Default: 'Finish',
      },
      'Solve batches': {
        Type: 'Map',
        Label: MAP_LABEL,
        MaxConcurrency: concurrency,
        ItemReader: {
          Resource: integration('s3:getObject'),
          ReaderConfig: { InputType: 'JSON' },
          Parameters: { Bucket: bucket, 'Key.$': '$.list.batchListKey' },
        },
        ItemSelector: { 'run.$': '$.run', 'batch.$': '$$.Map.Item.Value' },
        ItemProcessor: {
          // An Express child would end after five minutes, a third of a function's time.
          ProcessorConfig: { Mode: 'DISTRIBUTED', ExecutionType: 'STANDARD' },
          StartAt: 'Solve',
          // A child never fails, because that would stop the other batches.
          States: {
            Solve: { ...call('solve'), ResultPath: null, Catch: onFailure('Record failure'), End: true },
            'Record failure': { ...call('solve'), ResultPath: null, Catch: onFailure('Leave missing'), End: true },
            'Leave missing': { Type: 'Succeed' },
          },
        },
        ResultWriter: {
          Resource: integration('s3:putObject'),
          Parameters: { Bucket: bucket, Prefix: MAP_RESULTS_PREFIX },
        },
        ResultPath: null,
        Catch: onFailure('Finish'),
        Next: 'Finish',
      },
      Finish: { ...call('finish'), Retry: AUDIT_RETRY, ResultSelector: status, Next: 'Sweep failed?' },
      'Sweep failed?': {
        Type: 'Choice',
        Choices: [{ Variable: '$.status', StringEquals: 'failed', Next: 'Failed' }],
        Default: 'Done',
      },
      Failed: { Type: 'Fail', Error: 'SweepFailed', Cause: 'Some scenarios have no row. `stockrate status` says why.' },
      Done: { Type: 'Succeed' },
    },
  };
}
