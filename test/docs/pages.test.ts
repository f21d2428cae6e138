import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/commands/command.js';
import { PAGES, proseOf, tablesOf } from './pages.js';

describe.each(PAGES)('%s', (path, text) => {
  test('names and links only files that exist', () => {
    const links = proseOf(text).match(/(?<=\]\()(?!\w+:)[^)#\s]+/g) ?? [];
    const named =
      proseOf(text).match(/(?<=`)(lib|cli|web|functions|infra|scripts|test|bench|examples)\/[\w./-]+(?=`)/g) ?? [];
    const files = [...links.map((link) => join(dirname(path), link)), ...named];
    expect(files.filter((file) => !existsSync(join(ROOT, file)))).toEqual([]);
  });

  test('has a header on each table, and as many cells in each row', () => {
    const isRule = (cells) => cells.every((cell) => /^:?-+:?$/.test(cell));
    const isWhole = ([header, rule = [''], ...rows]) =>
      !isRule(header) && header.some(Boolean) && isRule(rule) && rows.every((row) => row.length === header.length);
    expect(tablesOf(text).filter((table) => !isWhole(table))).toEqual([]);
  });
});
