import { Aws } from 'aws-cdk-lib';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { CfnScheduleGroup } from 'aws-cdk-lib/aws-scheduler';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';

export interface TimersProps {
  name: string;
  target: IFunction;
  deadLetters: IQueue;
}

/** Where the API keeps each schedule's timer: an EventBridge Scheduler group, and the role under which timers fire. */
export class Timers extends Construct {
  readonly groupName: string;
  readonly role: Role;

  constructor(scope: Construct, id: string, { name, target, deadLetters }: TimersProps) {
    super(scope, id);
    const group = new CfnScheduleGroup(this, 'Group', { name });
    this.groupName = group.ref;
    this.role = new Role(this, 'Role', {
      // Scheduler presents the group's ARN here, never a schedule's.
      assumedBy: new ServicePrincipal('scheduler.amazonaws.com').withConditions({
        StringEquals: { 'aws:SourceAccount': Aws.ACCOUNT_ID, 'aws:SourceArn': group.attrArn },
      }),
    });
    this.role.addToPolicy(new PolicyStatement({ actions: ['lambda:InvokeFunction'], resources: [target.functionArn] }));
    this.role.addToPolicy(new PolicyStatement({ actions: ['sqs:SendMessage'], resources: [deadLetters.queueArn] }));
  }
}
