import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { AssumeRoleCommand, GetCallerIdentityCommand, STSClient, type STSClientConfig } from '@aws-sdk/client-sts';
import { lambdaQuota } from '../../lib/aws/quota.js';
import type { CommandLine, StackOptions } from './options.js';

const NO_CREDENTIALS = `No AWS credentials were found, so nothing was deployed.
Sign in with "aws configure" or "aws sso login", name a profile with "npm run deploy -- --profile NAME", or set
AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. To try the stack with no account, run "npm run cloud:local".`;
/** The CDK command's own choice when nothing names a region. */
const FALLBACK_REGION = 'us-east-1';
/** A stack in one of these states has never been deployed, and has no options to keep. */
const UNBORN = ['REVIEW_IN_PROGRESS', 'ROLLBACK_COMPLETE', 'ROLLBACK_FAILED', 'CREATE_FAILED'];

type Connection = Pick<STSClientConfig, 'profile' | 'credentials'> & { region: string };

/** The account and region that are deployed to, and what can be read there beforehand. */
export class Target {
  readonly region: string;
  readonly #own: Connection;

  constructor(own: Connection) {
    this.#own = own;
    this.region = own.region;
  }

  /** Also makes sure that there are credentials, which the CDK command would only miss after a long synthesis. */
  static async find({ profile, region }: Pick<CommandLine, 'profile' | 'region'>): Promise<Target> {
    const { config } = new CloudFormationClient({ profile });
    await config.credentials().catch((cause) => {
      throw new Error(`${NO_CREDENTIALS}\n(${cause.message})`);
    });
    const named = region ?? process.env.AWS_REGION ?? process.env.AWS_DEFAULT_REGION;
    return new Target({
      profile,
      credentials: config.credentials,
      region: named || (await config.region().catch(() => FALLBACK_REGION)),
    });
  }

  quota(): Promise<number> {
    return this.#read(lambdaQuota);
  }

  /** The options that the stack was last deployed with. Undefined if it was deployed in another way, and lists none. */
  earlierOptions(StackName: string): Promise<StackOptions | undefined> {
    return this.#read(async (connection) => {
      const client = new CloudFormationClient(connection);
      const described = await client.send(new DescribeStacksCommand({ StackName })).catch((error) => {
        if (!/does not exist/.test(error.message)) throw error;
      });
      const [stack] = described?.Stacks ?? [];
      if (!stack || UNBORN.includes(String(stack.StackStatus))) return {};
      const kept = stack.Outputs?.find(({ OutputKey }) => OutputKey === 'DeployOptions')?.OutputValue;
      return kept && JSON.parse(kept);
    }).catch((cause) => {
      const fix = 'Check that the credentials are current, and allow cloudformation:DescribeStacks.';
      throw new Error(
        `Could not read the settings of the stack ${StackName}, so nothing was deployed. ${fix}\n(${cause})`,
      );
    });
  }

  /** Whoever deploys may be allowed nothing but the CDK's roles. Its lookup role can read all that is needed here. */
  async #read<T>(action: (connection: Connection) => Promise<T>): Promise<T> {
    try {
      return await action(this.#own);
    } catch (denial) {
      if (!(denial as Error).name.startsWith('AccessDenied')) throw denial;
      return action(await this.#lookupRole().catch(() => Promise.reject(denial)));
    }
  }

  async #lookupRole(): Promise<Connection> {
    const { region } = this;
    const client = new STSClient(this.#own);
    const { Account, Arn = '' } = await client.send(new GetCallerIdentityCommand());
    const RoleArn = `arn:${Arn.split(':')[1]}:iam::${Account}:role/cdk-hnb659fds-lookup-role-${Account}-${region}`;
    const { Credentials } = await client.send(new AssumeRoleCommand({ RoleArn, RoleSessionName: 'stockrate-deploy' }));
    const { AccessKeyId = '', SecretAccessKey = '', SessionToken: sessionToken } = Credentials ?? {};
    return { region, credentials: { accessKeyId: AccessKeyId, secretAccessKey: SecretAccessKey, sessionToken } };
  }
}
