import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { inBackground } from '../../../support/commands/background.js';
import { CLI, scratchFolder, stockrate } from '../../../support/commands/command.js';
import { PLANT_COST, plant } from '../../../support/plants/plant.js';
import { smallSweep } from '../../../support/sweeps/stepped-sweeps.js';

const spec = { name: 'de\u001b[31mmand', base: plant, vary: { arrivalRate: [2, 3, 6], holdingCost: [1, 2, 4] } };
const STORE = ['--store', "Ann's store"];
let folder: string;
let summary: string;
const run = (...args) => stockrate(folder, ...args, ...STORE);

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'stockrate-'));
  writeFileSync(join(folder, 'sweep.json'), JSON.stringify(spec));
  const { status, stdout, stderr } = run('sweep', 'sweep.json');
  expect(status).toBe(0);
  expect(stderr).toContain('100%  9 of 9  3 failed');
  expect(stderr + stdout).not.toContain('\u001b');
  summary = stdout;
  return () => rmSync(folder, { recursive: true });
});

describe('sweep', () => {
  it('ends with the ranges, the changes of policy and the reasons for failures', () => {
    expect(summary).toContain('succeeded: 6 of 9 scenarios solved, 3 failed');
    expect(summary).toMatch(/Cost +[\d.]+ to [\d.]+\n +Fill rate +[\d.]+% to [\d.]+%/);
    expect(summary).toMatch(/holdingCost from +1 +2 +4\n +base stock +\d +\d +\d/);
    expect(summary).toMatch(/Scenario 6: arrivalRate \(6\)/);
    expect(run('status', 'latest').stdout.trim()).toBe(summary.trim());
  });

  it('suggests a command that a shell runs as printed', () => {
    const [, words] = /stockrate (results .*)/.exec(summary);
    const { stdout } = spawnSync('sh', ['-c', `"$0" "$1" ${words}`, process.execPath, CLI], { cwd: folder });
    expect(stdout.toString()).toMatch(/^index +status +arrivalRate.*\n +5 +solved +3 +4 /);
  });

  it('--dry-run gives the count, time and price, and makes no store', () => {
    const empty = scratchFolder({ 'sweep.json': smallSweep });
    const { stdout } = stockrate(empty, 'sweep', 'sweep.json', '--dry-run');
    expect(stdout).toMatch(/^12 scenarios in 4 batches of 3\.\nAbout [\d.]+ s.*Lambda.*Step Functions.*Total +\$/s);
    expect(readdirSync(empty)).toEqual(['sweep.json']);
  });

  it('stops at the cap on scenarios before anything is stored', () => {
    const empty = scratchFolder({ 'sweep.json': smallSweep });
    const { status, stderr } = stockrate(empty, 'sweep', 'sweep.json', '--max-scenarios', '11');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^sweep\.json: vary gives 12 scenarios.*limit of 11/)]);
    expect(readdirSync(empty)).toEqual(['sweep.json']);
  });

  it('runs beside another in one store, and delete takes only its own', async () => {
    const shared = scratchFolder({ 'sweep.json': smallSweep });
    const start = () => inBackground(shared, process.execPath, CLI, 'sweep', 'sweep.json', '--json').ended;
    const [first, second] = (await Promise.all([start(), start()])).map(({ stdout }) => JSON.parse(stdout));
    expect(first).toMatchObject({ status: 'succeeded', counts: { total: 12, solved: 12, failed: 0 } });
    expect(stockrate(shared, 'delete', first.id.slice(0, 8)).status).toBe(0);
    expect(stockrate(shared, 'list', '--json').json()).toEqual([second]);
    expect(readdirSync(shared, { recursive: true }).filter((path) => path.includes(first.id))).toEqual([]);
  });
});

describe('results', () => {
  it('filters, sorts and limits', () => {
    const rows = run(
      'results',
      'latest',
      '--where',
      'arrivalRate=3',
      '--sort',
      '-cost',
      '--limit',
      '2',
      '--json',
    ).json();
    expect(rows.map(({ index }) => index)).toEqual([5, 4]);
    expect(rows[1].cost).toBeCloseTo(PLANT_COST, 4);
  });

  it("takes the format from the file's ending, and spares an earlier file when it is refused", () => {
    expect(run('results', 'latest', '--output', 'rows.csv').stderr).toBe('Wrote 9 rows to rows.csv.\n');
    const before = readFileSync(join(folder, 'rows.csv'), 'utf8');
    expect(before).toMatch(/^\ufeffindex,label,/);
    const { status, stderr } = run('results', 'latest', '--output', 'rows.csv', '--where', 'cots>1');
    expect([status, stderr]).toEqual([2, expect.stringContaining('Did you mean cost?')]);
    expect(readFileSync(join(folder, 'rows.csv'), 'utf8')).toBe(before);
    expect(readdirSync(folder).filter((name) => name.endsWith('.partial'))).toEqual([]);
  });

  it.each([
    ['nowhere/rows.csv', 'its folder does not exist'],
    ['rows.xlsx', 'End it in .csv'],
  ])('refuses to write %s', (path, fix) => {
    expect(run('results', 'latest', '--output', path)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(fix),
    });
    expect(existsSync(join(folder, path))).toBe(false);
  });

  it('ends quietly when its reader has gone', async () => {
    const { child, ended } = inBackground(folder, process.execPath, CLI, 'results', 'latest', ...STORE);
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
  });
});

it('policy gives the stored rule', () => {
  expect(run('policy', 'latest', '4').stdout).toMatch(/arrivalRate 3, holdingCost 2\nBest cost: 46\.6752 .*The rule/s);
  expect(run('policy', 'latest', '9', '--json')).toMatchObject({ status: 2, stdout: '' });
});

it('resume leaves a whole sweep as it is', () => {
  expect(run('resume', 'latest', '--json').json()).toEqual(run('status', 'latest', '--json').json());
});
