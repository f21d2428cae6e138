// The unit tests share a process, so that packages load once. This keeps one file's stubs from the next.
import { afterAll, vi } from 'vitest';

afterAll(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
});
