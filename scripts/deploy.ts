// `npm run deploy [-- OPTIONS]`: deploys the stack with the caller's AWS credentials, bootstrapping first if need be.

import { memoryNotice } from '../infra/defaults.js';
import { SMALLEST_USUAL_QUOTA } from '../lib/aws/headroom.js';
import { deployWithCdk } from './deploy/cdk.js';
import { chooseConcurrency } from './deploy/concurrency.js';
import { asFlags, keptOptions, readCommandLine } from './deploy/options.js';
import { Target } from './deploy/target.js';

process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
const commandLine = readCommandLine();
const { profile, stackName, given } = commandLine;

try {
  const target = await Target.find(commandLine);
  const { region } = target;
  console.error(`Deploying the stack ${stackName} to ${region}.`);
  const kept = keptOptions(await target.earlierOptions(stackName), commandLine);
  if (Object.keys(kept).length > 0) console.error(`Keeping from the last deployment: ${asFlags(kept)}`);
  const options = { ...kept, ...given };
  const { lines, ...concurrency } = chooseConcurrency(await quotaOf(target), options);
  console.error(lines.join('\n'));
  const notice = options.memorySize && memoryNotice(options.memorySize);
  if (notice) console.error(`Warning: ${notice}`);

  // Only what the user gave is remembered, so that a chosen concurrency follows the quota when that is raised.
  const context = { stackName, ...options, ...concurrency, givenOptions: JSON.stringify(options) };
  const url = await deployWithCdk({ region, profile, context });
  console.log(url);
  const command = `${profile ? `AWS_PROFILE=${profile} ` : ''}node dist/cli.cjs`;
  console.error(`
stockrate is deployed at that address. Check it, see what a sweep would cost, then run that without --dry-run:

  ${command} doctor --remote ${url}
  ${command} sweep examples/plant-sweep.yaml --remote ${url} --dry-run
`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}

async function quotaOf(target: Target): Promise<number> {
  try {
    const quota = await target.quota();
    console.error(`This account allows ${quota} Lambda calls at once in ${target.region}.`);
    return quota;
  } catch (error) {
    const fix = 'Allow lambda:GetAccountSettings and deploy again.';
    console.error(
      `Warning: could not read the Lambda quota, so it is taken to be ${SMALLEST_USUAL_QUOTA}. ${fix} (${error})`,
    );
    return SMALLEST_USUAL_QUOTA;
  }
}
