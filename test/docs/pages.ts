import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/commands/command.js';

const FENCE = /^```(\w*)\n([\s\S]*?)^```$/gm;

/** The README, the changelog and every page under docs/, as `[path, text]`. */
export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].map((path) => [path, readFileSync(join(ROOT, path), 'utf8')]);

export function proseOf(text) {
  return text.replace(FENCE, '');
}

/** The commands in a page's `sh` blocks, without their comments. A here-document stays with its command. A script round `aws` is left out. */
export function commandsOf(text) {
  return [...text.matchAll(FENCE)]
    .filter(([, language]) => ['sh', 'bash', 'shell'].includes(language))
    .filter(([, , block]) => !block.includes('$(aws '))
    .flatMap(([, , block]) => block.replaceAll('\\\n', ' ').match(/^.*<<\s*'?(\w+)'?.*\n[\s\S]*?^\1$|^.+$/gm) ?? [])
    .map((line) => (line.includes('\n') ? line : line.replace(/(^|\s)#[^'"]*$|\s{2}#.*$|\s# .*$/, '').trim()))
    .filter(Boolean);
}

/** Each table, as rows of cells. The second row is the rule under the header. */
export function tablesOf(text) {
  const cellsOf = (row) =>
    row
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim());
  return (proseOf(text).match(/^\|.*(\n\|.*)*/gm) ?? []).map((table) => table.split('\n').map(cellsOf));
}

/** As GitHub makes them from the headings. */
export function anchorsOf(text) {
  return (proseOf(text).match(/(?<=^#+ ).+/gm) ?? []).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, '')
      .replaceAll(' ', '-'),
  );
}
