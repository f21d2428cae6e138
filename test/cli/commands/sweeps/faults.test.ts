import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  batchFiles,
  inBackground,
  stockrateInBackground,
  untilBatchFiles,
} from '../../../support/commands/background.js';
import { CLI, ROOT, scratchFolder, stockrate } from '../../../support/commands/command.js';
import { smallPlant, smallSweep, steppedSweeps } from '../../../support/sweeps/stepped-sweeps.js';

const spec = { base: smallPlant, vary: { holdingCost: { from: 1, to: 9, steps: 60 } }, batchSize: 5 };
let undisturbed: unknown[];
beforeAll(async () => {
  const { sweep, rows } = steppedSweeps();
  undisturbed = await rows((await sweep(spec)).id);
});

/** A script for `node --require` that runs `fault` in place of each rename whose target meets `condition`. */
function faultyRename(condition, fault) {
  return `
    const fs = require('node:fs');
    const { renameSync } = fs;
    fs.renameSync = (from, to) => {
      if (${condition}) { ${fault} }
      return renameSync(from, to);
    };
    require('node:module').syncBuiltinESMExports();`;
}
const AT_BATCH_3 = "to.endsWith('batch-00000003.parquet')";

/** Starts a sweep with one worker, which hangs just before it would publish its fourth batch. */
async function sweepInMidRun() {
  const hang = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);';
  const folder = scratchFolder({ 'sweep.json': spec, 'fault.cjs': faultyRename(AT_BATCH_3, hang) });
  const running = faultySweep(folder);
  await untilBatchFiles(folder, 3);
  await expect.poll(() => statusOf(folder).batches.finished, { timeout: 60_000 }).toBe(3);
  return { folder, ...running };
}

function faultySweep(folder) {
  const args = ['--require', './fault.cjs', CLI, 'sweep', 'sweep.json', '--workers', '1', '--json'];
  return inBackground(folder, process.execPath, ...args);
}

const statusOf = (folder) => stockrate(folder, 'status', 'latest', '--json').json();

function expectResumeToFinish(folder) {
  expect(stockrate(folder, 'resume', 'latest', '--json').json().status).toBe('succeeded');
  expect(stockrate(folder, 'results', 'latest', '--json').json()).toEqual(undisturbed);
}

describe('a sweep in mid-run', () => {
  it('survives kill -9: it is failed, keeps its batches, and two resumes at once give the undisturbed rows', async () => {
    const { folder, child, ended } = await sweepInMidRun();
    expect(stockrate(folder, 'resume', 'latest')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('still running'),
    });
    child.kill('SIGKILL');
    // This process does not reap its child until the next await, so the run is a zombie once the signal has struck.
    for (const end = Date.now() + 20_000; Date.now() < end && statusOf(folder).status === 'running'; );
    expect(statusOf(folder)).toMatchObject({
      status: 'failed',
      counts: { solved: 15 },
      missing: [{ start: 15, end: 60 }],
    });
    await ended;
    expect(stockrate(folder, 'results', 'latest').stderr).toContain('rows are missing for 45 of its 60');
    const resumes = await Promise.all([0, 1].map(() => stockrateInBackground(folder, 'resume', 'latest').ended));
    for (const { status, stderr } of resumes) if (status !== 0) expect(stderr).toContain('still running');
    expect(statusOf(folder).counts).toEqual({ total: 60, solved: 60, failed: 0 });
    expect(stockrate(folder, 'results', 'latest', '--json').json()).toEqual(undisturbed);
  });

  it('is cancelled by Ctrl-C, and says how to go on', async () => {
    const { folder, child, ended } = await sweepInMidRun();
    child.kill('SIGINT');
    const { status, stdout, stderr } = await ended;
    expect([status, JSON.parse(stdout).status]).toEqual([1, 'cancelled']);
    expect(stderr).toMatch(/Indices without a row: 15 to 59\.\n.*stockrate resume \w+\n$/);
    expectResumeToFinish(folder);
  });

  it('is cancelled by another process', async () => {
    const { folder, ended } = await sweepInMidRun();
    expect(stockrate(folder, 'cancel', 'latest', '--json').json().status).toBe('cancelled');
    expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('was cancelled: 15 of 60') });
  });

  it('is deleted by another process, and leaves no file behind', async () => {
    const { folder, ended } = await sweepInMidRun();
    const { id } = stockrate(folder, 'delete', 'latest', '--json').json();
    expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('deleted') });
    expect(readdirSync(folder, { recursive: true }).filter((path) => path.includes(id))).toEqual([]);
  });
});

describe('a worker that crashes', () => {
  it('once is replaced', async () => {
    const crash = "fs.writeFileSync('crashed', ''); process.exit(7);";
    const fault = faultyRename(`${AT_BATCH_3} && !fs.existsSync('crashed')`, crash);
    const folder = scratchFolder({ 'sweep.json': spec, 'fault.cjs': fault });
    expect(JSON.parse((await faultySweep(folder).ended).stdout).status).toBe('succeeded');
    expect(readdirSync(folder)).toContain('crashed');
  });

  it('on one batch every time fails that batch alone', async () => {
    const folder = scratchFolder({ 'sweep.json': spec, 'fault.cjs': faultyRename(AT_BATCH_3, 'process.exit(7);') });
    const { status, stdout, stderr } = await faultySweep(folder).ended;
    expect([status, JSON.parse(stdout).missing]).toEqual([1, [{ start: 15, end: 20 }]]);
    expect(stderr).toContain('Batch 3 failed: a worker crashed (exit status 7)');
    expectResumeToFinish(folder);
  });
});

describe('a store', () => {
  it('whose disk fills up ends the sweep with that reason, though not even the reason can be stored', async () => {
    const full =
      "fs.writeFileSync('full', ''); throw Object.assign(new Error(), { code: 'ENOSPC', syscall: 'rename' });";
    const fault = faultyRename(`${AT_BATCH_3} || fs.existsSync('full')`, full);
    const folder = scratchFolder({ 'sweep.json': spec, 'fault.cjs': fault });
    const { status, stdout, stderr } = await faultySweep(folder).ended;
    expect([status, JSON.parse(stdout).counts.solved]).toEqual([1, 15]);
    expect(stderr).toContain('Could not write to the store .stockrate: the disk is full');
    expectResumeToFinish(folder);
  });

  it('with a truncated batch file names it, writes no export, and is mended by resume', () => {
    const folder = scratchFolder({ 'sweep.json': spec });
    stockrate(folder, 'sweep', 'sweep.json');
    truncateSync(batchFiles(folder).sort()[7], 300);
    const { status, stderr } = stockrate(folder, 'results', 'latest', '--output', 'rows.csv');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/batch-00000007\.parquet.*truncated.*resume/)]);
    expect(readdirSync(folder).sort()).toEqual(['.stockrate', 'sweep.json']);
    expectResumeToFinish(folder);
  });

  it('that is read-only can be read, and refuses a change in words', () => {
    const folder = scratchFolder({ 'sweep.json': smallSweep });
    stockrate(folder, 'sweep', 'sweep.json');
    // Permissions do not bind root, so root runs a copy of the command as nobody.
    const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    for (const name of ['dist/cli.cjs', 'dist/commands.cjs', 'dist/worker.cjs', 'dist/packages'])
      cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    const node = spawnSync(process.execPath, ['--version'], user).status === 0 ? process.execPath : './node';
    if (node !== process.execPath) cpSync(process.execPath, join(folder, node));
    const setMode = (mode) => {
      for (const path of ['.', ...readdirSync(folder, { recursive: true })]) chmodSync(join(folder, path), mode);
    };
    const run = (...args) => spawnSync(node, ['dist/cli.cjs', ...args], { cwd: folder, encoding: 'utf8', ...user });
    setMode(0o555);
    const [read, ...refused] = [
      run('results', 'latest', '--json'),
      run('sweep', 'sweep.json'),
      run('delete', 'latest'),
    ];
    setMode(0o755);
    expect(JSON.parse(read.stdout)).toHaveLength(12);
    for (const { status, stderr } of refused) {
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(/^Could not write to the store \.stockrate: it is read-only/),
      ]);
    }
  });

  it('from a newer version is refused by name', () => {
    const folder = scratchFolder({ 'sweep.json': smallSweep });
    stockrate(folder, 'sweep', 'sweep.json');
    writeFileSync(join(folder, '.stockrate/store.json'), '{"formatVersion":2}');
    for (const args of [['list'], ['sweep', 'sweep.json']]) {
      expect(stockrate(folder, ...args)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('format version 2'),
      });
    }
  });
});
