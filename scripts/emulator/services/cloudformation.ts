// As much of CloudFormation as the CDK command uses to deploy the stack. moto's own cannot create a Scheduler group or
// run a function, so it is left with the CDK's bootstrap stack.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { unzipSync } from 'fflate';
import type { Received, Reply } from '../loopback.js';
import { ACCOUNT, type Moto, REGION } from '../moto.js';
import { outputsOf, type Properties, type Resource, type Template } from '../template.js';

/** The account that the stack goes into. */
export interface Site {
  moto: Moto;
  url: string;
  install(template: Template, folderOf: (lambda: Resource) => Promise<string>): Promise<unknown>;
}

interface Stack {
  StackId: string;
  StackName: string;
  StackStatus: string;
  CreationTime: string;
  /** The template in force, and the one that a change set proposes. */
  body?: string;
  proposed?: string;
}

export class CloudFormation {
  readonly #site: Site;
  readonly #code = mkdtempSync(join(tmpdir(), 'stockrate-code-'));
  #stack?: Stack;

  constructor(site: Site) {
    this.#site = site;
  }

  async answer(request: Received): Promise<Reply> {
    const input = Object.fromEntries(new URLSearchParams(request.body.toString()));
    const { Action, ChangeSetName = '', StackName = ChangeSetName } = input;
    if (StackName.includes('CDKToolkit')) return this.#site.moto.forward(request);
    if (Action === 'CreateChangeSet') this.#stack ??= newStack(StackName);
    const stack = this.#stack;
    const isMine = stack && (StackName === stack.StackName || StackName.startsWith(stack.StackId));
    if (!isMine) return refusal(`Stack with id ${StackName} does not exist`);
    if (Action === 'DescribeChangeSet' && !stack.proposed) return refusal('No such change set', 'ChangeSetNotFound');
    const result = await this.#carryOut(stack, input);
    if (!result) return refusal(`The emulator's CloudFormation has no ${Action}.`);
    return { status: 200, body: xml({ [`${Action}Response`]: { [`${Action}Result`]: result } }) };
  }

  close(): void {
    rmSync(this.#code, { recursive: true, force: true });
  }

  async #carryOut(stack: Stack, input: Record<string, string>): Promise<Properties | undefined> {
    const { body, proposed, ...summary } = stack;
    const changeSetId = `${stack.StackId}/changeSet`;
    switch (input.Action) {
      case 'DescribeStacks': {
        const outputs = Object.entries(body ? outputsOf(JSON.parse(body), this.#site.url) : {});
        return {
          Stacks: [{ ...summary, Outputs: outputs.map(([OutputKey, OutputValue]) => ({ OutputKey, OutputValue })) }],
        };
      }
      case 'GetTemplate':
        return { TemplateBody: body ?? '{}' };
      case 'CreateChangeSet': {
        const [, bucket, key] = /([^/]+)\/([^/]+)$/.exec(input.TemplateURL ?? '') ?? [];
        stack.proposed = input.TemplateBody ?? new TextDecoder().decode(await this.#download(bucket, key));
        return { Id: changeSetId, StackId: stack.StackId };
      }
      case 'DescribeChangeSet': {
        const named = { ChangeSetId: changeSetId, ChangeSetName: 'cdk-deploy-change-set' };
        return { ...summary, ...named, Status: 'CREATE_COMPLETE', ExecutionStatus: 'AVAILABLE', Changes: [] };
      }
      case 'ExecuteChangeSet':
        await this.#site.install(JSON.parse(String(proposed)), (lambda) => this.#unpack(lambda));
        Object.assign(stack, { body: proposed, StackStatus: body ? 'UPDATE_COMPLETE' : 'CREATE_COMPLETE' });
        return {};
      case 'DeleteChangeSet':
        stack.proposed = undefined;
        return {};
      case 'DescribeStackEvents':
      case 'DescribeEvents':
        return {};
    }
  }

  /** The code that runs is what the CDK command uploaded. */
  async #unpack({ properties: { Code } }: Resource): Promise<string> {
    const folder = join(this.#code, Code.S3Key);
    for (const [name, bytes] of Object.entries(unzipSync(await this.#download(Code.S3Bucket, Code.S3Key)))) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), bytes);
    }
    return folder;
  }

  async #download(Bucket: string, Key: string): Promise<Uint8Array> {
    const { Body } = await new S3Client(this.#site.moto.connection).send(new GetObjectCommand({ Bucket, Key }));
    return (await Body?.transformToByteArray()) ?? new Uint8Array();
  }
}

function newStack(StackName: string): Stack {
  const StackId = `arn:aws:cloudformation:${REGION}:${ACCOUNT}:stack/${StackName}/1`;
  return { StackId, StackName, StackStatus: 'REVIEW_IN_PROGRESS', CreationTime: new Date().toISOString() };
}

function refusal(Message: string, Code = 'ValidationError'): Reply {
  return { status: 400, body: xml({ ErrorResponse: { Error: { Type: 'Sender', Code, Message } } }) };
}

function xml(value: unknown): string {
  if (Array.isArray(value)) return value.map((member) => xml({ member })).join('');
  if (typeof value !== 'object' || value === null)
    return String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return Object.entries(value)
    .map(([name, inner]) => `<${name}>${xml(inner)}</${name}>`)
    .join('');
}
