import type { Run } from '../../lib/runs/service.js';
import { FORMAT_VERSION, numbered, partitionOf } from '../../lib/runs/storage/layout.js';
import { ignoreStoreError } from '../../lib/runs/storage/stored-sweep.js';
import type { RecordAddress, Store } from '../../lib/store/store.js';
import { identityOf, isRunning, type ProcessIdentity } from './process-identity.js';

const HEARTBEAT_MS = 5000;
/** Where the holder's process cannot be seen, as from another machine, a lease lapses after this much silence. */
const SILENCE_MS = 30_000;

/** Says which process carries out a local run. */
export interface Lease extends ProcessIdentity {
  formatVersion: number;
  heartbeat: number;
}

export function leaseAddress({ id, attempt }: Run): RecordAddress {
  return numbered(partitionOf('leases', id), attempt);
}

/** Claims a run for this process, and returns the function that gives it up. Undefined if it is claimed already. */
export async function takeLease({ records }: Store, run: Run): Promise<(() => Promise<void>) | undefined> {
  const address = leaseAddress(run);
  const lease: Lease = { formatVersion: FORMAT_VERSION, ...identityOf(process.pid), heartbeat: Date.now() };
  if (!(await records.create(address, lease))) return undefined;
  const beat = (): Promise<unknown> =>
    records.update<Lease>(address, (held) => ({ ...held, heartbeat: Date.now() })).catch(ignoreStoreError);
  const timer = setInterval(beat, HEARTBEAT_MS).unref();
  return async () => {
    clearInterval(timer);
    await records.delete(address).catch(ignoreStoreError);
  };
}

export async function isLeased({ records }: Store, run: Run): Promise<boolean> {
  const lease = await records.get<Lease>(leaseAddress(run));
  return lease !== undefined && (isRunning(lease) ?? Date.now() - lease.heartbeat < SILENCE_MS);
}
