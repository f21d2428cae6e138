// A record as a DynamoDB item. `_json` is the record, and the only attribute that stockrate reads back: DynamoDB's own
// types would lose the order of keys and every number outside 1e-130 to 1e126. The record's short scalar fields are
// repeated as plain attributes, for other programs to project, filter and index.
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { StoreError } from '../../vocabulary/errors.js';
import type { RecordAddress, RecordEntry } from '../store.js';

export type Item = Record<string, AttributeValue>;

export const PARTITION_KEY = 'pk';
export const SORT_KEY = 'sk';
export const RECORD = '_json';
/** New with every write, so that a conditional write can tell whether another came in between. */
export const REVISION = '_revision';

const OWN_ATTRIBUTES = new Set([PARTITION_KEY, SORT_KEY, RECORD, REVISION]);

const SMALLEST_NUMBER = 1e-130;
const LARGEST_NUMBER = 9.99999999999999e125;
const MAX_NAME_BYTES = 255;
/** With a record of 350 KB, this keeps an item under DynamoDB's 400 KB. */
const MAX_COPIED_BYTES = 16_000;

export function keyOf({ partition, key }: RecordAddress): Item {
  return { [PARTITION_KEY]: { S: partition }, [SORT_KEY]: { S: key } };
}

export function toItem(address: RecordAddress, value: object, revision: string): Item {
  return {
    ...plainAttributes(value),
    ...keyOf(address),
    [RECORD]: { S: JSON.stringify(value) },
    [REVISION]: { S: revision },
  };
}

export function fromItem<T>(item: Item): RecordEntry<T> {
  const address = { partition: item[PARTITION_KEY]?.S ?? '', key: item[SORT_KEY]?.S ?? '' };
  try {
    return { ...address, value: JSON.parse(item[RECORD]?.S ?? '') };
  } catch (cause) {
    const message = `The item ${address.partition} ${address.key} has no readable ${RECORD}. Restore it, or delete it.`;
    throw new StoreError(message, { cause });
  }
}

function plainAttributes(value: object): Item {
  const attributes: Item = {};
  let room = MAX_COPIED_BYTES;
  for (const [name, field] of Object.entries(value)) {
    const attribute = toAttribute(field);
    const nameBytes = Buffer.byteLength(name);
    if (!attribute || nameBytes === 0 || nameBytes > MAX_NAME_BYTES) continue;
    if (OWN_ATTRIBUTES.has(name) || name === '__proto__') continue;
    const bytes = nameBytes + Buffer.byteLength(String(field));
    if (bytes > room) continue;
    room -= bytes;
    attributes[wellFormed(name)] = attribute;
  }
  return attributes;
}

function toAttribute(field: unknown): AttributeValue | undefined {
  if (typeof field === 'string') return { S: wellFormed(field) };
  if (typeof field === 'boolean') return { BOOL: field };
  if (typeof field === 'number' && Number.isFinite(field)) return { N: String(nearestHeld(field)) };
  return field === null || typeof field === 'number' ? { NULL: true } : undefined;
}

/** A number outside DynamoDB's range stays a number, and keeps its place in a comparison. */
function nearestHeld(number: number): number {
  const size = Math.abs(number);
  return size < SMALLEST_NUMBER ? 0 : Math.sign(number) * Math.min(size, LARGEST_NUMBER);
}

/** Half a surrogate pair has no UTF-8 form. */
function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, '\uFFFD');
}
