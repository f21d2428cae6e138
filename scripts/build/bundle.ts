import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';

/** Options for an ES module bundle that runs on Node and holds CommonJS packages, which expect `require`. */
export const FOR_NODE: BuildOptions = {
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // V8 checks a literal's Unicode sets as it parses the file. As `new RegExp`, they cost nothing until they are reached.
  supported: { 'regexp-set-notation': false },
  banner: {
    js: "import { createRequire as bundleRequire } from 'node:module'; const require = bundleRequire(import.meta.url);",
  },
};

/** Options for a CommonJS bundle of code that reads `import.meta.url`. */
export const COMMON_JS: BuildOptions = {
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
};

/** Zod's messages in other languages are never used, and every process and worker thread would have to parse them. */
const ZOD_IN_ENGLISH: Plugin = {
  name: 'zod-in-english',
  setup: ({ onLoad }) =>
    onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    })),
};

/**
 * write-excel-file packs a sheet of over 160 KB in a web worker made from a blob. Node has no such worker, and the
 * dashboard's security policy forbids one, so the package's other packer takes its place.
 */
const WORKBOOKS_IN_THIS_THREAD: Plugin = {
  name: 'workbooks-in-this-thread',
  setup: ({ onLoad }) =>
    onLoad({ filter: /write-excel-file[\\/].*[\\/]zipToArrayBuffer\.js$/ }, () => ({
      contents: "import pack from './zipToArrayBufferSync.js'; export default async (files) => pack(files);",
    })),
};

/** Makes bundles for one folder with esbuild, and writes the licences of the packages that went in beside them. */
export async function bundle(...bundles: (BuildOptions & { outdir: string })[]): Promise<void> {
  const results = await Promise.all(
    bundles.map((options) =>
      build({
        bundle: true,
        format: 'esm',
        logLevel: 'warning',
        ...options,
        plugins: [ZOD_IN_ENGLISH, WORKBOOKS_IN_THIS_THREAD, ...(options.plugins ?? [])],
        metafile: true,
      }),
    ),
  );
  const folders = results
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(folders)].filter((folder) => existsSync(join(folder, 'package.json'))).map(notice);
  if (notices.length > 0) writeFileSync(join(bundles[0].outdir, 'THIRD-PARTY.txt'), notices.sort().join('\n\n'));
}

function notice(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
  return `== ${name} ${version} (${license}) ==\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
}
