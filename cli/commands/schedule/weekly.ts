// What a plan's schedule leaves: its rules in force, its orders and its scores.
import type { Services } from '../../../lib/api/services.js';
import { type ChangedOptions, rulesToWrite } from '../../../lib/schedule/weekly/changed-rules.js';
import { SCORE_COLUMNS, SCORE_KEY } from '../../../lib/schedule/weekly/wording.js';
import type { GlobalOptions } from '../../options.js';
import { allItems } from '../../paging.js';
import { columns, print, printJson } from '../../terminal/output.js';
import { type RulesOptions, writeRules } from '../plan/rules.js';
import { showToday } from '../today/action.js';
import type { OrderOptions } from '../today/orders.js';

export function rules(name: string, run: string | undefined, options: RulesOptions & ChangedOptions): Promise<void> {
  return writeRules(options, async ({ schedules }, format) => {
    const inForce = await schedules.rules(name, { run });
    const some = rulesToWrite(inForce, { ...options, format });
    return { rules: some, warnings: inForce.warnings, isPart: some !== inForce.rules };
  });
}

export async function orders(
  { schedules }: Services,
  name: string,
  run: string | undefined,
  options: GlobalOptions & OrderOptions,
): Promise<void> {
  await showToday(await schedules.orders(name, { run }), options);
}

export async function scores(
  { schedules }: Services,
  name: string,
  options: GlobalOptions & { limit: number },
): Promise<void> {
  const all = await allItems((cursor) => schedules.scores(name, { cursor }), options.limit);
  if (options.json) return printJson(all);
  if (all.length === 0)
    return print(`${name} has no scores yet. A plan's run is scored by the next, once the history has new days.`);
  const cells = Object.values(SCORE_COLUMNS);
  const rows = all.map((score) => [score.from, score.to, ...cells.map((cell) => cell(score)), score.trust]);
  const table = columns(
    [['From', 'To', ...Object.keys(SCORE_COLUMNS), 'Trust'], ...rows],
    `ll${'r'.repeat(cells.length)}l`,
    '',
  );
  print(all[0].verdict, '', ...table, '', ...SCORE_KEY);
}
