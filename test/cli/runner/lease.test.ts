import { describe, expect, it } from 'vitest';
import { isLeased, leaseAddress, takeLease } from '../../../cli/runner/lease.js';
import { memoryStore } from '../../support/sweeps/memory-store.js';

const run = { id: 'b', attempt: 1 };

async function isLeasedAfter(changes) {
  const store = memoryStore();
  const release = await takeLease(store, run);
  await store.records.update(leaseAddress(run), (lease) => ({ ...lease, ...changes }));
  return isLeased(store, run).finally(release);
}

describe('a lease', () => {
  it('is taken once, and ends when it is released', async () => {
    const store = memoryStore();
    const release = await takeLease(store, run);
    expect([await takeLease(store, run), await isLeased(store, run)]).toEqual([undefined, true]);
    await release();
    expect(await isLeased(store, run)).toBe(false);
  });

  it('holds while its process lives, even one that is suspended and silent', async () => {
    expect(await isLeasedAfter({ heartbeat: 0 })).toBe(true);
  });

  it('is dead when its pid belongs to a process that started at another time', async () => {
    expect(await isLeasedAfter({ started: '1' })).toBe(false);
  });

  it('of another machine goes by its heartbeat', async () => {
    expect(await isLeasedAfter({ machine: 'elsewhere', started: '1' })).toBe(true);
    expect(await isLeasedAfter({ machine: 'elsewhere', heartbeat: Date.now() - 60_000 })).toBe(false);
  });
});
