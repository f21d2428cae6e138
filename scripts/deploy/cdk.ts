import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const CDK = createRequire(import.meta.url).resolve('aws-cdk/bin/cdk');

export interface Deployment {
  region: string;
  profile?: string;
  /** For infra/app.ts. */
  context: { stackName: string } & Record<string, string | number>;
}

/** Deploys, and returns the API's URL. An account that is already bootstrapped is left as its owners set it up. */
export async function deployWithCdk(deployment: Deployment): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'stockrate-deploy-'));
  const [outputs, assembly] = [join(folder, 'outputs.json'), join(folder, 'cdk.out')];
  const command = ['deploy', '--require-approval', 'never', '--outputs-file', outputs];
  try {
    let outcome = await cdk(deployment, [...command, '--output', assembly]);
    if (!outcome.ok && /Please run 'cdk bootstrap/.test(outcome.said)) {
      console.error(`\nThis account is not yet set up for the CDK in ${deployment.region}. Doing that now, once.\n`);
      outcome = await cdk(deployment, ['bootstrap', '--app', assembly]);
      if (outcome.ok) outcome = await cdk(deployment, [...command, '--app', assembly]);
    }
    if (!outcome.ok) throw new Error('\nThe deployment failed for the reason above. docs/aws.md lists what it needs.');
    return JSON.parse(readFileSync(outputs, 'utf8'))[deployment.context.stackName].ApiUrl;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs the CDK command, and passes all that it says on to standard error. */
async function cdk(
  { region, profile, context }: Deployment,
  command: string[],
): Promise<{ ok: boolean; said: string }> {
  const settings = Object.entries(context).flatMap(([name, value]) => ['--context', `${name}=${value}`]);
  const child = spawn(process.execPath, [CDK, ...command, ...settings, ...(profile ? ['--profile', profile] : [])], {
    env: { ...process.env, AWS_REGION: region, CDK_DISABLE_VERSION_CHECK: 'true' },
    stdio: ['inherit', 'pipe', 'pipe'],
  });
  let said = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      said += text;
      process.stderr.write(text);
    });
  }
  const [status] = await once(child, 'close');
  return { ok: status === 0, said };
}
