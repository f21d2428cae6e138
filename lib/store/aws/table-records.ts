import { randomUUID } from 'node:crypto';
import {
  BatchWriteItemCommand,
  DeleteItemCommand,
  type DynamoDBClient,
  GetItemCommand,
  PutItemCommand,
  QueryCommand,
  type WriteRequest,
} from '@aws-sdk/client-dynamodb';
import { StoreError } from '../../vocabulary/errors.js';
import type { RecordAddress, RecordEntry, RecordQuery, RecordStore } from '../store.js';
import { isAwsError, storing } from './failure.js';
import { fromItem, type Item, keyOf, PARTITION_KEY, RECORD, REVISION, SORT_KEY, toItem } from './item.js';
import { type Backoff, jitteredBackoff } from './retries.js';

const ITEMS_PER_WRITE = 25;
const WRITES_AT_ONCE = 8;
/** A second's writes to one partition. */
const DELETED_AT_ONCE = 1000;
/** Replies in a row that took none of a batch's items. */
export const MAX_STALLED_WRITES = 10;
/** Times that an update may lose to another writer. */
export const MAX_UPDATE_CONFLICTS = 30;

/** Records as the items of one DynamoDB table. */
export class TableRecords implements RecordStore {
  readonly keepsSummaries = true;
  readonly #client: DynamoDBClient;
  readonly #table: string;
  readonly #backoff: Backoff;

  constructor(client: DynamoDBClient, table: string, backoff: Backoff = jitteredBackoff) {
    this.#client = client;
    this.#table = table;
    this.#backoff = backoff;
  }

  async get<T extends object>(address: RecordAddress): Promise<T | undefined> {
    const item = await this.#read(address);
    return item && fromItem<T>(item).value;
  }

  async put<T extends object>(address: RecordAddress, value: T): Promise<void> {
    const request = new PutItemCommand({ TableName: this.#table, Item: toItem(address, value, randomUUID()) });
    await storing(`write ${this.#name(address)}`, () => this.#client.send(request));
  }

  putAll<T extends object>(entries: RecordEntry<T>[]): Promise<void> {
    // DynamoDB rejects a batch that names a key twice.
    const latest = new Map(entries.map((entry) => [JSON.stringify([entry.partition, entry.key]), entry]));
    const revision = randomUUID();
    return this.#writeAll([...latest.values()].map((e) => ({ PutRequest: { Item: toItem(e, e.value, revision) } })));
  }

  create<T extends object>(address: RecordAddress, value: T): Promise<boolean> {
    return this.#replace(address, value, undefined);
  }

  async update<T extends object>(address: RecordAddress, change: (value: T) => T | undefined): Promise<T | undefined> {
    for (let conflicts = 0; conflicts < MAX_UPDATE_CONFLICTS; conflicts++) {
      const item = await this.#read(address);
      if (!item) return undefined;
      const changed = change(fromItem<T>(item).value);
      if (changed === undefined) return fromItem<T>(item).value;
      if (await this.#replace(address, changed, item[REVISION]?.S)) return changed;
      await this.#backoff(conflicts);
    }
    throw new StoreError(`Could not update ${this.#name(address)}: other writers kept changing it. Try again.`);
  }

  async *query<T extends object>(partition: string, query: RecordQuery = {}): AsyncIterable<RecordEntry<T>> {
    for await (const items of this.#pages(partition, query, [PARTITION_KEY, SORT_KEY, RECORD])) {
      for (const item of items) yield fromItem<T>(item);
    }
  }

  async delete(address: RecordAddress): Promise<void> {
    const request = new DeleteItemCommand({ TableName: this.#table, Key: keyOf(address) });
    await storing(`delete ${this.#name(address)}`, () => this.#client.send(request));
  }

  async deleteAll(partition: string): Promise<void> {
    for await (const keys of this.#pages(partition, {}, [PARTITION_KEY, SORT_KEY])) {
      await this.#writeAll(keys.map((Key) => ({ DeleteRequest: { Key } })));
    }
  }

  async deleteSome(partition: string): Promise<number> {
    for await (const keys of this.#pages(partition, { limit: DELETED_AT_ONCE }, [PARTITION_KEY, SORT_KEY])) {
      await this.#writeAll(keys.map((Key) => ({ DeleteRequest: { Key } })));
      if (keys.length > 0) return keys.length;
    }
    return 0;
  }

  async #read(address: RecordAddress): Promise<Item | undefined> {
    const request = new GetItemCommand({ TableName: this.#table, Key: keyOf(address), ConsistentRead: true });
    return (await storing(`read ${this.#name(address)}`, () => this.#client.send(request))).Item;
  }

  /**
   * Writes only over the revision that was seen, or over nothing. The new revision passes too: the SDK sends a write
   * again when its reply is lost, and that must not look like another writer's.
   */
  #replace(address: RecordAddress, value: object, seen: string | undefined): Promise<boolean> {
    const revision = randomUUID();
    const request = new PutItemCommand({
      TableName: this.#table,
      Item: toItem(address, value, revision),
      ConditionExpression: `${seen ? '#revision = :seen' : 'attribute_not_exists(#revision)'} OR #revision = :new`,
      ExpressionAttributeNames: { '#revision': REVISION },
      ExpressionAttributeValues: { ':new': { S: revision }, ...(seen ? { ':seen': { S: seen } } : {}) },
    });
    return storing(`write ${this.#name(address)}`, async () => {
      try {
        await this.#client.send(request);
        return true;
      } catch (error) {
        if (isAwsError(error, 'ConditionalCheckFailedException')) return false;
        throw error;
      }
    });
  }

  /** A page may be empty and still have another after it. */
  async *#pages(partition: string, query: RecordQuery, attributes: string[]): AsyncIterable<Item[]> {
    const { after, descending = false } = query;
    // DynamoDB takes no empty key, and every key lies above the empty one.
    if (after === '' && descending) return;
    let wanted = query.limit ?? Number.POSITIVE_INFINITY;
    let start: Item | undefined;
    while (wanted > 0) {
      const request = new QueryCommand({
        TableName: this.#table,
        KeyConditionExpression: `${PARTITION_KEY} = :partition${after ? ` AND ${SORT_KEY} ${descending ? '<' : '>'} :after` : ''}`,
        ExpressionAttributeValues: { ':partition': { S: partition }, ...(after ? { ':after': { S: after } } : {}) },
        ProjectionExpression: attributes.map((_, at) => `#${at}`).join(', '),
        ExpressionAttributeNames: Object.fromEntries(attributes.map((name, at) => [`#${at}`, name])),
        ScanIndexForward: !descending,
        ConsistentRead: true,
        Limit: wanted < 2 ** 31 ? wanted : undefined,
        ExclusiveStartKey: start,
      });
      const page = await storing(`read ${partition} in the table ${this.#table}`, () => this.#client.send(request));
      const items = page.Items ?? [];
      yield items;
      wanted -= items.length;
      start = page.LastEvaluatedKey;
      if (!start) return;
    }
  }

  /** On a failure, every request under way settles first: a frozen function would otherwise send it much later. */
  async #writeAll(requests: WriteRequest[]): Promise<void> {
    let next = 0;
    const writer = async (): Promise<void> => {
      try {
        while (next < requests.length) {
          next += ITEMS_PER_WRITE;
          await this.#writeBatch(requests.slice(next - ITEMS_PER_WRITE, next));
        }
      } finally {
        next = requests.length;
      }
    };
    const outcomes = await Promise.allSettled(Array.from({ length: WRITES_AT_ONCE }, writer));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  /** A throttled batch succeeds, and hands back the items that it did not write. */
  async #writeBatch(requests: WriteRequest[]): Promise<void> {
    let pending = requests;
    for (let round = 0, stalled = 0; stalled < MAX_STALLED_WRITES; round++) {
      const request = new BatchWriteItemCommand({ RequestItems: { [this.#table]: pending } });
      const reply = await storing(`write to the table ${this.#table}`, () => this.#client.send(request));
      const left = reply.UnprocessedItems?.[this.#table] ?? [];
      if (left.length === 0) return;
      stalled = left.length < pending.length ? 0 : stalled + 1;
      pending = left;
      await this.#backoff(round);
    }
    throw new StoreError(
      `Could not write to the table ${this.#table}: DynamoDB kept throttling ${pending.length} items. Lower the stack's concurrency, or try again.`,
    );
  }

  #name({ partition, key }: RecordAddress): string {
    return `${partition} ${key} in the table ${this.#table}`;
  }
}
