import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { CLI } from './command.js';

/** Starts the built `stockrate serve` on a free port, until the test ends. */
export async function serving(cwd, ...args) {
  const child = spawn(process.execPath, [CLI, 'serve', '--port', '0', ...args], { cwd });
  const exited = once(child, 'exit');
  onTestFinished(() => child.kill('SIGKILL') && exited);
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const early = exited.then(() => Promise.reject(new Error(`serve ended: ${stderr}`)));
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), early]);
  return { url, stop: (signal) => child.kill(signal) && exited.then(([status]) => status) };
}
