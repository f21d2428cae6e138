// Builds dist/. `tsx scripts/build.ts [--quiet] [STEP…]` runs the named steps only; the kernel always comes first.
// A step is skipped if nothing has changed since it last ran.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { FinishedSteps } from './build/up-to-date.js';

const STEPS = ['kernel', 'node', 'web', 'cloud', 'schemas', 'types'];

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { values, positionals } = parseArgs({ options: { quiet: { type: 'boolean' } }, allowPositionals: true });
const unknown = positionals.find((name) => !STEPS.includes(name));
if (unknown) throw new Error(`There is no build step "${unknown}". The steps are ${STEPS.join(', ')}.`);

// The kernel's output is source to the other steps, and it knows by itself when it is up to date.
await run('kernel');
const finished = new FinishedSteps('.');
for (const name of STEPS.slice(1)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  if (finished.has(name)) report(name, 'up to date');
  else {
    await run(name);
    finished.add(name);
  }
}

async function run(name: string): Promise<void> {
  const started = performance.now();
  const step: { build(): Promise<void> } = await import(`./build/${name}.js`);
  await step.build();
  report(name, `${((performance.now() - started) / 1000).toFixed(1)} s`);
}

function report(name: string, outcome: string): void {
  if (!values.quiet) console.error(`${name.padEnd(8)} ${outcome}`);
}
