import { existsSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/commands/command.js';
import { anchorsOf, PAGES, proseOf, tablesOf } from './pages.js';

describe.each(PAGES)('%s', (path, text) => {
  test('names and links only files that exist', () => {
    const links = proseOf(text).match(/(?<=\]\()(?!\w+:)[^)#\s]+/g) ?? [];
    const named =
      proseOf(text).match(/(?<=`)(lib|cli|web|functions|infra|scripts|test|bench|examples)\/[\w./-]+(?=`)/g) ?? [];
    const files = [...links.map((link) => join(dirname(path), link)), ...named];
    expect(files.filter((file) => !existsSync(join(ROOT, file)))).toEqual([]);
  });

  test('links only to headings that exist', () => {
    const links = proseOf(text).match(/(?<=\]\()([\w./-]+\.md)?#[^)\s]+/g) ?? [];
    const isFound = (link) => {
      const [file, anchor] = link.split('#');
      const [, page = ''] = PAGES.find(([name]) => name === (file ? posix.join(dirname(path), file) : path)) ?? [];
      return anchorsOf(page).includes(anchor);
    };
    expect(links.filter((link) => !isFound(link))).toEqual([]);
  });

  test('has a header on each table, and as many cells in each row', () => {
    const isRule = (cells) => cells.every((cell) => /^:?-+:?$/.test(cell));
    const isWhole = ([header, rule = [''], ...rows]) =>
      !isRule(header) && header.some(Boolean) && isRule(rule) && rows.every((row) => row.length === header.length);
    expect(tablesOf(text).filter((table) => !isWhole(table))).toEqual([]);
  });
});
