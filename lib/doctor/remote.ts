import manifest from '../../package.json' with { type: 'json' };
import { signedFetch, signingRegion } from '../api/client/signing.js';
import { createTransport, type Fetch } from '../api/client/transport.js';
import { apiRoot, createClient } from '../api/client.js';
import type { Deployment, StackFacts } from '../api/routes/deployment.js';
import { roomForBatches } from '../aws/headroom.js';
import { SOLVER_VERSION } from '../queue/solver/version.js';
import { type Check, check } from './check.js';
import { runTrialSweep } from './trial.js';

const REDEPLOY = 'Run "npm run deploy" from this version, or use the version of stockrate that was deployed.';
const NAMES = ['region', 'credentials', 'version', 'quota', 'sweep'];

/** What is not a URL at all is refused at once, as by every command. */
export function checkRemote(remote: string, sweepSeconds: number): AsyncIterable<Check> {
  return checksOf(apiRoot(remote), sweepSeconds);
}

async function* checksOf(url: string, sweepSeconds: number): AsyncIterable<Check> {
  const region = await check('region', () => `Requests are signed for ${signingRegion(url)}.`);
  yield region;
  if (!region.ok) return yield* notCheckedAfter(region);

  let deployment: Deployment | undefined;
  const credentials = await check('credentials', async () => {
    deployment = await deploymentAt(url, signedFetch(url));
    return `${url} accepts your requests.`;
  });
  yield credentials;
  if (!deployment) return yield* notCheckedAfter(credentials);

  const { version, solverVersion, stack } = deployment;
  yield check('version', () => judgeVersion(version, solverVersion));
  yield check('quota', () => (stack ? judgeQuota(stack) : 'The server is not on AWS, so no quota applies.'));
  yield check('sweep', () => runTrialSweep(createClient({ url, fetch: signedFetch(url) }).sweeps, sweepSeconds));
}

function notCheckedAfter({ name: failed }: Check): Check[] {
  const detail = `Not checked. Mend the check of ${failed} first.`;
  return NAMES.slice(NAMES.indexOf(failed) + 1).map((name) => ({ name, ok: false, detail }));
}

async function deploymentAt(url: string, fetch: Fetch): Promise<Deployment> {
  const text = new TextDecoder().decode(await createTransport(url, fetch)({ path: '/v1/deployment' }));
  if (text.startsWith('{') && text.includes('"solverVersion"')) return JSON.parse(text);
  throw new Error(`${url} answered, but not as stockrate does. Use the URL that "npm run deploy" printed.`);
}

function judgeVersion(serverVersion: string, serverSolver: string): string {
  const named = (version: string, solver: string): string => `stockrate ${version} with solver ${solver}`;
  const here = named(manifest.version, SOLVER_VERSION);
  const there = named(serverVersion, serverSolver);
  if (there === here) return `Both sides run ${here}.`;
  throw new Error(`The server runs ${there}, and this is ${here}. ${REDEPLOY}`);
}

function judgeQuota({ region, quota, quotaError, concurrency, totalConcurrency }: StackFacts): string {
  if (quota === undefined) {
    const fix = "Allow the api function lambda:GetAccountSettings, if your organisation's policy denies it.";
    throw new Error(`The stack could not read its Lambda quota (${quotaError}). ${fix}`);
  }
  const room = roomForBatches(quota);
  const allowed = `The account allows ${quota} Lambda calls at once in ${region}`;
  const used = totalConcurrency
    ? `all sweeps together use up to ${totalConcurrency}`
    : `each sweep uses up to ${concurrency}, with no limit on all of them together`;
  // Without a limit, there should be room at least for a schedule's sweep beside a user's.
  const most = totalConcurrency ?? 2 * concurrency;
  if (most <= room && most < quota) return `${allowed}, and ${used}.`;
  const fix = `Have "Concurrent executions" raised in Service Quotas, or run "npm run deploy -- --reset concurrency total-concurrency". In your own CDK app, set totalConcurrency to ${room} or less.`;
  throw new Error(`${allowed}, and ${used}, so batches can crowd out the API. ${fix}`);
}
