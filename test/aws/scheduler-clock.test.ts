import {
  CreateScheduleCommand,
  DeleteScheduleCommand,
  SchedulerClient,
  UpdateScheduleCommand,
} from '@aws-sdk/client-scheduler';
import { mockClient } from 'aws-sdk-client-mock';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { SchedulerClock } from '../../lib/aws/scheduler-clock.js';
import { awsError } from '../support/aws/fake-aws.js';

const scheduler = mockClient(SchedulerClient);
afterAll(() => scheduler.restore());
const clock = new SchedulerClock({ group: 'group', targetArn: 'function', roleArn: 'role', deadLetterArn: 'queue' });
const weekly = { name: 'weekly', cron: '0 6 * * 1', timeZone: 'Europe/Berlin' };
const timer = {
  GroupName: 'group',
  Name: 'weekly',
  ScheduleExpression: 'cron(0 6 ? * MON *)',
  ScheduleExpressionTimezone: 'Europe/Berlin',
  FlexibleTimeWindow: { Mode: 'OFF' },
  Target: {
    Arn: 'function',
    RoleArn: 'role',
    Input: '{"schedule":"weekly","tick":"<aws.scheduler.scheduled-time>"}',
    DeadLetterConfig: { Arn: 'queue' },
  },
};

beforeEach(() => {
  scheduler.reset().resolves({});
});

it('creates a timer whose ticks carry their scheduled time', async () => {
  await clock.set(weekly);
  expect(scheduler.commandCalls(CreateScheduleCommand)[0].args[0].input).toEqual(timer);
});

it('replaces a timer that exists', async () => {
  scheduler.on(CreateScheduleCommand).rejects(awsError('ConflictException'));
  await clock.set(weekly);
  expect(scheduler.commandCalls(UpdateScheduleCommand)[0].args[0].input).toEqual(timer);
});

it('blames the input when Scheduler refuses the expression, and not when it refuses the role', async () => {
  scheduler.rejects(awsError('ValidationException', 'Invalid Schedule Expression cron(0 6 ? * MON *).'));
  await expect(clock.set(weekly)).rejects.toMatchObject({ name: 'InputError', key: 'cron' });
  scheduler.rejects(
    awsError('ValidationException', 'The execution role you provide must allow Scheduler to assume it.'),
  );
  await expect(clock.set(weekly)).rejects.toMatchObject({ code: 'clock-failed' });
});

it('removes a timer that is gone already, but reports a denial', async () => {
  scheduler
    .on(DeleteScheduleCommand)
    .rejectsOnce(awsError('ResourceNotFoundException'))
    .rejects(awsError('AccessDenied'));
  await clock.remove('weekly');
  await expect(clock.remove('weekly')).rejects.toThrow('could not remove the timer of weekly: AccessDenied');
});
