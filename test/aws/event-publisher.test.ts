import { EventBridgeClient } from '@aws-sdk/client-eventbridge';
import { mockClient } from 'aws-sdk-client-mock';
import { afterAll, expect, it } from 'vitest';
import { eventPublisher, MAX_PUBLISH_ATTEMPTS } from '../../lib/aws/event-publisher.js';

const bridge = mockClient(EventBridgeClient);
afterAll(() => bridge.restore());
const publish = eventPublisher('bus', async () => {});
const event = { detailType: 'Schedule run succeeded', detail: { schedule: 'weekly' } };
const refusal = { FailedEntryCount: 1, Entries: [{ ErrorCode: 'ThrottlingException', ErrorMessage: 'Slow down.' }] };

it('sends an event again when a reply that succeeds says that it failed', async () => {
  bridge.reset().resolvesOnce(refusal).resolves({ FailedEntryCount: 0 });
  await publish(event);
  const Entries = [
    { EventBusName: 'bus', Source: 'stockrate', DetailType: 'Schedule run succeeded', Detail: '{"schedule":"weekly"}' },
  ];
  expect(bridge.calls().map(({ args }) => args[0].input)).toEqual([{ Entries }, { Entries }]);
});

it('gives up in the end, with the reason', async () => {
  bridge.reset().resolves(refusal);
  await expect(publish(event)).rejects.toThrow('ThrottlingException: Slow down.');
  expect(bridge.calls()).toHaveLength(MAX_PUBLISH_ATTEMPTS);
});
