import type { Services } from '../../../lib/api/services.js';
import type { WaitOptions } from '../../../lib/runs/jobs/job.js';
import { allRows } from '../../../lib/runs/service.js';
import type { Row, SweepRecord } from '../../../lib/runs/storage/records.js';
import type { OutputName } from '../../../lib/study/sensitivity/types.js';
import { SCALE_PREFIX } from '../../../lib/vocabulary/item-keys.js';
import { formatBriefly } from '../../../lib/wording/cells.js';
import { labelOf } from '../../../lib/wording/labels.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { type Picture, reworded } from '../../pictures/picture.js';
import { costByCause } from '../../pictures/plan/cases.js';
import type { Stat } from '../../ui/layout.js';
import { inItsTerms } from '../../wording.js';
import { type Findings, loadFindings, outputPictures } from '../findings.js';
import { fillOf } from '../plan/plan-summary.js';
import { changeInWords, changeLabel } from './variations.js';

/** What is shown of a what-if, whose rows are cases with the totals of a whole plan. */
export interface CaseFindings extends Findings {
  /** As far as `MOST_CASES`. */
  cases: Row[];
  /** The least and the greatest of each of `RANGED`, over all cases. */
  ranges: [name: string, least: number, most: number][];
}

/** A sum of base stocks says nothing. */
export const CASE_OUTPUTS = ['cost', 'fillRate', 'meanStock'] as const;
const RANGED = ['cost', 'overallFillRate', 'stockValue', 'fullestLoad', 'regret'];
const MOST_CASES = 500;

export async function loadCaseFindings(
  services: Services,
  record: SweepRecord,
  wait?: WaitOptions,
): Promise<CaseFindings> {
  const findings = await loadFindings(services, record, wait);
  const cases = await allRows(services.sweeps, record.id, { limit: MOST_CASES });
  const ranges: CaseFindings['ranges'] = [];
  for (const name of RANGED.filter((name) => name !== 'regret' || record.regret)) {
    const end = (sort: string): Promise<Row[]> =>
      allRows(services.sweeps, record.id, { where: [`${name}!=null`], sort, limit: 1 });
    const rows = cases.length < MOST_CASES ? cases : [...(await end(name)), ...(await end(`-${name}`))];
    const values = rows.map((row) => row[name]).filter((value) => typeof value === 'number');
    if (values.some(Boolean)) ranges.push([name, Math.min(...values), Math.max(...values)]);
  }
  return { ...findings, cases, ranges };
}

export function caseStats({ overview: { counts }, ranges }: CaseFindings): Stat[] {
  return [
    {
      label: 'Cases',
      value: formatNumber(counts.solved),
      note: counts.failed > 0 ? `${formatNumber(counts.failed)} more could not be planned` : undefined,
    },
    ...ranges.map(([name, ...ends]) => ({
      label: totalLabel(name),
      value: [
        ...new Set(ends.map((end) => (name === 'overallFillRate' ? fillOf(end) : formatBriefly(name, end)))),
      ].join(' to '),
    })),
  ];
}

export function totalLabel(name: string): string {
  return (
    { cost: 'Cost a day', regret: 'Lost a day by today’s rules', fillRate: 'Mean fill rate' }[name] ?? labelOf(name)
  );
}

export function casePictures(findings: CaseFindings, output: OutputName): Picture[] {
  const { record, cases } = findings;
  const causes = output === 'cost' ? costByCause(cases, (row) => caseInWords(record, row)) : undefined;
  const own = outputPictures(findings, output).map((picture) => reworded(picture, (text) => inItsTerms(record, text)));
  return causes ? [causes, ...own] : own;
}

/** What a case changes, such as "demand +20%, lead times +50%". */
export function caseInWords({ columns }: SweepRecord, row: Row): string {
  const changes = columns.flatMap(({ name, varied }) =>
    !varied || (name.startsWith(SCALE_PREFIX) && row[name] === 1)
      ? []
      : `${changeLabel(name).toLowerCase()} ${changeInWords(name, row[name])}`,
  );
  return changes.join(', ') || 'as planned';
}
