import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FUNCTION_NAMES, type FunctionName } from '../../functions/settings.js';
import type { SynthesisOptions } from '../../infra/synthesize.js';
import { type Call, type Caller, guardedEndpoint } from './endpoint.js';
import { Executions } from './executions.js';
import { gateway } from './gateway.js';
import { Lambda, type Outcome } from './lambda.js';
import { jsonReply, listen, type Received, type Reply } from './loopback.js';
import { type Moto, startMoto } from './moto.js';
import { statementsOf } from './policy.js';
import { provision } from './provision.js';
import { type Resource, resourcesOf, type Template } from './template.js';
import { announceEnded, ticks } from './triggers.js';

/** The access key with which moto's state machines make their calls. */
const STATE_MACHINE_KEY = 'ak';
const EVENT_MILLISECONDS = 1_000;

/** Each hook stands round one step, and may delay it, repeat it or answer in its place. */
export interface Hooks {
  aroundInvoke?(name: FunctionName, event: string, invoke: (seconds?: number) => Promise<Outcome>): Promise<Outcome>;
  aroundCall?(calls: Call[], request: Received, forward: () => Promise<Reply>): Promise<Reply>;
}

export interface EmulatorOptions {
  props?: SynthesisOptions;
  port?: number;
  /** Refuse API requests that are not signed with the dummy credentials. */
  requireSignature?: boolean;
  onCall?(call: Call): void;
  onLog?(line: string): void;
}

export interface Emulator {
  /** The API's. */
  url: string;
  moto: Moto;
  template: Template;
  /** The policies in force, by access key. */
  callers: Map<string, Caller>;
  executions: Executions;
  hooks: Hooks;
  tick(schedule: string, time: string): Promise<Outcome>;
  close(): Promise<void>;
}

/**
 * Runs the synthesized stack on loopback. moto is S3, DynamoDB, Step Functions, Scheduler and EventBridge; this
 * process is Lambda, API Gateway and IAM.
 */
export async function startEmulator(options: EmulatorOptions = {}): Promise<Emulator> {
  const cleanUps: (() => unknown)[] = [];
  const close = async (): Promise<void> => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  };
  try {
    return { ...(await assemble(options, cleanUps)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function assemble(options: EmulatorOptions, cleanUps: (() => unknown)[]): Promise<Omit<Emulator, 'close'>> {
  const { props, port, requireSignature = false, onCall = () => {}, onLog = () => {} } = options;
  const hooks: Hooks = {};
  const callers = new Map<string, Caller>();
  const lambdas = new Map<string, Lambda>();

  const invoke = (arn: string, event: string): Promise<Outcome> => {
    const lambda = lambdas.get(arn);
    if (!lambda) throw new Error(`The template has no function ${arn}.`);
    const call = (seconds?: number): Promise<Outcome> => lambda.invoke(event, seconds);
    return hooks.aroundInvoke?.(nameOf(lambda.resource), event, call) ?? call();
  };
  const serve = (request: Received, calls: Call[]): Promise<Reply> => {
    const forward = async (): Promise<Reply> => {
      if (calls[0]?.action.startsWith('states:')) return executions.forward(request);
      if (calls[0]?.action !== 'lambda:InvokeFunction') return moto.forward(request);
      const { failed, payload } = await invoke(calls[0].resource, request.body.toString());
      return jsonReply(200, JSON.parse(payload), failed ? { 'x-amz-function-error': 'Unhandled' } : {});
    };
    return hooks.aroundCall?.(calls, request, forward) ?? forward();
  };

  const endpoint = await listen(guardedEndpoint({ callers, serve, onCall }));
  cleanUps.push(endpoint.close);
  const moto = await startMoto(endpoint.port);
  cleanUps.push(moto.close);

  const assembly = mkdtempSync(join(tmpdir(), 'stockrate-stack-'));
  cleanUps.push(() => rmSync(assembly, { recursive: true, force: true }));
  const { synthesize } = await import('../../infra/synthesize.js');
  // The CDK's check against CloudFormation's schemas would take longer than all the rest of the start.
  process.env.CDK_VALIDATION ??= 'false';
  const template: Template = synthesize({ ...props, outdir: assembly }).template;
  await provision(moto, template);

  for (const resource of resourcesOf(template, 'AWS::Lambda::Function')) {
    const lambda = new Lambda(resource, { assembly, endpoint: endpoint.url, onLog });
    cleanUps.push(() => lambda.close());
    lambdas.set(resource.arn, lambda);
    callers.set(resource.name, {
      name: nameOf(resource),
      statements: statementsOf(template, resource.properties.Role),
    });
  }
  const [machine] = resourcesOf(template, 'AWS::StepFunctions::StateMachine');
  callers.set(STATE_MACHINE_KEY, {
    name: 'state machine',
    statements: statementsOf(template, machine.properties.RoleArn),
  });

  const executions = new Executions(moto, machine);
  const sendEvents = (): Promise<void> => announceEnded(executions, template, invoke);
  const timer = setInterval(() => sendEvents().catch((error) => onLog(String(error))), EVENT_MILLISECONDS);
  cleanUps.push(() => clearInterval(timer));

  const api = await listen(gateway({ template, requireSignature, invoke }), port);
  cleanUps.push(api.close);
  return { url: api.url, moto, template, callers, executions, hooks, tick: ticks(moto, template, invoke) };
}

/** Which of the stack's functions a resource is, going by its logical ID. */
export function nameOf({ name }: Resource): FunctionName {
  return FUNCTION_NAMES.find((known) => name.includes(`${known}function`)) as FunctionName;
}
