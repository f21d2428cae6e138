import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { AwsStore } from '../../../lib/store/aws/aws-store.js';
import { MAX_STALLED_WRITES, MAX_UPDATE_CONFLICTS } from '../../../lib/store/aws/table-records.js';
import { StoreError } from '../../../lib/vocabulary/errors.js';
import { jsonReply, listen } from '../../../scripts/emulator/loopback.js';
import { awsError, fakeAws } from '../../support/aws/fake-aws.js';
import { describeStore } from '../contract.js';

const address = { partition: 'p', key: 'k' };
const entries = (count) =>
  Array.from({ length: count }, (_, at) => ({ partition: 'p', key: `${1000 + at}`, value: { at } }));

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

describeStore('AwsStore', () => fakeAws().store);

describe('paged and empty replies', () => {
  it('reads on past an empty page of records, and no further than the limit', async () => {
    const { store, inputsOf } = fakeAws();
    await store.records.putAll(entries(20));
    expect(await all(store.records.query('p', { limit: 7 }))).toEqual(entries(7));
    expect(inputsOf('Query').map(({ Limit }) => Limit)).toEqual([7, 4, 4, 1, 1]);
  });

  it('lists and deletes past an empty page of files', async () => {
    const { store, objects } = fakeAws();
    const keys = entries(10).map(({ key }) => `a/${key}`);
    for (const key of keys) await store.files.put(key, new Uint8Array(2));
    expect(await all(store.files.list('a/'))).toEqual(keys.map((key) => ({ key, size: 2 })));
    await store.files.deleteAll('a/');
    expect(objects.size).toBe(0);
  });

  it('takes a reply with no list in it as an empty one', async () => {
    const aws = fakeAws();
    aws.fault = () => ({});
    expect(await all(aws.store.records.query('p'))).toEqual([]);
    expect(await all(aws.store.files.list('a/'))).toEqual([]);
  });

  it('starts from an empty key without sending it', async () => {
    const { store } = fakeAws();
    await store.records.putAll(entries(2));
    expect(await all(store.records.query('p', { after: '' }))).toEqual(entries(2));
    expect(await all(store.records.query('p', { after: '', descending: true }))).toEqual([]);
  });
});

describe('throttling', () => {
  it('sends again just the unprocessed items', async () => {
    const { store, items, inputsOf } = fakeAws();
    await store.records.putAll(entries(25));
    expect(inputsOf('BatchWriteItem').map(({ RequestItems }) => RequestItems.table.length)).toEqual([25, 15, 5]);
    expect(items.size).toBe(25);
  });

  it('gives up, and says so, when DynamoDB takes nothing time after time', async () => {
    const aws = fakeAws();
    aws.fault = (_, { RequestItems }) => ({ UnprocessedItems: RequestItems });
    await expect(aws.store.records.putAll(entries(5))).rejects.toThrow(/kept throttling 5 items/);
    expect(aws.calls).toHaveLength(MAX_STALLED_WRITES);
  });

  it('starts no more writes once one has failed', async () => {
    const aws = fakeAws();
    aws.fault = () => (aws.calls.length === 1 ? Promise.reject(awsError('InternalServerError')) : {});
    await expect(aws.store.records.putAll(entries(1000))).rejects.toThrow(StoreError);
    expect(aws.calls.length).toBeLessThan(20);
  });

  it('keeps the last of two entries with one key', async () => {
    const { store } = fakeAws();
    await store.records.putAll([1, 2].map((turn) => ({ ...address, value: { turn } })));
    expect(await store.records.get(address)).toEqual({ turn: 2 });
  });

  it('gives up an update that loses every race', async () => {
    const aws = fakeAws();
    await aws.store.records.put(address, {});
    aws.fault = (operation) =>
      operation === 'PutItem' ? Promise.reject(awsError('ConditionalCheckFailedException')) : undefined;
    await expect(aws.store.records.update(address, () => ({}))).rejects.toThrow(/other writers kept changing it/);
    expect(aws.inputsOf('GetItem')).toHaveLength(MAX_UPDATE_CONFLICTS);
  });

  // A mocked client skips the SDK's own retries, so these go over HTTP.
  it.each([
    [
      'DynamoDB',
      jsonReply(400, { __type: 'ProvisionedThroughputExceededException' }),
      (s) => s.records.put(address, {}),
    ],
    ['S3', { status: 503, body: '<Error><Code>SlowDown</Code></Error>' }, (s) => s.files.put('a', new Uint8Array(1))],
  ])('waits and tries again when %s says to slow down', async (_, refusal, write) => {
    let requests = 0;
    const server = await listen(async () => (++requests === 1 ? refusal : { status: 200 }));
    onTestFinished(server.close);
    await write(new AwsStore({ bucket: 'bucket', table: 'table', connection: { endpoint: server.url } }));
    expect(requests).toBe(2);
  });
});

describe('a write that is sent twice because its reply was lost', () => {
  it('still counts as the one that created the record', async () => {
    const aws = fakeAws();
    await aws.store.records.create(address, { mine: true });
    const [first] = aws.inputsOf('PutItem');
    aws.fault = (_, input) => void aws.items.set('["p","k"]', input.Item);
    expect(await aws.store.records.create(address, { mine: true })).toBe(true);
    aws.fault = () => void aws.items.set('["p","k"]', first.Item);
    expect(await aws.store.records.create(address, { mine: false })).toBe(false);
  });
});

describe('items', () => {
  it('give back any number exactly, and show other programs the nearest that DynamoDB holds', async () => {
    const { store, items } = fakeAws();
    const value = { cost: 46.675181565, tail: 1e-200, large: 2 ** 60, huge: -1e300, label: '00123', regret: null };
    await store.records.put(address, value);
    expect(await store.records.get(address)).toStrictEqual(value);
    expect([...items.values()][0]).toMatchObject({
      cost: { N: '46.675181565' },
      tail: { N: '0' },
      large: { N: '1152921504606847000' },
      huge: { N: '-9.99999999999999e+125' },
      label: { S: '00123' },
      regret: { NULL: true },
    });
  });

  it('hold any JSON object, with its keys in order', async () => {
    const { store } = fakeAws();
    const name = fc.oneof(fc.string(), fc.constantFrom('pk', 'sk', '_json', '_revision', '__proto__', '\ud800'));
    const field = fc.oneof(fc.double(), fc.jsonValue(), fc.constant('half a pair \udc00'));
    const roundTrip = fc.asyncProperty(fc.dictionary(name, field), async (value) => {
      await store.records.put(address, value);
      expect(JSON.stringify(await store.records.get(address))).toBe(JSON.stringify(value));
    });
    await fc.assert(roundTrip, { seed: 1, numRuns: 300 });
  });

  it('hold a record of 350 KB', async () => {
    const { store } = fakeAws();
    const value = Object.fromEntries(Array.from({ length: 350 }, (_, at) => [`field${at}`, 'x'.repeat(1000)]));
    await store.records.put(address, value);
    expect(await store.records.get(address)).toEqual(value);
  });

  it('are named when another program has damaged them', async () => {
    const { store, items } = fakeAws();
    items.set('["p","k"]', { pk: { S: 'p' }, sk: { S: 'k' } });
    await expect(store.records.get(address)).rejects.toThrow('The item p k has no readable _json');
  });
});

describe('files', () => {
  it('are not taken for missing when access is denied', async () => {
    const aws = fakeAws();
    aws.fault = () => Promise.reject(awsError('AccessDenied', 'Access Denied'));
    await expect(aws.store.files.get('a/b')).rejects.toMatchObject({
      name: 'StoreError',
      message: 'Could not read s3://bucket/a/b: AccessDenied: Access Denied',
    });
  });

  it('are not taken for deleted when S3 refuses some in a reply that succeeds', async () => {
    const aws = fakeAws();
    await aws.store.files.put('a/b', new Uint8Array());
    aws.fault = (operation) =>
      operation === 'DeleteObjects' ? { Errors: [{ Key: 'a/b', Message: 'No.' }] } : undefined;
    await expect(aws.store.files.deleteAll('a/')).rejects.toThrow('Could not delete s3://bucket/a/b: No.');
  });

  it('have links that expire', async () => {
    const link = new URL(await fakeAws().store.files.link('results/sweep=a/b.parquet'));
    expect(decodeURIComponent(link.pathname)).toBe('/bucket/results/sweep=a/b.parquet');
    expect(link.searchParams.get('X-Amz-Expires')).toBe('900');
  });
});
