import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { CREDENTIALS, REGION } from '../moto.js';
import type { Resource } from '../template.js';

/** Of a call, and of its answer. */
export const MAX_PAYLOAD_BYTES = 6 * 1024 * 1024;

export interface Outcome {
  failed: boolean;
  /** The account's quota was used up, so the function never ran. */
  throttled?: true;
  /** JSON: the answer, or the error. */
  payload: string;
}

export interface LambdaOptions {
  /** Holds the function's code. */
  folder: string;
  /** Where the function's AWS calls go. It signs them with its own name as the access key. */
  endpoint: string;
  onLog(line: string): void;
}

export function failure(errorType: string, errorMessage: string): Outcome {
  return { failed: true, payload: JSON.stringify({ errorType, errorMessage }) };
}

/** A function from the template. Like Lambda, it gives each call an instance, here a thread, and keeps it warm. */
export class Lambda {
  readonly resource: Resource;
  readonly #options: LambdaOptions;
  readonly #instances = new Set<Worker>();
  readonly #idle: Worker[] = [];

  constructor(resource: Resource, options: LambdaOptions) {
    this.resource = resource;
    this.#options = options;
  }

  async invoke(event: string, seconds: number = this.resource.properties.Timeout): Promise<Outcome> {
    if (Buffer.byteLength(event) > MAX_PAYLOAD_BYTES) return failure('RequestTooLargeException', 'Over 6 MB.');
    const instance = this.#idle.pop() ?? this.#launch();
    const signal = AbortSignal.timeout(seconds * 1_000);
    try {
      instance.postMessage({ event, deadline: Date.now() + seconds * 1_000 });
      const [outcome] = await once(instance, 'message', { signal });
      this.#idle.push(instance);
      const fits = Buffer.byteLength(outcome.payload) <= MAX_PAYLOAD_BYTES;
      return fits ? outcome : failure('Function.ResponseSizeTooLarge', 'Over 6 MB.');
    } catch (error) {
      this.#instances.delete(instance);
      await instance.terminate();
      if (signal.aborted) return failure('Sandbox.Timedout', `Task timed out after ${seconds.toFixed(2)} seconds`);
      return failure('Runtime.ExitError', String(error));
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#instances].map((instance) => instance.terminate()));
  }

  #launch(): Worker {
    const { name, arn, properties } = this.resource;
    const [file, exportName] = properties.Handler.split('.');
    const instance = new Worker(new URL('./function-thread.mjs', import.meta.url), {
      workerData: {
        file: pathToFileURL(join(this.#options.folder, `${file}.mjs`)).href,
        exportName,
        context: { functionName: name, invokedFunctionArn: arn, memoryLimitInMB: String(properties.MemorySize) },
      },
      env: {
        ...properties.Environment?.Variables,
        AWS_REGION: REGION,
        AWS_LAMBDA_FUNCTION_MEMORY_SIZE: String(properties.MemorySize),
        AWS_ENDPOINT_URL: this.#options.endpoint,
        AWS_ACCESS_KEY_ID: name,
        AWS_SECRET_ACCESS_KEY: CREDENTIALS.secretAccessKey,
        AWS_EC2_METADATA_DISABLED: 'true',
      },
      resourceLimits: { maxOldGenerationSizeMb: properties.MemorySize },
      execArgv: ['--no-warnings'],
      stdout: true,
      stderr: true,
    });
    for (const input of [instance.stdout, instance.stderr]) createInterface({ input }).on('line', this.#options.onLog);
    this.#instances.add(instance);
    return instance;
  }
}
