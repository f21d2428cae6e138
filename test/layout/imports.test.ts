import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/commands/command.js';
import { fileCircles, folderCircles, importsUnder, layerBreaches } from './import-graph.js';

/** From the bottom up. A part imports only from the lines above its own. */
const LAYERS = [
  ['lib/math'],
  ['lib/vocabulary'],
  ['lib/wording', 'lib/store'],
  ['lib/queue'],
  ['lib/input'],
  ['lib/demand'],
  ['lib/forecast'],
  ['lib/supply'],
  ['lib/replay'],
  ['lib/policy'],
  ['lib/plan'],
  ['lib/study'],
  ['lib/workloads'],
  ['lib/runs'],
  ['lib/schedule'],
  ['lib/api', 'lib/aws'],
  ['lib/index.ts', 'lib/doctor'],
  ['web', 'functions'],
  ['cli', 'infra'],
];
const RUN_IN_A_BROWSER = /^(lib\/(math|vocabulary|wording|queue|forecast|supply|policy|replay|plan)|web)\//;

describe('the source', () => {
  const all = importsUnder(ROOT, ['lib', 'cli', 'web', 'functions', 'infra']);

  test('has no circle of files', () => {
    expect(all).toContainEqual({ from: 'cli/program.ts', to: 'cli/options.ts', isPackage: false });
    expect(fileCircles(all)).toEqual([]);
  });

  test('has no circle of sibling folders', () => {
    expect(folderCircles(all)).toEqual([]);
  });

  test('keeps to its layers', () => {
    expect(layerBreaches(all, LAYERS)).toEqual([]);
  });

  test('uses no Node or AWS API in what runs in a browser', () => {
    expect(all.filter(({ from, to }) => RUN_IN_A_BROWSER.test(from) && /^(node:|@?aws-)/.test(to))).toEqual([]);
  });
});

describe('the check', () => {
  function importsOf(files) {
    const root = scratchFolder();
    for (const [path, code] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), code);
    }
    return importsUnder(root, ['lib']);
  }

  test.each([
    "import { a } from './a.js';",
    "import type { A } from './a.js';",
    "import {\n  type A,\n} from './a.js';",
    "export * from './a.js';",
    "import './a.js';",
    "const { a } = await import('./a.js');",
    "type A = typeof import('./a.js');",
  ])('finds a circle that is closed by %s', (code) => {
    const files = { 'lib/a.ts': "import './b.js';", 'lib/b.tsx': "import './c.js';", 'lib/c.ts': code };
    expect(fileCircles(importsOf(files))).toEqual([
      'lib/a.ts imports lib/b.tsx; lib/b.tsx imports lib/c.ts; lib/c.ts imports lib/a.ts',
    ]);
  });

  test('takes neither a comment nor two ways to one file for a circle', () => {
    const imports = importsOf({
      'lib/a.ts': "import './b.js';\nimport './c.js';",
      'lib/b.ts': "import './c.js';",
      'lib/c.ts': "// import './a.js';\n/**\n * import { a } from './a.js';\n */",
    });
    expect([imports.length, fileCircles(imports)]).toEqual([3, []]);
  });

  test('finds a circle of folders whose files make none', () => {
    const imports = importsOf({
      'lib/x/p/deep/a.ts': "import '../../q/b.js';",
      'lib/x/p/d.ts': '',
      'lib/x/q/b.ts': '',
      'lib/x/q/c.ts': "import '../p/d.js';",
    });
    expect(fileCircles(imports)).toEqual([]);
    expect(folderCircles(imports)).toEqual([
      'lib/x/p/deep/a.ts imports lib/x/q/b.ts; lib/x/q/c.ts imports lib/x/p/d.ts',
    ]);
  });

  test('finds an import from a higher layer or the same one, and a folder in no layer', () => {
    const imports = importsOf({
      'lib/high/a.ts': "import '../low/a.js';",
      'lib/low/a.ts': "import '../beside/a.js';",
      'lib/beside/a.ts': "import '../high/a.js';",
      'lib/new/a.ts': "import '../low/a.js';",
    });
    expect(layerBreaches(imports, [['lib/low', 'lib/beside'], ['lib/high']])).toEqual([
      'lib/beside/a.ts imports lib/high/a.ts',
      'lib/low/a.ts imports lib/beside/a.ts',
      'lib/new/a.ts is in no layer',
    ]);
  });
});

test('no folder of the library or the command has more than a dozen loose files', () => {
  const files = ['lib', 'cli'].flatMap((part) =>
    readdirSync(join(ROOT, part), { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile()),
  );
  const folders = files.map(({ parentPath }) => parentPath);
  expect(folders).toContain(join(ROOT, 'lib/vocabulary'));
  expect([...new Set(folders)].filter((folder) => folders.filter((other) => other === folder).length > 12)).toEqual([]);
});
