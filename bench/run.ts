// Prints every figure of docs/performance.md. `npm run bench -- solver kernel` runs only the parts named.
import { cpus } from 'node:os';
import { print } from '../cli/terminal/output.js';

const PARTS = [
  'solver',
  'plants',
  'kernel',
  'sweep',
  'scale',
  'serve',
  'fit',
  'plan',
  'catalogue',
  'what-if',
  'decisions',
];

const named = process.argv.slice(2);
const unknown = named.find((name) => !PARTS.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". The parts are ${PARTS.join(', ')}.`);

print(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
for (const name of named.length > 0 ? named : PARTS) {
  const part: { run(): Promise<void> } = await import(`./${name}.js`);
  print('');
  await part.run();
}
