import { expect, it } from 'vitest';
import { readEnding } from '../../functions/events/ending.js';

const run = { id: 'a1', attempt: 2 };

it.each([
  [undefined, undefined],
  [{ Error: 'States.Timeout' }, 'States.Timeout'],
  [{ Error: 'States.ItemReaderFailed', Cause: 'Access Denied' }, 'Access Denied (States.ItemReaderFailed)'],
  [{ Error: 'StoreError', Cause: '{"errorMessage":"No room.","trace":["at"]}' }, 'No room. (StoreError)'],
  [{ Error: 'Odd', Cause: 'null' }, 'null (Odd)'],
  [{ Error: 'Long', Cause: 'x'.repeat(32_768) }, 'x'.repeat(1_000)],
])('gives the reason in what the state machine caught (%#)', (failure, error) => {
  expect(readEnding({ run, failure })).toEqual({ run, error });
});

it('finds the run of an execution that timed out, and none for one started by hand', () => {
  expect(readEnding({ detail: { name: 'a1_2', status: 'TIMED_OUT' } })).toEqual({
    run,
    error: 'Its Step Functions execution timed out.',
  });
  expect(readEnding({ detail: { name: 'My test', status: 'ABORTED' } })).toBeUndefined();
});
