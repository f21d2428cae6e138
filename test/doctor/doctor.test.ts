import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createApi } from '../../lib/api/app.js';
import { doctor } from '../../lib/doctor/doctor.js';
import { checkNode } from '../../lib/doctor/local.js';
import { jsonReply, listen } from '../../scripts/emulator/loopback.js';
import { scratchFolder } from '../support/commands/command.js';
import { plant } from '../support/plants/plant.js';
import { steppedServices } from '../support/sweeps/services.js';

const failuresOf = async (options) => {
  const { checks } = await doctor(options);
  return Object.fromEntries(checks.filter(({ ok }) => !ok).map(({ name, detail }) => [name, detail]));
};
const saying = (text) => expect.stringMatching(text);

describe('locally', () => {
  it('passes where there is no store yet, and makes none', async () => {
    const folder = scratchFolder();
    expect(await failuresOf({ store: join(folder, 'a/b') })).toEqual({});
    expect(readdirSync(folder)).toEqual([]);
  });

  it("counts a store's sweeps, and leaves nothing in it", async () => {
    const { sweeps, folder } = steppedServices();
    await sweeps.start({ base: plant, vary: { holdingCost: [1] } });
    const before = readdirSync(folder);
    expect((await doctor({ store: folder })).checks.at(-1)).toEqual({
      name: 'store',
      ok: true,
      detail: saying('1 sweep\\.'),
    });
    expect(readdirSync(folder)).toEqual(before);
  });

  it('names a damaged schedule', async () => {
    const { schedules, folder } = steppedServices();
    await schedules.create({ name: 'weekly', cron: '@weekly', sweep: { base: plant, vary: {} } });
    writeFileSync(join(folder, 'records/schedules/weekly.json'), '{"name":');
    expect(await failuresOf({ store: folder })).toEqual({ store: saying('schedule weekly is damaged') });
  });

  it('says what to do about a file in the way, and about a store of a later version', async () => {
    const folder = scratchFolder({ taken: 'text' });
    expect(await failuresOf({ store: join(folder, 'taken/store') })).toEqual({ store: saying('--store') });
    writeFileSync(join(folder, 'store.json'), '{"formatVersion":99}');
    expect(await failuresOf({ store: folder })).toEqual({ store: saying('Upgrade stockrate') });
  });

  it.each([
    ['18.20.4', false],
    ['20.9.0', false],
    ['20.19.0', true],
    ['100.0.0', true],
  ])('judges Node %s', async (version, ok) => {
    expect((await checkNode(version)).ok).toBe(ok);
  });
});

describe('with a remote', () => {
  const stack = { region: 'us-east-1', concurrency: 6, totalConcurrency: 7, quota: 10 };

  /** The real API on loopback. `deployment` answers in its route's place, and `work` runs before each request. */
  async function server({ facts = stack, deployment, work = (stepped) => stepped.work() } = {}) {
    const stepped = steppedServices();
    const app = createApi({ ...stepped.services, describeStack: async () => facts });
    const { url, close } = await listen(async ({ method, url, headers, body }) => {
      if (deployment && url.pathname === '/v1/deployment') return deployment;
      await work(stepped);
      const reply = await app.request(url, { method, headers, body: body.length > 0 ? body : undefined });
      return { status: reply.status, headers: Object.fromEntries(reply.headers), body: await reply.text() };
    });
    onTestFinished(close);
    return url;
  }

  it('passes a stack that fits its quota', async () => {
    expect(await failuresOf({ remote: await server() })).toEqual({});
  });

  it.each([
    [{ ...stack, totalConcurrency: undefined }, 'each sweep uses up to 6.*totalConcurrency to 7'],
    [{ ...stack, totalConcurrency: 10 }, 'crowd out the API.*Service Quotas'],
    [{ ...stack, quota: undefined, quotaError: 'AccessDenied' }, 'AccessDenied.*lambda:GetAccountSettings'],
  ])('fails the quota of %o', async (facts, detail) => {
    expect(await failuresOf({ remote: await server({ facts }) })).toEqual({ quota: saying(detail) });
  });

  it('names both versions where they differ', async () => {
    const deployment = jsonReply(200, { version: '0.0.1', solverVersion: '0.9.0', stack });
    expect(await failuresOf({ remote: await server({ deployment }) })).toEqual({
      version: saying('0.0.1 with solver 0.9.0.*npm run deploy'),
    });
  });

  it('names the permission that refused credentials lack, and passes nothing that it could not check', async () => {
    const notChecked = saying('Not checked');
    expect(
      await failuresOf({ remote: await server({ deployment: jsonReply(403, { message: 'Forbidden' }) }) }),
    ).toEqual({
      credentials: saying('execute-api:Invoke'),
      version: notChecked,
      quota: notChecked,
      sweep: notChecked,
    });
  });

  it('gives up on a sweep that does not end', async () => {
    const remote = await server({ work: () => {} });
    expect(await failuresOf({ remote, sweepSeconds: 0 })).toEqual({ sweep: saying('still queued.*stockrate delete') });
  });
});
