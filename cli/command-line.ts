import { DEFAULT_STORE, type GlobalOptions } from './options.js';
import { columns } from './terminal/output.js';

/** A command for the user to type next, which works as printed: same store, and `npx` where npm started this one. */
export function commandLine({ store, remote }: GlobalOptions, ...words: string[]): string {
  const program = process.env.npm_command ? ['npx', 'stockrate'] : ['stockrate'];
  const place = remote !== undefined ? ['--remote', remote] : store === DEFAULT_STORE ? [] : ['--store', store];
  return [...program, ...words, ...place].map(shellWord).join(' ');
}

/** Commands to go on with under a title, each after its purpose. */
export function nextLines(title: string, options: GlobalOptions, steps: string[][]): string[] {
  const rows = steps.map(([purpose, ...words]) => [purpose, commandLine(options, ...words)]);
  return [title, ...columns(rows)];
}

function shellWord(word: string): string {
  if (/^[\w./:=+,@-]+$/.test(word)) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
