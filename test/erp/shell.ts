import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const HOW = `Name a real Odoo 19 in STOCKRATE_ODOO_SHELL: the command that opens its shell, on a new database with stock, purchase and mrp.
  STOCKRATE_ODOO_SHELL='odoo shell -d trial --no-http' npm run test:erp
See docs/spreadsheet-to-decision.md.`;

/** A real Odoo, behind odoo.py. Nothing that is done in it is committed. */
export function openOdoo() {
  const command = process.env.STOCKRATE_ODOO_SHELL;
  if (!command) throw new Error(HOW);
  const shell = spawn(command, { shell: true, stdio: ['pipe', 'ignore', 'pipe', 'pipe', 'pipe'] });
  const ended = once(shell, 'close');
  let log = '';
  shell.stderr.on('data', (text) => {
    log += text;
  });
  shell.stdin.end(readFileSync(new URL('odoo.py', import.meta.url)));
  // Where the shell has ended, its log says more than a broken pipe does.
  for (const pipe of [shell.stdin, shell.stdio[3]]) pipe.on('error', () => {});
  const answers = createInterface({ input: shell.stdio[4] })[Symbol.asyncIterator]();
  async function ask(...request) {
    shell.stdio[3].write(`${JSON.stringify(request)}\n`);
    const { value: line, done } = await answers.next();
    if (done) throw new Error(`Odoo's shell has ended.\n${log.slice(-2000)}`);
    const { value, error } = JSON.parse(line);
    if (error) throw new Error(error);
    return value;
  }
  const call = (model, method, ids = [], ...args) => ask('call', model, method, ids, ...args);
  return {
    call,
    create: async (model, values) => (await call(model, 'create', [], values))[0],
    read: (model, domain, fields) => call(model, 'search_read', [], domain, fields, 0, null, 'id'),
    import: (model, path, sheet?) => ask('import_file', model, path, readFileSync(path).toString('base64'), sheet),
    export: (model, domain, fields) => ask('export_file', model, domain, fields),
    async close() {
      shell.stdio[3].end();
      await ended;
    },
  };
}
