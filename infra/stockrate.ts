import { Annotations, Names, Stack } from 'aws-cdk-lib';
import type { HttpApi } from 'aws-cdk-lib/aws-apigatewayv2';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { Grant, type IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import type { FunctionName } from '../functions/wiring/settings.js';
import { memoryNotice } from './defaults.js';
import { Handler, type HandlerProps } from './handler.js';
import {
  functionPermissions,
  quotaPermission,
  stateMachineArn,
  stateMachinePermissions,
  timerPermissions,
  turnPermissions,
} from './permissions.js';
import { type StockrateProps, withDefaults } from './props.js';
import { Alarms } from './resources/alarms.js';
import { Catalog } from './resources/catalog.js';
import { DeadLetters, type LostEvents } from './resources/dead-letters.js';
import { Gateway } from './resources/gateway.js';
import { Storage } from './resources/storage.js';
import { Timers } from './resources/timers.js';
import { Workflow } from './resources/workflow.js';

/** The most that Scheduler allows in a group's name. */
const MAX_NAME_LENGTH = 64;

/**
 * stockrate on AWS: an IAM-signed HTTP API, a state machine that fans a sweep out over Lambda, and the bucket and table
 * that keep the results. Its functions come prebuilt, so synthesis needs neither esbuild nor Docker.
 *
 * @example
 * const stockrate = new Stockrate(stack, 'Stockrate', { maxScenarios: 200_000 });
 * stockrate.grantInvoke(planners);
 * new CfnOutput(stack, 'Url', { value: stockrate.url });
 */
export class Stockrate extends Construct {
  /** For `--remote`. */
  readonly url: string;
  readonly api: HttpApi;
  readonly bucket: IBucket;
  readonly table: ITable;
  readonly stateMachine: IStateMachine;
  /** Every alarm is announced here. */
  readonly alarmTopic: ITopic;
  /** The Glue database that holds the table `results`. */
  readonly databaseName: string;
  /** Schedules' ticks that ran out of retries. */
  readonly lostTicks: LostEvents;
  /** Events that told of an execution's end, and ran out of retries. */
  readonly lostEndings: LostEvents;

  constructor(scope: Construct, id: string, props: StockrateProps = {}) {
    super(scope, id);
    const settings = withDefaults(props);
    const { concurrency, totalConcurrency, maxScenarios, requestsPerSecond, logRetention, eventBus } = settings;
    const notice = memoryNotice(settings.memorySize);
    if (notice) Annotations.of(this).addWarningV2('stockrate:memorySize', notice);
    const stack = Stack.of(this);
    const name = Names.uniqueResourceName(this, { maxLength: MAX_NAME_LENGTH, separator: '-' });
    const { bucket, table } = new Storage(this, 'Storage', settings);
    const deadLetters = new DeadLetters(this, 'DeadLetters');

    const resources = {
      bucket,
      table,
      stateMachineName: name,
      encryptionKey: settings.encryptionKey,
      eventBusArn:
        eventBus?.eventBusArn ?? stack.formatArn({ service: 'events', resource: 'event-bus', resourceName: 'default' }),
    };
    const store = { STOCKRATE_BUCKET: bucket.bucketName, STOCKRATE_TABLE: table.tableName };
    const services = {
      ...store,
      STOCKRATE_STATE_MACHINE: stateMachineArn(name),
      STOCKRATE_CONCURRENCY: String(concurrency),
      ...(totalConcurrency === undefined ? {} : { STOCKRATE_TOTAL_CONCURRENCY: String(totalConcurrency) }),
      STOCKRATE_MAX_SCENARIOS: String(maxScenarios),
      STOCKRATE_EVENT_BUS: eventBus?.eventBusArn ?? 'default',
    };
    const handler = (name: FunctionName, environment: HandlerProps['environment'], deadLetterQueue?: IQueue): Handler =>
      new Handler(this, name[0].toUpperCase() + name.slice(1), {
        name,
        environment,
        logRetention,
        memorySize: settings.memorySize,
        deadLetterQueue,
        permissions: functionPermissions(name, resources),
      });

    const plan = handler('plan', totalConcurrency === undefined ? store : services);
    if (totalConcurrency !== undefined)
      for (const statement of turnPermissions(resources)) plan.function.addToRolePolicy(statement);
    const solve = handler('solve', store);
    const finish = handler('finish', services, deadLetters.endings);
    const recompute = handler('recompute', services, deadLetters.ticks);
    const timers = new Timers(this, 'Timers', { name, target: recompute.function, deadLetters: deadLetters.ticks });
    const api = handler('api', {
      ...services,
      STOCKRATE_SCHEDULE_GROUP: timers.groupName,
      STOCKRATE_SCHEDULE_TARGET: recompute.function.functionArn,
      STOCKRATE_SCHEDULE_ROLE: timers.role.roleArn,
      STOCKRATE_SCHEDULE_DEAD_LETTERS: deadLetters.ticks.queueArn,
    });
    for (const statement of [...timerPermissions(timers), quotaPermission()]) api.function.addToRolePolicy(statement);

    const functions = { plan: plan.function, solve: solve.function, finish: finish.function };
    const permissions = stateMachinePermissions(resources, Object.values(functions));
    const workflow = new Workflow(this, 'Workflow', {
      name,
      bucket,
      functions,
      permissions,
      concurrency,
      logRetention,
    });
    const gateway = new Gateway(this, 'Gateway', { name, handler: api.function, requestsPerSecond, logRetention });
    const handlers = { finish, api, recompute };

    this.url = gateway.api.apiEndpoint;
    this.api = gateway.api;
    this.bucket = bucket;
    this.table = table;
    this.stateMachine = workflow.stateMachine;
    this.alarmTopic = new Alarms(this, 'Alarms', {
      name,
      email: settings.alarmEmail,
      workflow,
      gateway,
      deadLetters,
      handlers,
    }).topic;
    this.lostTicks = { queue: deadLetters.ticks, replayTo: recompute.function };
    this.lostEndings = { queue: deadLetters.endings, replayTo: finish.function };
    this.databaseName = new Catalog(this, 'Catalog', { name, bucket }).databaseName;
  }

  /** Lets a user or a role call every route, which is all that `--remote` needs. */
  grantInvoke(grantee: IGrantable): Grant {
    const resourceArns = [this.api.arnForExecuteApi()];
    return Grant.addToPrincipal({ grantee, actions: ['execute-api:Invoke'], resourceArns });
  }
}
