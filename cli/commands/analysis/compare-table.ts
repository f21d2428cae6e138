import { compare } from '../../../lib/queue/analysis/compare/compare.js';
import type { Comparison } from '../../../lib/queue/model/comparison.js';
import { parseScenario } from '../../../lib/queue/model/scenario.js';
import { describeSavings } from '../../../lib/queue/wording/comparison.js';
import { casesOf } from '../../../lib/study/designs/cases.js';
import type { Case } from '../../../lib/study/study.js';
import { caught, LimitError, StockrateError } from '../../../lib/vocabulary/errors.js';
import { formatColumn } from '../../../lib/wording/cells.js';
import { scenarioName } from '../../../lib/wording/labels.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { readingLines } from '../../../lib/wording/reading.js';
import { prepareStudy } from '../../../lib/workloads/prepare.js';
import { readSweepFile, type SweepFileOptions } from '../../files/sweep-file.js';
import type { GlobalOptions } from '../../options.js';
import { EXIT_FAILURE } from '../../terminal/failure.js';
import { columns, print, printJson, printNotes, printWarnings } from '../../terminal/output.js';

/** Rows are compared one after another. A larger table is for `sweep`, which gives each row its best min and max. */
export const MAX_COMPARED_ROWS = 10_000;

type Named = { index: number; label: string | null };
type Item = Named & (Comparison | { error: string });

export async function runCompareTable(file: string, options: SweepFileOptions & GlobalOptions): Promise<void> {
  const { study, attachments } = await prepareStudy(await readSweepFile(file, options), {
    readInput: async () => undefined,
    maxScenarios: Number.MAX_SAFE_INTEGER,
  });
  if (study.total > MAX_COMPARED_ROWS) {
    const message =
      `${file}: the table has ${plural(study.total, 'row')}, and compare takes at most ${formatNumber(MAX_COMPARED_ROWS)}. ` +
      `Run stockrate sweep ${file}, whose rows have bestMin and bestMax.`;
    throw new LimitError({ key: 'table', message });
  }
  if (study.reading) printNotes(...readingLines(study.reading), '');
  printWarnings(study.warnings);
  const cases = await casesOf(study, { start: 0, end: study.total }, async (name) => attachments.get(name));
  const items = cases.map(compareCase);
  const hasModes = cases.some(({ scenario }) => scenario.modes !== undefined);
  if (options.json) printJson(items);
  else print(...itemLines(items, hasModes));
  for (const item of items) {
    const warnings = 'error' in item ? [{ code: 'refused', message: item.error }] : item.warnings;
    // A table shows no constant rates, so nothing need be said of them there.
    const shown = warnings.filter(({ message }) => options.json || !/constant rate/.test(message));
    printWarnings(shown.map(({ code, message }) => ({ code, message: `${scenarioName(item)}: ${message}` })));
  }
  if (items.every((item) => 'error' in item)) process.exitCode = EXIT_FAILURE;
}

function compareCase({ index, label, scenario, error, source }: Case): Item {
  if (error) return { index, label, error };
  const found = caught(() => compare(parseScenario(scenario)), StockrateError);
  if (found instanceof Error) return { index, label, error: source ? `${source}: ${found.message}` : found.message };
  return { index, label, ...found };
}

function itemLines(items: Item[], hasModes: boolean): string[] {
  const solved = items.flatMap((item) => ('error' in item ? [] : item));
  const cost = formatColumn(
    'cost',
    solved.flatMap(({ optimal, minMax }) => [optimal.cost, minMax?.cost]),
  );
  const rows = items.map((item) => {
    if ('error' in item) return [scenarioName(item), 'refused'];
    const { optimal, minMax } = item;
    if (!minMax) return [scenarioName(item), cost(optimal.cost), '', '', '', 'too large to price'];
    const saving = minMax.meetsTarget === false ? 'misses target' : `${minMax.savingPercent.toFixed(1)}%`;
    const levels = [minMax.min, minMax.max].map((level) => formatNumber(level));
    const rate = hasModes ? [`at rate ${formatNumber(minMax.rate)}`] : [];
    return [scenarioName(item), cost(optimal.cost), ...levels, cost(minMax.cost), saving, ...rate];
  });
  const rivals = solved.flatMap(({ minMax }) => (minMax && minMax.meetsTarget !== false ? minMax : []));
  return [
    ...describeSavings(rivals).flatMap((summary) => [summary, '']),
    ...columns([['Item', 'Optimum', 'Min', 'Max', 'Min/max cost', 'Optimum saves'], ...rows], 'lrrrrr'),
    '',
    'Start the line when stock falls to Min, and run until Max. For base stock and constant rates, add --json.',
  ];
}
