import type { Services } from '../../../lib/api/services.js';
import { formatInput, formatOutput } from '../../../lib/study/sensitivity/findings.js';
import {
  type Catalogue,
  OUTPUT_LABELS,
  OUTPUTS,
  type OutputName,
  type RankedItem,
  type RegretSummary,
  type Sensitivity,
} from '../../../lib/study/sensitivity/types.js';
import { capitalised } from '../../../lib/wording/labels.js';
import { formatNumber, plural } from '../../../lib/wording/numbers.js';
import { commandLine } from '../../command-line.js';
import type { GlobalOptions } from '../../options.js';
import { bar, columns, inSections, printResult, wrapped } from '../../terminal/output.js';
import { withProgress } from '../../terminal/waiting.js';
import { chartOf, signed } from './charts.js';

const METHODS: Record<Sensitivity['method'], { title: string; guide: string }> = {
  sobol: {
    title: 'Sobol indices',
    guide:
      'Each is a share of the variance. First order is the input alone; total adds what it does together with others.',
  },
  morris: {
    title: "Morris's elementary effects",
    guide:
      "μ* is the typical size of the change across an input's whole range, μ the same with its sign, and σ how much that change varies.",
  },
  tornado: {
    title: 'A tornado',
    guide: 'Each bar is how far the result swings when that input alone leaves its base value.',
  },
  'main-effects': {
    title: 'Main effects',
    guide:
      "Share is the part of the variance that an input explains alone. The means are taken at each of the input's values.",
  },
  'rank-correlation': {
    title: 'Rank correlations',
    guide:
      'Near +1 the result rises with the input, and near -1 it falls. An effect that rises and then falls does not show.',
  },
};

const ITEMS_SHOWN = 5;
const LONGEST_DESCRIPTION = 36;

export async function runSensitivity(services: Services, id: string, options: GlobalOptions): Promise<void> {
  const sensitivity = await withProgress((wait) => services.sensitivity(id, wait));
  printResult(options.json, sensitivity, () => describeSensitivity(sensitivity, options));
}

/** An analysis as lines for a terminal. */
export function describeSensitivity(sensitivity: Sensitivity, options: GlobalOptions): string[] {
  const { id, method, counts, regret, catalogue, isWhatIf } = sensitivity;
  const used = counts.total - counts.dropped;
  const share = counts.dropped > 0 ? `${formatNumber(used)} of the ` : '';
  const source = `${share}${plural(counts.total, catalogue ? 'item' : isWhatIf ? 'case' : 'scenario')} of sweep ${id}`;
  const body = catalogue
    ? [
        [`Findings from ${source}`, ...catalogue.headlines.flatMap((line) => wrapped(line))],
        ...catalogueSections(catalogue),
      ]
    : [
        [`${METHODS[method].title} from ${source}`, ...wrapped(METHODS[method].guide, '')],
        ...OUTPUTS.filter((output) => !isWhatIf || output !== 'baseStock').map((output) =>
          outputSection(sensitivity, output),
        ),
        elasticitySection(sensitivity),
      ];
  return inSections([...body, regret ? regretSection(regret, sensitivity, options) : []]);
}

function outputSection(sensitivity: Sensitivity, output: OutputName): string[] {
  const { finding, notes, ranking, constant } = sensitivity.outputs[output];
  return [
    capitalised(OUTPUT_LABELS[output]),
    ...wrapped(finding),
    ...(constant || ranking.length === 0 ? [] : chartOf(sensitivity, output)),
    ...notes.flatMap((note) => wrapped(note)),
  ];
}

function elasticitySection({ elasticities }: Sensitivity): string[] {
  const ranked = Object.entries(elasticities).sort(
    ([, a], [, b]) => Math.abs(b.base ?? b.mean) - Math.abs(a.base ?? a.mean),
  );
  if (ranked.length === 0) return [];
  const hasBase = ranked.some(([, { base }]) => base !== undefined);
  const rows = ranked.map(([key, { base, mean, least, greatest }]) => [
    key,
    ...(hasBase ? [base === undefined ? '' : signed(base)] : []),
    ...[mean, least, greatest].map(signed),
  ]);
  return [
    'Elasticities: the per cent by which cost changes when an input rises by 1%',
    ...columns([['', ...(hasBase ? ['at the base'] : []), 'mean', 'least', 'greatest'], ...rows], 'lrrrr'),
  ];
}

function regretSection(
  { finding, mean, percentile95, worst }: RegretSummary,
  { id, isWhatIf }: Sensitivity,
  options: GlobalOptions,
): string[] {
  const lines = [
    isWhatIf
      ? "Regret: what today's rules cost above each case's own"
      : "Regret: what the base scenario's policy costs above each scenario's own optimum",
    ...wrapped(finding),
  ];
  if (!worst || worst.regret === 0) return lines;
  const inputs = Object.entries(worst.inputs).map(([key, value]) => `${key} ${formatInput(value)}`);
  const figures = { mean, '95th percentile': percentile95, 'worst case': worst.regret };
  return [
    ...lines,
    ...columns(
      Object.entries(figures).map(([name, value]) => [name, formatNumber(value ?? 0)]),
      'lr',
    ),
    ...wrapped(
      `The worst case is ${worst.label ?? `${isWhatIf ? 'case' : 'scenario'} ${worst.index}`}, with ${inputs.join(', ')}.`,
    ),
    `  Its own ${isWhatIf ? 'rules' : 'policy'}: ${commandLine(options, isWhatIf ? 'case' : 'policy', id, String(worst.index))}`,
  ];
}

/** A table's leading items by name, and the columns that move its total cost. */
function catalogueSections({ costliest, worstServed, mostRegret = [], drivers }: Catalogue): string[][] {
  const top = Math.abs(drivers[0]?.elasticity || 1);
  const rows = drivers.map(({ key, elasticity }) => [key, bar(Math.abs(elasticity) / top), signed(elasticity)]);
  const title = 'The per cent by which total cost changes when a column rises by 1% in every item';
  return [
    itemSection('Cost most', costliest, 'cost'),
    itemSection('Served worst, by fill rate', worstServed, 'fillRate'),
    itemSection("Lose most under the base's rule", mostRegret, 'cost'),
    rows.length > 0 ? [title, ...columns(rows, 'llr')] : [],
  ];
}

function itemSection(title: string, items: RankedItem[], output: OutputName): string[] {
  if (items.length === 0) return [];
  const hasDescriptions = items.some(({ description }) => description);
  const rows = items.slice(0, ITEMS_SHOWN).map(({ index, label, description = '', value }) => {
    const text =
      description.length > LONGEST_DESCRIPTION ? `${description.slice(0, LONGEST_DESCRIPTION)}…` : description;
    return [label || `scenario ${index}`, ...(hasDescriptions ? [text] : []), formatOutput(output, value)];
  });
  return [title, ...columns(rows, hasDescriptions ? 'llr' : 'lr')];
}
