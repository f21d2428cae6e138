// The package as a stranger gets it: packed, and installed far from the checkout. Nothing is downloaded.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/commands/command.js';
import { PLANT_COST, plant } from '../support/plants/plant.js';

const project = mkdtempSync(join(tmpdir(), 'stockrate-user-'));
const command = join(project, 'node_modules/.bin/stockrate');
const run = (program, ...args) => execFileSync(program, args, { cwd: project, encoding: 'utf8', stdio: 'pipe' });
const write = (name, text) => writeFileSync(join(project, name), text);

beforeAll(() => {
  write('package.json', '{ "private": true, "type": "module" }');
  for (const folder of [ROOT, join(ROOT, 'node_modules/zod')])
    run('npm', 'pack', '--offline', '--ignore-scripts', folder);
  const tarballs = readdirSync(project).filter((name) => name.endsWith('.tgz'));
  run('npm', 'install', '--offline', '--no-audit', ...tarballs.map((name) => `./${name}`));
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

test('a laptop user gets the schemas, and no CDK', () => {
  expect(readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
    'stockrate',
    'zod',
  ]);
  const schemas = join(project, 'node_modules/stockrate/dist/schemas');
  expect(readdirSync(schemas).map((name) => JSON.parse(readFileSync(join(schemas, name), 'utf8')).type)).toEqual([
    'object',
    'object',
  ]);
});

test('the library solves, and its types catch a misspelt key', () => {
  const program = (scenario) => `import { parseScenario, solve, type Result } from 'stockrate';
    const result: Result = solve(${JSON.stringify(scenario)});
    const pace: number = parseScenario(${JSON.stringify(plant)}).serviceRate;
    console.log(pace && result.cost);`;
  const compile = (name) =>
    spawnSync(
      process.execPath,
      [join(ROOT, 'node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext', name],
      {
        cwd: project,
        encoding: 'utf8',
      },
    );
  write('good.ts', program(plant));
  write('bad.ts', program({ ...plant, unitCots: 1 }));
  expect(compile('good.ts').stdout).toBe('');
  expect(compile('bad.ts').stdout).toContain('unitCots');
  expect(Number(run(process.execPath, 'good.js'))).toBeCloseTo(PLANT_COST, 4);
});

test('the library writes a workbook of thousands of rules', () => {
  write(
    'workbook.js',
    `import { rulesFile } from 'stockrate';
    const rules = Array.from({ length: 5000 }, (_, at) => ({ label: 'A' + at, location: null, min: 1, max: 9, notes: [] }));
    process.stdout.write((await rulesFile(rules, 'xlsx')).subarray(0, 2));`,
  );
  expect(run(process.execPath, 'workbook.js')).toBe('PK');
});

test('what init writes can be swept, and serve shows it', async () => {
  run(command, 'init');
  const record = JSON.parse(run(command, 'sweep', 'sweep.yaml', '--json'));
  expect(record.status).toBe('succeeded');
  expect(record.counts.solved).toBeGreaterThan(1);

  const server = spawn(command, ['serve', '--port', '0'], { cwd: project, stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => void server.kill());
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(String(await once(server.stdout, 'data')));
  const page = await (await fetch(url)).text();
  const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], url));
  expect(script.headers.get('content-type')).toContain('javascript');
  expect((await (await fetch(`${url}/v1/sweeps`)).json()).items[0].id).toBe(record.id);
});

test.each([
  ['app.mjs', "import { App, Stack } from 'aws-cdk-lib'; import { Stockrate } from 'stockrate/cdk';"],
  ['app.cjs', "const { App, Stack } = require('aws-cdk-lib'); const { Stockrate } = require('stockrate/cdk');"],
])('a CDK app of its own, %s, synthesizes the construct', (name, imports) => {
  for (const peer of ['aws-cdk-lib', 'constructs']) {
    const link = join(project, 'node_modules', peer);
    if (!existsSync(link)) symlinkSync(join(ROOT, 'node_modules', peer), link);
  }
  write(
    name,
    `${imports} const app = new App({ outdir: '${name}.out' }); new Stockrate(new Stack(app, 'Mine'), 'Rates'); app.synth();`,
  );
  run(process.execPath, name);
  const { Resources } = JSON.parse(readFileSync(join(project, `${name}.out/Mine.template.json`), 'utf8'));
  expect(Object.values(Resources).filter(({ Type }) => Type === 'AWS::StepFunctions::StateMachine')).toHaveLength(1);
});
