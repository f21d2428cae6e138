import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundle, FOR_NODE } from './bundle.js';

/** The library, which also runs in a browser, and the command, split so that each subcommand loads only its own code. */
export async function build(): Promise<void> {
  rmSync('dist/chunks', { recursive: true, force: true });
  // A user installs only the package's dependencies, so whatever else the library imports goes into it.
  await bundle({
    entryPoints: ['lib/index.ts'],
    outdir: 'dist',
    platform: 'neutral',
    mainFields: ['module', 'main'],
    external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
  });
  await bundle({
    ...FOR_NODE,
    entryPoints: {
      commands: 'cli/all-commands.ts',
      doctor: 'lib/doctor/doctor.ts',
      worker: 'cli/runner/worker.ts',
      'solve-worker': 'cli/commands/serve/solve-worker.ts',
    },
    outdir: 'dist',
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
  });
  // CommonJS starts sooner than an ES module does.
  await bundle({
    entryPoints: { cli: 'cli/main.cts', worker: 'cli/recorded/worker.cts' },
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    platform: 'node',
    format: 'cjs',
    external: ['./commands.js'],
  });
  chmodSync('dist/cli.cjs', 0o755);
  const store = mkdtempSync(join(tmpdir(), 'stockrate-build-'));
  try {
    await record('solve', 'examples/plant.yaml');
    await record('sweep', 'examples/tornado.yaml', '--workers', '1', '--store', store);
  } finally {
    rmSync(store, { recursive: true, force: true });
  }
}

/** The script and the bytecode that cli/recorded/run.cts runs, recorded from the command of that name. */
async function record(name: string, ...args: string[]): Promise<void> {
  await bundle({
    ...FOR_NODE,
    entryPoints: { script: `cli/recorded/${name}.ts` },
    outdir: `dist/${name}`,
    format: 'iife',
    external: ['./remote.js', '../../remote.js'],
    // A script cannot import, so Node's own modules are required.
    supported: { ...FOR_NODE.supported, 'dynamic-import': false },
    define: { 'import.meta.url': 'scriptUrl' },
    minify: true,
    legalComments: 'none',
    banner: { js: "(function (require, scriptUrl) { 'use strict';" },
    footer: { js: '})' },
  });
  execFileSync(process.execPath, ['scripts/build/record-bytecode.cjs', name, ...args], { stdio: 'pipe' });
}
