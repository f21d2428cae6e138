import { chmodSync, readFileSync, rmSync } from 'node:fs';
import type { Plugin } from 'esbuild';
import { bundle, COMMON_JS, FOR_NODE } from './bundle.js';

/**
 * Large packages that only some commands use. Each is a file of its own, which the other commands need not parse.
 * One whose default export is used cannot be among them: the command would get the whole module in its place.
 */
const PACKAGES_APART = [
  '@aws-sdk/credential-provider-node',
  '@hono/node-server',
  '@hono/zod-openapi',
  '@observablehq/plot',
  '@zip.js/zip.js/lib/zip-core-custom.js',
  'chardet',
  'croner',
  'hono',
  'hyparquet',
  'hyparquet-writer',
  'js-yaml',
  'linkedom',
];

const fileOf = (name: string): string => name.replace('@', '').replace(/[/.]/g, '-');

const LEAVE_APART: Plugin = {
  name: 'leave-apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${PACKAGES_APART.join('|')})$`) }, ({ path }) => ({
      path: `./packages/${fileOf(path)}.cjs`,
      external: true,
    })),
};

/** Leaves out the code that the files matching `importers` load on demand, for a bundle that never reaches it. */
const withoutOnDemand = (importers: RegExp): Plugin => ({
  name: 'without-on-demand',
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ kind, importer }) =>
      kind === 'dynamic-import' && importers.test(importer) ? { external: true } : undefined,
    ),
});

/** The library, which also runs in a browser; the doctor; and the command with its threads. */
export async function build(): Promise<void> {
  rmSync('dist/packages', { recursive: true, force: true });
  // CommonJS starts sooner than an ES module does, and minified code is parsed sooner.
  const command = { ...FOR_NODE, ...COMMON_JS, minify: true };
  await bundle(
    // A user installs only the package's dependencies, so whatever else the library imports goes into it.
    {
      entryPoints: ['lib/index.ts'],
      outdir: 'dist',
      platform: 'neutral',
      mainFields: ['module', 'main'],
      // chardet asks for `fs` only when it is given a path, which it never is.
      external: ['fs', ...Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies)],
    },
    { ...FOR_NODE, entryPoints: ['lib/doctor/doctor.ts'], outdir: 'dist' },
    {
      ...command,
      entryPoints: {
        cli: 'cli/main.cts',
        commands: 'cli/every-command.ts',
        worker: 'cli/runner/worker.ts',
        'solve-worker': 'cli/commands/serve/solve-worker.ts',
      },
      outdir: 'dist',
      external: ['./commands.cjs', './fit.cjs', './solve.cjs'],
      supported: { ...FOR_NODE.supported, 'dynamic-import': false },
      plugins: [LEAVE_APART],
    },
    {
      ...command,
      entryPoints: { fit: 'cli/fit-only.ts' },
      outdir: 'dist',
      supported: { ...FOR_NODE.supported, 'dynamic-import': false },
      // All that it may ask for later is the reader of workbooks.
      plugins: [withoutOnDemand(/^(?!.*file-rows\.ts$)/), LEAVE_APART],
    },
    {
      ...command,
      entryPoints: { solve: 'cli/solve-only.ts' },
      outdir: 'dist',
      plugins: [withoutOnDemand(/./)],
    },
    {
      ...command,
      entryPoints: Object.fromEntries(PACKAGES_APART.map((name) => [`packages/${fileOf(name)}`, name])),
      outdir: 'dist',
    },
  );
  chmodSync('dist/cli.cjs', 0o755);
}
