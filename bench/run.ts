// Prints every figure of docs/performance.md. `npm run bench -- solver kernel` runs only the parts named.
import { cpus } from 'node:os';
import { print } from '../cli/terminal/output.js';

const FOLDERS = {
  solving: ['solver', 'plants', 'kernel'],
  sweeping: ['sweep', 'scale', 'serve', 'decisions'],
  planning: ['fit', 'plan', 'catalogue', 'what-if'],
};
const PARTS = Object.values(FOLDERS).flat();

const named = process.argv.slice(2);
const unknown = named.find((name) => !PARTS.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". The parts are ${PARTS.join(', ')}.`);

print(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
for (const name of named.length > 0 ? named : PARTS) {
  const folder = Object.entries(FOLDERS).find(([, parts]) => parts.includes(name))?.[0];
  const part: { run(): Promise<void> } = await import(`./${folder}/${name}.js`);
  print('');
  await part.run();
}
