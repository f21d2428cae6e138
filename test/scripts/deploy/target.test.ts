import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { AssumeRoleCommand, GetCallerIdentityCommand, STSClient } from '@aws-sdk/client-sts';
import { mockClient } from 'aws-sdk-client-mock';
import { expect, it, onTestFinished } from 'vitest';
import { keptOptions } from '../../../scripts/deploy/options.js';
import { Target } from '../../../scripts/deploy/target.js';
import { awsError } from '../../support/aws/fake-aws.js';

function account() {
  const [cloudFormation, sts] = [mockClient(CloudFormationClient), mockClient(STSClient)];
  onTestFinished(() => [cloudFormation, sts].forEach((mock) => void mock.restore()));
  return { cloudFormation, sts, read: () => new Target({ region: 'eu-west-1' }).earlierOptions('Stockrate') };
}
const listing = (StackStatus) => ({
  Stacks: [{ StackStatus, Outputs: [{ OutputKey: 'DeployOptions', OutputValue: '{"concurrency":3}' }] }],
});

it('does not undo the settings of a stack that lists none, unless they are given', async () => {
  const { cloudFormation, read } = account();
  cloudFormation.on(DescribeStacksCommand).resolves({ Stacks: [{ StackStatus: 'CREATE_COMPLETE' }] });
  const earlier = await read();
  expect(() => keptOptions(earlier, { given: {}, reset: [] })).toThrow(/nothing was deployed.*--kms-key/);
  expect(keptOptions(earlier, { given: { concurrency: 8 }, reset: [] })).toEqual({});
});

it('keeps nothing of a first deployment that failed', async () => {
  const { cloudFormation, read } = account();
  cloudFormation.resolves(listing('ROLLBACK_COMPLETE'));
  expect(await read()).toEqual({});
});

it("reads as the CDK's lookup role where the caller may do nothing else", async () => {
  const { cloudFormation, sts, read } = account();
  cloudFormation.callsFake(async (_, client) => {
    if ((await client().config.credentials()).accessKeyId !== 'lookup') throw awsError('AccessDenied');
    return listing('UPDATE_COMPLETE');
  });
  sts.on(GetCallerIdentityCommand).resolves({ Account: '111122223333', Arn: 'arn:aws:iam::111122223333:user/ci' });
  sts
    .on(AssumeRoleCommand, {
      RoleArn: 'arn:aws:iam::111122223333:role/cdk-hnb659fds-lookup-role-111122223333-eu-west-1',
    })
    .resolves({ Credentials: { AccessKeyId: 'lookup', SecretAccessKey: 'testing' } });
  expect(await read()).toEqual({ concurrency: 3 });
});

it('stops, and does not fall back on the defaults, when the stack cannot be read', async () => {
  const { cloudFormation, sts, read } = account();
  for (const mock of [cloudFormation, sts]) mock.rejects(awsError('AccessDenied'));
  await expect(read()).rejects.toThrow(/nothing was deployed.*cloudformation:DescribeStacks/);
});
