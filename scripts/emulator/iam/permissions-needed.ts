// Which IAM permissions a request to AWS needs, read off the wire. A request that is not known here is an error, so
// that a new kind of call cannot slip past the check.
import type { Received } from '../loopback.js';
import { ACCOUNT, REGION } from '../moto.js';
import type { Properties } from '../template.js';
import type { Permission } from './policy.js';

export interface Signer {
  accessKeyId: string;
  service: string;
}

/** Who signed a request or a presigned link, and for which service. */
export function signerOf({ headers, url }: Received): Signer | undefined {
  const credential =
    /Credential=([^,]+)/.exec(headers.authorization ?? '')?.[1] ?? url.searchParams.get('X-Amz-Credential');
  const [accessKeyId, , , service] = credential?.split('/') ?? [];
  return service ? { accessKeyId, service } : undefined;
}

const BY_SERVICE: Record<string, (request: Received) => Permission[] | undefined> = {
  s3: forS3,
  dynamodb: forDynamoDb,
  states: forStepFunctions,
  events: forEventBridge,
  scheduler: forScheduler,
  lambda: forLambda,
};

export function permissionsNeeded(service: string, request: Received): Permission[] {
  const needed = BY_SERVICE[service]?.(request);
  if (needed) return needed;
  throw new Error(`No permission is known for ${service} ${request.method} ${request.url} ${operationOf(request)}`);
}

/** S3 says that a key is missing only to a caller who may list the bucket. Anyone else is denied. */
export function neededToMiss({ url }: Received): Permission {
  return { action: 's3:ListBucket', resource: `arn:aws:s3:::${pathOf(url)[0]}` };
}

const arn = (service: string, resource: string): string => `arn:aws:${service}:${REGION}:${ACCOUNT}:${resource}`;
const pathOf = (url: URL): string[] => url.pathname.slice(1).split('/').map(decodeURIComponent);
const jsonOf = ({ body }: Received): Properties => JSON.parse(body.toString() || '{}');
const operationOf = ({ headers }: Received): string => String(headers['x-amz-target'] ?? '').replace(/^.*\./, '');

function forS3({ method, url, body }: Received): Permission[] | undefined {
  const [bucket, ...rest] = pathOf(url);
  const key = rest.join('/');
  const on = (action: string, name: string): Permission => ({ action, resource: `arn:aws:s3:::${bucket}/${name}` });
  if (key) {
    const action = { GET: 's3:GetObject', PUT: 's3:PutObject', DELETE: 's3:DeleteObject' }[method];
    return action ? [on(action, key)] : undefined;
  }
  if (url.searchParams.has('list-type')) return [{ action: 's3:ListBucket', resource: `arn:aws:s3:::${bucket}` }];
  if (!url.searchParams.has('delete')) return undefined;
  return [...body.toString().matchAll(/<Key>(.*?)<\/Key>/g)].map(([, name]) => on('s3:DeleteObject', name));
}

function forDynamoDb(request: Received): Permission[] | undefined {
  const operation = operationOf(request);
  const input = jsonOf(request);
  const on = (table: string, partitions: { S: string }[]): Permission => ({
    action: `dynamodb:${operation}`,
    resource: arn('dynamodb', `table/${table}`),
    context: { 'dynamodb:LeadingKeys': [...new Set(partitions.map(({ S }) => S))] },
  });
  switch (operation) {
    case 'GetItem':
    case 'PutItem':
    case 'DeleteItem':
      return [on(input.TableName, [(input.Key ?? input.Item).pk])];
    case 'Query':
      return [on(input.TableName, [input.ExpressionAttributeValues[':partition']])];
    case 'BatchWriteItem':
      return Object.entries<Properties[]>(input.RequestItems).map(([table, writes]) =>
        on(
          table,
          writes.map((write) => (write.PutRequest?.Item ?? write.DeleteRequest.Key).pk),
        ),
      );
  }
}

function forStepFunctions(request: Received): Permission[] | undefined {
  const { stateMachineArn, executionArn } = jsonOf(request);
  const resource = executionArn ?? stateMachineArn;
  return resource && [{ action: `states:${operationOf(request)}`, resource }];
}

function forEventBridge(request: Received): Permission[] | undefined {
  if (operationOf(request) !== 'PutEvents') return undefined;
  return jsonOf(request).Entries.map(({ EventBusName: bus = 'default', Source }: Properties) => ({
    action: 'events:PutEvents',
    resource: bus.startsWith('arn:') ? bus : arn('events', `event-bus/${bus}`),
    context: { 'events:source': [Source] },
  }));
}

function forScheduler(request: Received): Permission[] | undefined {
  const [kind, name] = pathOf(request.url);
  const operation = { POST: 'CreateSchedule', PUT: 'UpdateSchedule', DELETE: 'DeleteSchedule' }[request.method];
  if (kind !== 'schedules' || !operation) return undefined;
  const { GroupName = request.url.searchParams.get('groupName') ?? 'default', Target } = jsonOf(request);
  const needed = [{ action: `scheduler:${operation}`, resource: arn('scheduler', `schedule/${GroupName}/${name}`) }];
  const context = { 'iam:PassedToService': ['scheduler.amazonaws.com'] };
  return Target ? [...needed, { action: 'iam:PassRole', resource: Target.RoleArn, context }] : needed;
}

function forLambda({ url }: Received): Permission[] | undefined {
  const [, kind, resource, verb] = pathOf(url);
  if (kind === 'account-settings') return [{ action: 'lambda:GetAccountSettings', resource: '*' }];
  return verb === 'invocations' ? [{ action: 'lambda:InvokeFunction', resource }] : undefined;
}
