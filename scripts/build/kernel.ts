import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const KERNELS = ['lib/queue/solver/kernel', 'lib/math/kernel'];
const COMPILER = 'node_modules/assemblyscript/bin/asc.js';
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noAssert', '--use', 'abort='];
/** Warns of exporting a function that takes a vector. Only the entry file's exports reach JavaScript, and none does. */
const QUIET = ['--disableWarning', '112'];

export async function build(): Promise<void> {
  for (const folder of KERNELS) buildKernel(`${folder}/assembly`, `${folder}/binary.generated.ts`);
}

/** Compiles an AssemblyScript kernel into a module that holds it as text, unless its source is unchanged. */
function buildKernel(source: string, output: string): void {
  const hash = createHash('sha256').update(FLAGS.join(' '));
  const names = readdirSync(source, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  for (const name of names.sort()) hash.update(readFileSync(join(source, name)));
  const header = `// Built from ${source}, ${hash.digest('hex')}\n`;
  if (existsSync(output) && readFileSync(output, 'utf8').startsWith(header)) return;
  const binary = compileAssembly(join(source, 'index.ts'));
  writeFileSync(output, `${header}export const KERNEL_BASE64: string = '${binary.toString('base64')}';\n`);
}

/** WebAssembly SIMD from an AssemblyScript file. The compiler gets a process of its own: under tsx it loads slowly. */
export function compileAssembly(entry: string): Buffer<ArrayBuffer> {
  const folder = mkdtempSync(join(tmpdir(), 'stockrate-kernel-'));
  try {
    const output = join(folder, 'kernel.wasm');
    execFileSync(process.execPath, [COMPILER, entry, '--outFile', output, ...FLAGS, ...QUIET], { stdio: 'inherit' });
    return readFileSync(output);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
