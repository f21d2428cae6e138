import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FinishedSteps } from '../../../scripts/build/up-to-date.js';
import { scratchFolder } from '../../support/commands/command.js';

function builtProject() {
  const root = scratchFolder({ 'package-lock.json': {} });
  for (const folder of ['lib/model', 'dist']) mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(join(root, 'lib/model/a.ts'), 'one');
  const steps = new FinishedSteps(root);
  writeFileSync(join(root, 'dist/index.js'), 'built');
  steps.add('node');
  return root;
}

test('a step stays finished while nothing changes, and when another step adds its output', () => {
  const root = builtProject();
  const steps = new FinishedSteps(root);
  expect([steps.has('node'), steps.has('web')]).toEqual([true, false]);
  writeFileSync(join(root, 'dist/app.js'), 'built');
  steps.add('web');
  expect(['node', 'web'].map((step) => new FinishedSteps(root).has(step))).toEqual([true, true]);
});

test.each([
  ['an edit of the same length', (at) => writeFileSync(at('lib/model/a.ts'), 'two')],
  ['a renamed file', (at) => renameSync(at('lib/model/a.ts'), at('lib/model/b.ts'))],
  ['other packages', (at) => writeFileSync(at('package-lock.json'), '[]')],
  ['a deleted output', (at) => rmSync(at('dist/index.js'))],
  ['a damaged record', (at) => writeFileSync(at('node_modules/.cache/stockrate/build.json'), '{')],
])('%s makes it run again', (_, change) => {
  const root = builtProject();
  change((path) => join(root, path));
  expect(new FinishedSteps(root).has('node')).toBe(false);
});
