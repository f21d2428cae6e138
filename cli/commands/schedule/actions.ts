import { setTimeout as sleep } from 'node:timers/promises';
import type { Services } from '../../../lib/api/services.js';
import { byImportance } from '../../../lib/schedule/changes/wording.js';
import { InputError, StockrateError, type Warning } from '../../../lib/vocabulary/errors.js';
import { commandLine } from '../../command-line.js';
import type { GlobalOptions } from '../../options.js';
import { allItems } from '../../paging.js';
import { describePlace } from '../../store-place.js';
import { followSweep } from '../../terminal/follow.js';
import { columns, print, printJson, printWarnings } from '../../terminal/output.js';
import { describeInputs, describeRun, localTime, summariseRun } from './wording.js';

const MOVES_SHOWN = 15;
const OTHERS_SHOWN = 5;
const LONGEST_POLL_MS = 2000;

export async function list({ schedules }: Services, options: GlobalOptions): Promise<void> {
  const unreadable: Warning[] = [];
  const all = await allItems((cursor) => schedules.list({ cursor }), undefined, unreadable);
  if (options.json) return printJson(all);
  if (all.length === 0)
    return print(
      `There are no ${unreadable.length > 0 ? 'other ' : ''}schedules in ${describePlace(options)}.`,
      'See: stockrate schedule create --help',
    );
  const rows = all.map(({ name, cron, timeZone, inputs, nextRunAt, lastRun }) => [
    name,
    cron,
    timeZone,
    inputs.join(', '),
    localTime(nextRunAt, timeZone),
    lastRun ? `${localTime(lastRun.startedAt, timeZone)}, ${lastRun.status}` : 'never',
  ]);
  print(...columns([['Schedule', 'Cron', 'Time zone', 'Input', 'Next run', 'Last run'], ...rows], '', ''));
}

export async function run(
  { schedules, sweeps }: Services,
  name: string,
  options: GlobalOptions & { force?: boolean; tick?: string; workers?: number },
): Promise<void> {
  let run = await schedules.run(name, { force: options.force, tick: options.tick });
  if (run.status === 'running' && run.sweepId) printWarnings((await followSweep(sweeps, run.sweepId)).warnings);
  // The report follows the sweep's end.
  for (let wait = 20; run.status === 'running'; wait = Math.min(2 * wait, LONGEST_POLL_MS)) {
    await sleep(wait);
    run = await schedules.getRun(name, run.id);
  }
  const changes = (run.changes?.items ?? []).filter(
    ({ kind }, at, all) => all[at - (kind === 'moved' ? MOVES_SHOWN : OTHERS_SHOWN)]?.kind !== kind,
  );
  if (options.json) printJson(run);
  if (run.status === 'failed') {
    const message = describeRun(run, [], options).join('\n');
    throw run.fault === 'input' ? new InputError({ key: 'input', message }) : new StockrateError('run-failed', message);
  }
  if (options.json) return;
  print(...describeRun(run, changes, options));
  const write = (...words: string[]): string => commandLine(options, 'schedule', ...words);
  if (run.rules) print(`Write the rules with: ${write('rules', name, '--output', 'rules.xlsx')}`);
  if (run.changes && run.rules?.changed)
    print(`Add --changes for only those that changed${run.rules.changedIn ? ` in run ${run.rules.changedIn}` : ''}.`);
  if (run.orders?.count) print(`See the orders with: ${write('orders', name)}`);
  if (run.status === 'skipped') print(...describeInputs((await schedules.get(name)).inputs, options));
}

export async function history(
  services: Services,
  name: string,
  id: string | undefined,
  options: GlobalOptions & { limit: number },
): Promise<void> {
  if (id !== undefined) return showRun(services, name, id, options);
  const { schedules } = services;
  const runs = await allItems((cursor) => schedules.history(name, { cursor }), options.limit);
  if (options.json) return printJson(runs);
  if (runs.length === 0)
    return print(`${name} has not run yet. Run it now with: ${commandLine(options, 'schedule', 'run', name)}`);
  const { timeZone } = await schedules.get(name);
  const rows = runs.map((run) => [run.id, localTime(run.startedAt, timeZone), run.status, summariseRun(run)]);
  print(...columns([['Run', `Started (${timeZone})`, 'Status', 'Outcome'], ...rows], '', ''));
}

async function showRun({ schedules }: Services, name: string, id: string, options: GlobalOptions): Promise<void> {
  const run = await schedules.getRun(name, id);
  if (run.changes?.truncated) {
    const items = await allItems((cursor) => schedules.changes(name, run.id, { cursor }));
    run.changes = { ...run.changes, items: items.sort(byImportance), truncated: false };
  }
  if (options.json) printJson(run);
  else print(describeRun(run, run.changes?.items ?? [], options).join('\n'));
}

export async function remove({ schedules }: Services, name: string, options: GlobalOptions): Promise<void> {
  await schedules.delete(name);
  if (options.json) printJson({ name, deleted: true });
  else print(`Deleted the schedule ${name} and its history. Its sweeps and inputs stay.`);
}
