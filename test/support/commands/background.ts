import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { CLI } from './command.js';

/** Starts a program in a folder. `ended` gives its status and output. It is killed when the test ends. */
export function inBackground(cwd, program, ...args) {
  const child = spawn(program, args, { cwd });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

export function stockrateInBackground(cwd, ...args) {
  return inBackground(cwd, process.execPath, CLI, ...args);
}

/** The paths of the Parquet files in a folder's default store. */
export function batchFiles(folder) {
  const results = join(folder, '.stockrate/results');
  const names = existsSync(results) ? readdirSync(results, { recursive: true }) : [];
  return names.filter((name) => name.endsWith('.parquet')).map((name) => join(results, name));
}

export function untilBatchFiles(folder, count) {
  return vi.waitUntil(() => batchFiles(folder).length >= count, { timeout: 90_000, interval: 10 });
}
