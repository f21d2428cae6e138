import type { Services } from '../../lib/api/services.js';
import type { Overview, OverviewOutput, Table } from '../../lib/runs/findings/overview/types.js';
import type { WaitOptions } from '../../lib/runs/jobs/job.js';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import type { OutputName, Sensitivity } from '../../lib/study/sensitivity/types.js';
import { formatBriefly } from '../../lib/wording/cells.js';
import { labelOf } from '../../lib/wording/labels.js';
import { formatNumber, plural } from '../../lib/wording/numbers.js';
import { heatMap } from '../pictures/grid/heat-map.js';
import { lines, MOST_LINES } from '../pictures/grid/lines.js';
import type { Picture } from '../pictures/picture.js';
import { costAgainstFillRate, leadingItems } from '../pictures/scenarios.js';
import { elasticityBars, importance } from '../pictures/sensitivity/importance.js';
import { regretHistogram } from '../pictures/sensitivity/regret.js';
import type { Stat } from '../ui/layout.js';

/** All that the results view and the report show of a sweep. */
export interface Findings {
  record: SweepRecord;
  overview: Overview;
  sensitivity: Sensitivity;
}

export async function loadFindings(services: Services, record: SweepRecord, wait?: WaitOptions): Promise<Findings> {
  // One after the other: where neither is cached, each reads the whole sweep.
  const overview = await services.overview(record.id, wait);
  return { record, overview, sensitivity: await services.sensitivity(record.id, wait) };
}

/** The ways to look at a grid: by each pair of keys, then by each key alone, those that drive cost first. */
export function gridViews({ overview: { grid }, sensitivity }: Findings): Table[] {
  const scores = new Map(sensitivity.outputs.cost.ranking.map(({ key, score }) => [key, score]));
  const weight = ({ axes }: Table): number => axes.reduce((sum, { name }) => sum + (scores.get(name) ?? 0), 0);
  return grid ? [grid.maps, grid.curves].flatMap((tables) => tables.toSorted((a, b) => weight(b) - weight(a))) : [];
}

/** Lines where a key has few values, or there is only one key; otherwise a heat map. */
export function gridPicture({ grid }: Overview, table: Table, output: OverviewOutput): Picture | undefined {
  if (!grid || !table.means[output]?.some((mean) => mean !== null)) return undefined;
  const draw = (table.axes[1]?.bins.length ?? 1) <= MOST_LINES ? lines : heatMap;
  return draw(table, output, grid.curves.length);
}

/** The pictures of one output that suit the sweep's design, the most telling first. */
export function outputPictures(findings: Findings, output: OutputName, view = 0): Picture[] {
  const { overview, sensitivity } = findings;
  const { catalogue } = sensitivity;
  // A table's columns grow together with an item's size, so a correlation between them would say nothing.
  const pictures = catalogue
    ? [leadingItems(catalogue, output)]
    : [
        ...gridViews(findings)
          .slice(view, view + 1)
          .map((table) => gridPicture(overview, table, output)),
        importance(sensitivity, output),
      ];
  if (output === 'cost') pictures.push(costElasticities(sensitivity));
  return pictures.filter((picture) => picture !== undefined);
}

function costElasticities({ catalogue, elasticities }: Sensitivity): Picture | undefined {
  if (catalogue) {
    const caption = 'The change in the total cost when a column rises in every item, from the exact gradients.';
    return elasticityBars(
      catalogue.drivers.map(({ key, elasticity }) => [key, elasticity]),
      caption,
    );
  }
  const caption = 'Elasticities of cost from the exact gradients, averaged over the solved scenarios.';
  return elasticityBars(
    Object.entries(elasticities).map(([key, { mean }]) => [key, mean]),
    caption,
  );
}

/** The pictures that do not depend on the chosen output. */
export function commonPictures({ overview, sensitivity: { regret, catalogue } }: Findings): Picture[] {
  return [
    costAgainstFillRate(overview),
    catalogue && leadingItems(catalogue, 'regret'),
    regret && regretHistogram(regret),
  ].filter((picture) => picture !== undefined);
}

/** The range of each main result, and regret where the sweep has it. */
export function headlineStats({ overview, sensitivity }: Findings): Stat[] {
  const { solved, failed } = overview.counts;
  const stats: Stat[] = [
    {
      label: 'Scenarios solved',
      value: formatNumber(solved),
      note: failed > 0 ? `${formatNumber(failed)} not solved` : 'all of them',
    },
  ];
  for (const output of ['cost', 'fillRate', 'baseStock'] as const) {
    const range = overview.outputs[output];
    if (!range) continue;
    const ends = new Set([range.least, range.most].map(({ value }) => formatBriefly(output, value)));
    stats.push({
      label: labelOf(output),
      value: [...ends].join(' to '),
      note: `mean ${formatBriefly(output, range.mean)}`,
    });
  }
  const { regret } = sensitivity;
  if (regret) {
    const note =
      regret.unstable > 0
        ? `unstable in ${plural(regret.unstable, 'scenario')}`
        : `mean ${formatBriefly('regret', regret.mean)}`;
    stats.push({ label: 'Worst regret', value: formatBriefly('regret', regret.worst?.regret), note });
  }
  return stats;
}
