import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { CLI, scratchFolder, stockrate } from '../../../support/commands/command.js';

it('prints each check, and ends with 1 if one fails', () => {
  const folder = scratchFolder({ taken: 'text' });
  const healthy = stockrate(folder, 'doctor', '--json');
  expect(healthy.status).toBe(0);
  expect(healthy.json()).toEqual({
    checks: ['node', 'simd', 'store'].map((name) => ({ name, ok: true, detail: expect.any(String) })),
  });
  expect(stockrate(folder, 'doctor', '--store', 'taken')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^FAILED +store .*--store/m),
  });
});

it('says what to do where Node has no WebAssembly', () => {
  const { status, stdout } = spawnSync(process.execPath, ['--jitless', CLI, 'doctor'], {
    cwd: scratchFolder(),
    encoding: 'utf8',
  });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^FAILED +simd .*without --jitless/m)]);
});

it('refuses a remote that is no URL', () => {
  expect(stockrate(scratchFolder(), 'doctor', '--remote', 'my stack')).toMatchObject({ status: 2, stdout: '' });
});
