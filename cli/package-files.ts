import { fileURLToPath } from 'node:url';

/** The path of a built file, such as `worker.cjs` or `web/`. This code runs from cli/ or from dist/, which lie side by side. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
}
