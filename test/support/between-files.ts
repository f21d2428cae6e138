// The unit tests share a process, so that packages load once and hot code stays compiled. This runs for each test file,
// and keeps one file's mocks from the next.
import { createRequire } from 'node:module';
import { afterAll, expect, vi } from 'vitest';
import { needsOwnModules } from './own-modules.js';

const require = createRequire(import.meta.url);
const ownModules = needsOwnModules(expect.getState().testPath);
if (ownModules) vi.resetModules();

afterAll(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
  // aws-sdk-client-mock stubs the clients' prototypes through Sinon.
  require.cache[require.resolve('sinon')]?.exports.restore();
  if (ownModules) vi.resetModules();
});
