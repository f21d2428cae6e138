import { readFileSync } from 'node:fs';

const MOCKS_OR_RELOADS = /\bvi\.(mock|doMock|resetModules)\(/;

/**
 * A test file that mocks a module has its own copies of the project's modules. So has one that calls `vi.resetModules`,
 * as it must if it sets what modules read as they load.
 */
export function needsOwnModules(testPath: string): boolean {
  return MOCKS_OR_RELOADS.test(readFileSync(testPath, 'utf8'));
}
