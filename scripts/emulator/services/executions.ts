import { jsonReply, type Received, type Reply } from '../loopback.js';
import { ACCOUNT, type Moto, REGION } from '../moto.js';
import type { Properties, Resource } from '../template.js';

export interface EndedExecution {
  stateMachineArn: string;
  name: string;
  status: string;
}

/**
 * The executions of the template's state machine. moto 5.2 fails to start a second execution in any one account, so
 * each has an account of its own there, with a copy of the machine. The stack's functions see only the template's ARN.
 */
export class Executions {
  /** An update of the stack replaces it, for the executions that start afterwards. */
  machine: Resource;
  readonly #moto: Moto;
  readonly #accounts = new Map<string, string>();
  readonly #starts = new Map<string, Promise<Reply>>();
  /** moto calls a stopped execution running until its tasks return. AWS calls it aborted at once. */
  readonly #stopped = new Set<string>();
  readonly #unreported = new Set<string>();

  constructor(moto: Moto, machine: Resource) {
    this.#moto = moto;
    this.machine = machine;
  }

  /** Answers a function's request to Step Functions. */
  forward({ headers, body }: Received): Promise<Reply> {
    const operation = String(headers['x-amz-target']).replace(/^.*\./, '');
    const { name, input, executionArn } = JSON.parse(body.toString());
    if (executionArn) return this.#sendAbout(executionArn.split(':').at(-1), operation);
    const start = this.#starts.get(name) ?? this.#start(name, input);
    this.#starts.set(name, start);
    return start;
  }

  /** Calls an operation, such as `StopExecution`, on the execution with this name. */
  async call(operation: string, name: string): Promise<Properties> {
    return JSON.parse(String((await this.#sendAbout(name, operation)).body));
  }

  /** Those that have ended since the last call. */
  async takeEnded(): Promise<EndedExecution[]> {
    const ended: EndedExecution[] = [];
    for (const name of this.#unreported) {
      const { status } = await this.call('DescribeExecution', name);
      if (status !== 'RUNNING' && this.#unreported.delete(name)) {
        ended.push({ stateMachineArn: this.machine.arn, name, status });
      }
    }
    return ended;
  }

  async #start(name: string, input: string): Promise<Reply> {
    const account = String(this.#accounts.size + 1).padStart(12, '0');
    this.#accounts.set(name, account);
    const { DefinitionString: definition, RoleArn: roleArn } = this.machine.properties;
    const created = await this.#send(account, 'CreateStateMachine', { name: this.machine.name, definition, roleArn });
    if (created.status !== 200) return created;
    const stateMachineArn = this.machine.arn.replace(ACCOUNT, account);
    const started = await this.#send(account, 'StartExecution', { stateMachineArn, name, input });
    if (started.status === 200) this.#unreported.add(name);
    return started;
  }

  async #sendAbout(name: string, operation: string): Promise<Reply> {
    if (operation === 'DescribeExecution' && this.#stopped.has(name))
      return jsonReply(200, { name, status: 'ABORTED' });
    if (operation === 'StopExecution' && (await this.call('DescribeExecution', name)).status === 'RUNNING') {
      this.#stopped.add(name);
    }
    const account = this.#accounts.get(name) ?? ACCOUNT;
    const executionArn = `arn:aws:states:${REGION}:${account}:execution:${this.machine.name}:${name}`;
    return this.#send(account, operation, { executionArn });
  }

  #send(account: string, operation: string, input: object): Promise<Reply> {
    return this.#moto.call('states', `AWSStepFunctions.${operation}`, input, account);
  }
}
