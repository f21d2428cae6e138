import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { runInProcess } from './in-process.js';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.cjs');

/** A folder with these files in it, removed when the test ends. Objects are written as JSON. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'stockrate-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(join(folder, name), raw ? content : JSON.stringify(content));
  }
  return folder;
}

/** Runs the built command in a folder, inside this process, and waits for it. */
export function stockrate(cwd, ...args) {
  return withJson(runInProcess(cwd, args));
}

/** The same as a process of its own: for what depends on the entry point, a signal, a pipe, a limit or the time zone. */
export function stockrateAsProcess(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return withJson({ status, stdout, stderr });
}

function withJson(outcome) {
  return { ...outcome, json: () => JSON.parse(outcome.stdout) };
}
