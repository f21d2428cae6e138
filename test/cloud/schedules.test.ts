import { GetScheduleCommand, SchedulerClient } from '@aws-sdk/client-scheduler';
import { beforeEach, expect, it } from 'vitest';
import { resourcesOf } from '../../scripts/emulator/template.js';
import { plant } from '../support/plants/plant.js';
import { PATIENTLY, useStack } from './stack.js';

const stack = useStack({ concurrency: 2 });
const weekly = {
  name: 'weekly',
  cron: '0 6 * * 1',
  timeZone: 'Europe/Berlin',
  input: 'demand.csv',
  sweep: { base: plant },
};
const events = [];

const store = (demand) => stack.api.inputs.put('demand.csv', new TextEncoder().encode(`sku,arrivalRate\n${demand}`));
const history = async () => (await stack.api.schedules.history('weekly')).items;

async function fire(time) {
  expect(await stack.tick('weekly', time)).toMatchObject({ failed: false });
  await expect.poll(async () => (await history())[0].status, PATIENTLY).not.toBe('running');
  return (await history())[0];
}

function timer() {
  const [{ name: GroupName }] = resourcesOf(stack.template, 'AWS::Scheduler::ScheduleGroup');
  return new SchedulerClient(stack.moto.connection).send(new GetScheduleCommand({ GroupName, Name: 'weekly' }));
}

beforeEach(() => {
  stack.hooks.aroundCall = ([{ action }], { body }, forward) => {
    if (action === 'events:PutEvents') events.push(...JSON.parse(body).Entries);
    return forward();
  };
});

// These follow one schedule through its life.
it('sets a timer in Scheduler, and replaces it', async () => {
  await store('bolt,2\nnut,3\n');
  await stack.api.schedules.create({ ...weekly, cron: '0 5 * * 1' });
  await stack.api.schedules.create(weekly, { replace: true });
  expect(await timer()).toMatchObject({
    ScheduleExpression: 'cron(0 6 ? * MON *)',
    ScheduleExpressionTimezone: 'Europe/Berlin',
  });
});

it('makes one run of a tick that is delivered twice', async () => {
  await Promise.all([fire('2027-01-04T05:00:00Z'), fire('2027-01-04T05:00:00Z')]);
  await fire('2027-01-04T05:00:00Z');
  expect(await history()).toMatchObject([{ status: 'succeeded', counts: { solved: 2 } }]);
  expect((await stack.api.sweeps.list()).items).toHaveLength(1);
});

it('skips a tick when nothing has changed', async () => {
  expect(await fire('2027-01-11T05:00:00Z')).toMatchObject({ status: 'skipped' });
});

it('reads the input afresh, and publishes which policies moved', async () => {
  await store('nut,3\nbolt,3.8\n');
  const run = await fire('2027-01-18T05:00:00Z');
  expect(run.changes).toMatchObject({ counts: { moved: 1, unchanged: 1 }, items: [{ kind: 'moved', label: 'bolt' }] });
  expect(run.changes.extraCost).toBeGreaterThan(0);
  expect((await stack.api.schedules.changes('weekly', run.id)).items).toEqual(run.changes.items);
  await expect.poll(() => events, PATIENTLY).toHaveLength(2);
  expect(events[1]).toMatchObject({ Source: 'stockrate', DetailType: 'Schedule run succeeded' });
  expect(JSON.parse(events[1].Detail)).toEqual(run);
});

it('runs on demand', async () => {
  await stack.api.schedules.run('weekly', { force: true });
  await expect
    .poll(async () => (await history())[0], PATIENTLY)
    .toMatchObject({ changes: { counts: { unchanged: 2 } } });
  await expect.poll(() => events, PATIENTLY).toHaveLength(3);
});

it('records a broken input as a failed run, and logs the line that the alarm counts', async () => {
  await stack.api.inputs.delete('demand.csv');
  expect(await fire('2027-01-25T05:00:00Z')).toMatchObject({
    status: 'failed',
    reason: expect.stringContaining('demand.csv'),
  });
  expect(events[3].DetailType).toBe('Schedule run failed');
  await expect.poll(() => stack.logged('Schedule run failed')).toMatchObject([{ schedule: 'weekly' }]);
});

it('deletes the timer with the schedule', async () => {
  await stack.api.schedules.delete('weekly');
  await expect(timer()).rejects.toMatchObject({ name: 'ResourceNotFoundException' });
  expect((await stack.contents()).filter((name) => name.startsWith('schedule'))).toEqual([]);
});
