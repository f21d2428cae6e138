import { EventBridgeClient, PutEventsCommand } from '@aws-sdk/client-eventbridge';
import type { ScheduleEvent } from '../schedule/records.js';
import { type Backoff, CLIENT_CONFIG, jitteredBackoff } from '../store/aws/retries.js';
import { StockrateError } from '../vocabulary/errors.js';
import { EVENT_SOURCE } from './names.js';

export const MAX_PUBLISH_ATTEMPTS = 5;

/** Makes the function that puts a schedule's event on an EventBridge bus. */
export function eventPublisher(
  bus: string,
  backoff: Backoff = jitteredBackoff,
): (event: ScheduleEvent) => Promise<void> {
  const client = new EventBridgeClient(CLIENT_CONFIG);
  return async ({ detailType, detail }) => {
    const entry = { EventBusName: bus, Source: EVENT_SOURCE, DetailType: detailType, Detail: JSON.stringify(detail) };
    for (let attempt = 1; ; attempt++) {
      // An entry can fail inside a reply that succeeds, which the SDK does not retry.
      const { FailedEntryCount, Entries } = await client.send(new PutEventsCommand({ Entries: [entry] }));
      if (!FailedEntryCount) return;
      if (attempt === MAX_PUBLISH_ATTEMPTS) {
        const reason = `${Entries?.[0]?.ErrorCode}: ${Entries?.[0]?.ErrorMessage}`;
        throw new StockrateError('publish-failed', `EventBridge refused the event "${detailType}". ${reason}`);
      }
      await backoff(attempt);
    }
  };
}
