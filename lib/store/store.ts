/**
 * Where sweeps, inputs and schedules are kept: a directory, or S3 and DynamoDB. A store knows nothing of sweeps. Every
 * write is atomic, and a failure is a `StoreError`.
 */
export interface Store {
  files: FileStore;
  records: RecordStore;
}

/** Bytes by key. Keys are paths such as `sweeps/ID/study.json`, the same in a directory and in a bucket. */
export interface FileStore {
  get(key: string): Promise<Uint8Array | undefined>;
  put(key: string, bytes: Uint8Array): Promise<void>;
  /** The files below a prefix that ends in `/`, in key order. A store may skip the keys up to `after`. */
  list(prefix: string, after?: string): AsyncIterable<{ key: string; size: number }>;
  /** Does nothing where there is no such file. */
  delete(key: string): Promise<void>;
  /** Deletes all below a prefix that ends in `/`. */
  deleteAll(prefix: string): Promise<void>;
  /** Deletes some of what lies below a prefix, in a bounded time, and says how much. For callers with a time limit. */
  deleteSome?(prefix: string): Promise<number>;
  /** A short-lived download URL, from a store that can make one. */
  link?(key: string): Promise<string>;
}

export interface RecordAddress {
  partition: string;
  key: string;
}

export interface RecordEntry<T> extends RecordAddress {
  value: T;
}

export interface RecordQuery {
  /** Only keys past this one, in the query's direction. */
  after?: string;
  descending?: boolean;
  limit?: number;
  /** Told of each damaged record, which is then passed over. Without it, such a record ends the query with an error. */
  onDamaged?: (key: string, error: Error) => void;
}

/** Small JSON objects (under 350 KB), by partition and key. Every finite number comes back exactly. Reads are consistent. */
export interface RecordStore {
  get<T extends object>(address: RecordAddress): Promise<T | undefined>;
  put<T extends object>(address: RecordAddress, value: T): Promise<void>;
  /** Writes each entry. Not atomic as a whole, but safe to repeat. */
  putAll<T extends object>(entries: RecordEntry<T>[]): Promise<void>;
  /** Writes only where there is no record yet, and says whether it did. */
  create<T extends object>(address: RecordAddress, value: T): Promise<boolean>;
  /**
   * Changes a record with no other write in between, and returns what is stored afterwards: undefined if there is no
   * such record. `change` may run more than once; it returns undefined to leave the record alone.
   */
  update<T extends object>(address: RecordAddress, change: (value: T) => T | undefined): Promise<T | undefined>;
  /** A partition's records in key order. */
  query<T extends object>(partition: string, query?: RecordQuery): AsyncIterable<RecordEntry<T>>;
  /** Does nothing where there is no such record. */
  delete(address: RecordAddress): Promise<void>;
  deleteAll(partition: string): Promise<void>;
  /** As for files. */
  deleteSome?(partition: string): Promise<number>;
  /**
   * Whether per-scenario summaries belong here. DynamoDB serves them by key to other programs; in a directory each
   * would be one more file beside the Parquet file that already holds it.
   */
  readonly keepsSummaries: boolean;
  /** In a store whose records can be cut short or lost one by one, as files can: what is there, without reading it. */
  readonly inventory?: Inventory;
}

export interface Inventory {
  partitions(): Promise<string[]>;
  /** In order. */
  keys(partition: string): Promise<string[]>;
}

/** The code of a `StoreError` for a permission that a role lacks. That is a fault of the stack, and is never passed over. */
export const ACCESS_DENIED = 'access-denied';
