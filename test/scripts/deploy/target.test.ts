import { CloudFormationClient, DescribeStacksCommand, GetTemplateCommand } from '@aws-sdk/client-cloudformation';
import { AssumeRoleCommand, GetCallerIdentityCommand, STSClient } from '@aws-sdk/client-sts';
import { mockClient } from 'aws-sdk-client-mock';
import { expect, it, onTestFinished } from 'vitest';
import { Target } from '../../../scripts/deploy/target.js';
import released from '../../fixtures/released-template.json' with { type: 'json' };
import { awsError } from '../../support/aws/fake-aws.js';

function account() {
  const [cloudFormation, sts] = [mockClient(CloudFormationClient), mockClient(STSClient)];
  onTestFinished(() => [cloudFormation, sts].forEach((mock) => void mock.restore()));
  return { cloudFormation, sts, read: () => new Target({ region: 'eu-west-1' }).earlierOptions('Stockrate') };
}
const listing = (StackStatus) => ({
  Stacks: [{ StackStatus, Outputs: [{ OutputKey: 'DeployOptions', OutputValue: '{"concurrency":3}' }] }],
});

it('reads the options of a released stack, which does not list them, from its template', async () => {
  const { cloudFormation, read } = account();
  cloudFormation.on(DescribeStacksCommand).resolves({ Stacks: [{ StackStatus: 'CREATE_COMPLETE' }] });
  cloudFormation.on(GetTemplateCommand).resolves({ TemplateBody: JSON.stringify(released) });
  expect(await read()).toEqual({ concurrency: 8, requestsPerSecond: 20, alarmEmail: 'ops@example.com' });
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
