import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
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
    entryPoints: { cli: 'cli/main.cts' },
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    platform: 'node',
    format: 'cjs',
    bundle: false,
  });
  chmodSync('dist/cli.cjs', 0o755);
  await buildSolveScript();
}

/** The script and the bytecode that cli/main.cts runs for a local `solve`. The script is a function of `require`. */
async function buildSolveScript(): Promise<void> {
  await bundle({
    ...FOR_NODE,
    entryPoints: { script: 'cli/solve-only.ts' },
    outdir: 'dist/solve',
    format: 'iife',
    external: ['../../remote.js'],
    minify: true,
    legalComments: 'none',
    banner: { js: "(function (require) { 'use strict';" },
    footer: { js: '})' },
  });
  execFileSync(process.execPath, ['scripts/build/record-bytecode.cjs', 'solve', 'examples/plant.yaml']);
}
