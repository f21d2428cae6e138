import { DirectoryFiles } from './directory/files.js';
import { DirectoryRecords } from './directory/records.js';
import { DirectoryRoot } from './directory/root.js';
import type { FileStore, RecordStore, Store } from './store.js';

/**
 * A store in a local directory, which any number of processes may use at once. Files have the same keys as in a
 * bucket, and records lie under `records/`. The directory is made by the first write.
 */
export class DirectoryStore implements Store {
  readonly files: FileStore;
  readonly records: RecordStore;

  constructor(path: string) {
    const root = new DirectoryRoot(path);
    this.files = new DirectoryFiles(root);
    this.records = new DirectoryRecords(root);
  }
}
