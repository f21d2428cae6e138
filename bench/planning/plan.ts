// How long `plan` takes for every item of a log, and how its rules do in a back-test. The log is made up unless
// STOCKRATE_LOG names one. STOCKRATE_ITEMS then names the table of the back-test, and STOCKRATE_BACKTEST its dates.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { columns, print } from '../../cli/terminal/output.js';
import type { Fit, ItemDemand } from '../../lib/demand/types.js';
import type { Plan } from '../../lib/plan/types.js';
import { csvText } from '../../lib/wording/csv.js';
import { formatNumber, formatPercent } from '../../lib/wording/numbers.js';
import { BASELINE, buildBaseline } from '../baseline.js';
import { CLI, inScratch } from '../measure.js';
import { peerSeconds, writeLog } from './order-log.js';

const TARGET = ['--set', 'minFillRate=0.95', '--column', 'lostSaleCost='];
const GROUP_SIZE = 300;
/** In orders a day. */
const FAST = 0.6;

/** A line of four times the demand, with a fixed set-up of 3 days for 40; 0.1% of the price a day, and half of it if lost. */
function tableOf(items: ItemDemand[]): string {
  const rows = items.map(({ label, demandRate, unitPrice = 1 }) => [
    label,
    4 * demandRate,
    3,
    0,
    40,
    unitPrice / 1000,
    unitPrice / 2,
  ]);
  return csvText([['sku', 'maxRate', 'setupTime', 'setupCv', 'setupCost', 'holdingCost', 'lostSaleCost'], ...rows]);
}

/** Items are chosen by what was known on the date: ten orders or more, and still selling. */
function groupOf({ items, calendar }: Fit<ItemDemand>, isFast: boolean): ItemDemand[] {
  const lately = calendar.dates.at(-15) ?? '';
  const group = items.filter(
    ({ orders, lastSale, arrivalRate }) => orders >= 10 && lastSale >= lately && arrivalRate >= FAST === isFast,
  );
  return group.filter((_, at) => at % Math.ceil(group.length / GROUP_SIZE) === 0);
}

export async function run(): Promise<void> {
  const { STOCKRATE_LOG: givenLog, STOCKRATE_ITEMS: givenItems, STOCKRATE_BACKTEST: givenDates } = process.env;
  await inScratch(async (folder, measure) => {
    const log = givenLog ? resolve(givenLog) : await writeLog(join(folder, 'orders.csv'), 1);
    const fitted = (...flags: string[]): Fit<ItemDemand> =>
      JSON.parse(measure(CLI, 'fit', log, '--json', ...flags).stdout);
    const write = (name: string, items: ItemDemand[]): string => {
      writeFileSync(join(folder, name), tableOf(items));
      return name;
    };
    const whole = fitted();
    const [all, baseline] = [write('all.csv', whole.items), buildBaseline(folder)];
    const [ours, theirs] = [CLI, ...(baseline ? [baseline] : [])].map((cli, at) =>
      measure(cli, 'plan', log, '--items', all, '--workers', '2', '--store', `store-${at}`, '--json'),
    );
    const { counts }: Plan = JSON.parse(ours.stdout);
    const peer = peerSeconds(log, whole.reading.columns.date ?? '');
    print(
      `plan, on two workers: ${formatNumber(counts.solved)} of ${formatNumber(counts.total)} items in ${formatNumber(ours.seconds, 3)} s and ${formatNumber(ours.megabytes, 3)} MB.`,
      `That is ${formatNumber(ours.seconds / peer, 3)} times what Python's csv module takes to read the log.`,
      ...(theirs ? [`Commit ${BASELINE} takes ${formatNumber(theirs.seconds / ours.seconds, 3)} times as long.`] : []),
    );

    const rows: string[][] = [];
    for (const [at, date] of (givenDates?.split(',') ?? [whole.calendar.dates[whole.log.days >> 1]]).entries()) {
      const known = fitted('--before', date);
      const tables = [
        ...(givenItems && at === 0 ? [['given', resolve(givenItems)]] : []),
        ...[true, false].flatMap((isFast) => {
          const [name, group] = [isFast ? 'fast sellers' : 'slow sellers', groupOf(known, isFast)];
          return group.length > 0 ? [[name, write(`${name}.csv`, group)]] : [];
        }),
      ];
      for (const [name, table] of tables) {
        const [cheap, target] = [[], TARGET].map((flags) => {
          const { backtest }: Plan = JSON.parse(
            measure(CLI, 'plan', log, '--items', table, '--backtest', date, '--json', ...flags).stdout,
          );
          if (!backtest) throw new Error(`No item of ${name} could be replayed from ${date}.`);
          return backtest;
        });
        const costs = [cheap.achieved.cost, cheap.textbook.cost];
        rows.push([
          ...[
            date,
            name,
            formatNumber(cheap.items),
            ...costs.map((cost) => formatNumber(cost)),
            formatPercent(1 - costs[0] / costs[1]),
          ],
          ...[target.achieved, target.textbook].flatMap(({ fillRate, meanStock }) => [
            formatPercent(fillRate ?? 0),
            formatNumber(meanStock),
          ]),
        ]);
      }
    }
    const header = [
      'From',
      'Items',
      '',
      'Least cost',
      'Textbook',
      'Saving',
      'Fill for 95%',
      'Stock',
      'Textbook',
      'Stock',
    ];
    print('', 'Back-tests, in which both plan again every four weeks', ...columns([header, ...rows], 'llrrrrrrrr'));
  });
}
