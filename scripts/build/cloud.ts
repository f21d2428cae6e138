import { rmSync, writeFileSync } from 'node:fs';
import { FUNCTION_NAMES, sourceOf } from '../../functions/wiring/settings.js';
import { bundle, COMMON_JS, FOR_NODE } from './bundle.js';

/** Each Lambda function whole in its own folder, and the construct that deploys those folders as they are. */
export async function build(): Promise<void> {
  rmSync('dist/functions', { recursive: true, force: true });
  await bundle({
    ...FOR_NODE,
    entryPoints: Object.fromEntries(FUNCTION_NAMES.map((name) => [`${name}/index`, sourceOf(name)])),
    outdir: 'dist/functions',
    outExtension: { '.js': '.mjs' },
    // Names and lines stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 500,
  });

  const construct = {
    entryPoints: { cdk: 'infra/index.ts' },
    outdir: 'dist',
    platform: 'node' as const,
    target: 'node20',
    packages: 'external' as const,
  };
  await bundle(construct, { ...construct, ...COMMON_JS });
  writeFileSync('dist/cdk.d.cts', "export * from './types/infra/index.js';\n");
}
