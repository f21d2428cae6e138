// The unit tests share a process, so that packages load once and hot code stays compiled. This runs for each test file,
// and keeps one file's mocks from the next.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { afterAll, expect, vi } from 'vitest';

/** A file that mocks a module, or sets what modules read as they load, has its own copies of the project's modules. */
const NEEDS_OWN_MODULES = /\bvi\.(mock|doMock|stubEnv|stubGlobal|resetModules)\(/;

const require = createRequire(import.meta.url);
const ownModules = NEEDS_OWN_MODULES.test(readFileSync(expect.getState().testPath, 'utf8'));
if (ownModules) vi.resetModules();

afterAll(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
  // aws-sdk-client-mock stubs the clients' prototypes through Sinon.
  require.cache[require.resolve('sinon')]?.exports.restore();
  if (ownModules) vi.resetModules();
});
