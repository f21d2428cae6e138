import { FUNCTION_NAMES, type FunctionName } from '../../functions/wiring/settings.js';
import { type Call, type Caller, guardedEndpoint } from './iam/endpoint.js';
import { permissionsNeeded, signerOf } from './iam/permissions-needed.js';
import { statementsOf } from './iam/policy.js';
import { jsonReply, type Listener, listen, type Received, type Reply } from './loopback.js';
import { type Moto, startMoto } from './moto.js';
import { CloudFormation } from './services/cloudformation.js';
import { Executions } from './services/executions.js';
import { gateway } from './services/gateway.js';
import { Lambda, type Outcome } from './services/lambda.js';
import { provision } from './services/provision.js';
import { Quota } from './services/quota.js';
import { Triggers } from './services/triggers.js';
import { type Resource, resourcesOf, type Template } from './template.js';

/** The access key with which moto's state machines make their calls. */
const STATE_MACHINE_KEY = 'ak';
const EVENT_MILLISECONDS = 1_000;
const USUAL_QUOTA = 1_000;

/** Each hook stands round one step, and may delay it, repeat it or answer in its place. */
export interface Hooks {
  aroundInvoke?(name: FunctionName, event: string, invoke: (seconds?: number) => Promise<Outcome>): Promise<Outcome>;
  aroundCall?(calls: Call[], request: Received, forward: () => Promise<Reply>): Promise<Reply>;
  /** Scheduler and EventBridge use up their retries on a function for which this is true. */
  isUnreachable?(name: FunctionName): boolean;
}

export interface AccountOptions {
  /** The API's. */
  port?: number;
  /** Refuse API requests that are not signed with the dummy credentials. */
  requireSignature?: boolean;
  /** How many Lambda calls may be under way at once. */
  quota?: number;
  onCall?(call: Call): void;
  onLog?(line: string): void;
}

/** What runs once a template has been installed. */
export interface InstalledStack {
  template: Template;
  executions: Executions;
  triggers: Triggers;
  answer(request: Received): Promise<Reply>;
}

/**
 * An AWS account on loopback, with room for one stack. moto is S3, DynamoDB, SQS, Step Functions, Scheduler and
 * EventBridge; this process is Lambda, API Gateway, IAM and, for the stack, CloudFormation.
 */
export class Account {
  readonly hooks: Hooks = {};
  /** The policies in force, by access key. */
  readonly callers = new Map<string, Caller>();
  readonly quota: Quota;
  moto!: Moto;
  /** The API's. */
  url = '';
  /** AWS as an administrator sees it, for `AWS_ENDPOINT_URL`. */
  adminUrl = '';
  stack?: InstalledStack;
  readonly #options: AccountOptions;
  readonly #lambdas = new Map<string, Lambda>();
  readonly #cleanUps: (() => unknown)[] = [];
  #stackEndpoint = '';

  private constructor(options: AccountOptions) {
    this.#options = options;
    this.quota = new Quota(options.quota ?? USUAL_QUOTA);
  }

  static async open(options: AccountOptions = {}): Promise<Account> {
    const account = new Account(options);
    await account.#start().catch(async (error) => {
      await account.close();
      throw error;
    });
    return account;
  }

  /** Creates the stack, or updates it and keeps its data. `folderOf` says where a function's code lies. */
  async install(template: Template, folderOf: (lambda: Resource) => string | Promise<string>): Promise<InstalledStack> {
    const { onLog = () => {}, requireSignature = false } = this.#options;
    await provision(this.moto, template, this.stack?.template);
    await this.#closeFunctions();
    for (const resource of resourcesOf(template, 'AWS::Lambda::Function')) {
      const folder = await folderOf(resource);
      this.#lambdas.set(resource.arn, new Lambda(resource, { folder, endpoint: this.#stackEndpoint, onLog }));
      const statements = statementsOf(template, resource.properties.Role);
      this.callers.set(resource.name, { name: nameOf(resource), statements });
    }
    const [machine] = resourcesOf(template, 'AWS::StepFunctions::StateMachine');
    const statements = statementsOf(template, machine.properties.RoleArn);
    this.callers.set(STATE_MACHINE_KEY, { name: 'state machine', statements });
    const executions = this.stack?.executions ?? new Executions(this.moto, machine);
    executions.machine = machine;

    const invoke = (arn: string, event: string): Promise<Outcome> => this.#invoke(arn, event);
    const isUnreachable = (arn: string): boolean =>
      this.hooks.isUnreachable?.(nameOf(this.#lambda(arn).resource)) ?? false;
    const triggers = new Triggers({ moto: this.moto, template, invoke, isUnreachable });
    this.stack = { template, executions, triggers, answer: gateway({ template, requireSignature, invoke }) };
    return this.stack;
  }

  async close(): Promise<void> {
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) await cleanUp();
  }

  async #start(): Promise<void> {
    const { port, onCall = () => {}, onLog = () => {} } = this.#options;
    const serve = (request: Received, calls: Call[]): Promise<Reply> => {
      const forward = (): Promise<Reply> => this.#carryOut(request, calls[0]);
      return this.hooks.aroundCall?.(calls, request, forward) ?? forward();
    };
    const endpoint = await this.#listen(guardedEndpoint({ callers: this.callers, serve, onCall }));
    this.#stackEndpoint = endpoint.url;
    this.moto = await startMoto(endpoint.port);
    this.#cleanUps.push(this.moto.close, () => this.#closeFunctions());

    const sendEvents = async (): Promise<void> => this.stack?.triggers.announceEnded(this.stack.executions);
    const timer = setInterval(() => sendEvents().catch((error) => onLog(String(error))), EVENT_MILLISECONDS);
    this.#cleanUps.push(() => clearInterval(timer));

    const notFound = jsonReply(404, { message: 'Not Found' });
    this.url = (await this.#listen(async (request) => this.stack?.answer(request) ?? notFound, port)).url;
    const cloudFormation = new CloudFormation(this);
    this.#cleanUps.push(() => cloudFormation.close());
    const admin = await this.#listen((request) => {
      const service = signerOf(request)?.service;
      if (service === 'cloudformation') return cloudFormation.answer(request);
      return this.#carryOut(request, service === 'lambda' ? permissionsNeeded(service, request)[0] : undefined);
    });
    this.adminUrl = admin.url;
  }

  async #listen(answer: (request: Received) => Promise<Reply>, port?: number): Promise<Listener> {
    const listener = await listen(answer, port);
    this.#cleanUps.push(listener.close);
    return listener;
  }

  async #carryOut(request: Received, { action, resource } = { action: '', resource: '' }): Promise<Reply> {
    if (this.stack && action.startsWith('states:')) return this.stack.executions.forward(request);
    if (action === 'lambda:GetAccountSettings') {
      const { limit } = this.quota;
      return jsonReply(200, { AccountLimit: { ConcurrentExecutions: limit, UnreservedConcurrentExecutions: limit } });
    }
    if (action !== 'lambda:InvokeFunction') return this.moto.forward(request);
    const { failed, throttled, payload } = await this.#invoke(resource, request.body.toString());
    if (!throttled) return jsonReply(200, JSON.parse(payload), failed ? { 'x-amz-function-error': 'Unhandled' } : {});
    const headers = { 'x-amzn-errortype': 'TooManyRequestsException', 'x-amzn-requestid': 'throttled' };
    return jsonReply(429, { message: 'Rate Exceeded.' }, headers);
  }

  #invoke(arn: string, event: string): Promise<Outcome> {
    const lambda = this.#lambda(arn);
    const call = (seconds?: number): Promise<Outcome> => lambda.invoke(event, seconds);
    return this.quota.admit(() => this.hooks.aroundInvoke?.(nameOf(lambda.resource), event, call) ?? call());
  }

  #lambda(arnOrName: string): Lambda {
    const lambda = [...this.#lambdas.values()].find(({ resource }) =>
      [resource.arn, resource.name].includes(arnOrName),
    );
    if (!lambda) throw new Error(`The template has no function ${arnOrName}.`);
    return lambda;
  }

  async #closeFunctions(): Promise<void> {
    for (const lambda of this.#lambdas.values()) await lambda.close();
  }
}

/** Which of the stack's functions a resource is, going by its logical ID. */
export function nameOf({ name }: Resource): FunctionName {
  return FUNCTION_NAMES.find((known) => name.includes(`${known}function`)) as FunctionName;
}
