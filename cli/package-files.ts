import { fileURLToPath } from 'node:url';

/** The path of a built file, such as `worker.js` or `web/`. The command's code lies in dist/ or in dist/chunks/. */
export function builtFile(name: string): string {
  const here = new URL('.', import.meta.url);
  const dist = here.pathname.endsWith('/chunks/') ? '../' : here.pathname.endsWith('/cli/') ? '../dist/' : './';
  return fileURLToPath(new URL(dist + name, here));
}

/** The script of a worker thread. A recorded script, which runs in the name of a CommonJS file, has recorded threads too. */
export function workerScript(): string {
  return builtFile(import.meta.url.endsWith('.cjs') ? 'worker.cjs' : 'worker.js');
}
