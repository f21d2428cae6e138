import type { Services } from '../../../lib/api/services.js';
import { toDigits } from '../../../lib/math/digits.js';
import type { SweepDiscovery } from '../../../lib/runs/decisions/discovery.js';
import type { SweepRobust } from '../../../lib/runs/decisions/robust.js';
import type { Overview } from '../../../lib/runs/findings/overview/types.js';
import type { WaitOptions } from '../../../lib/runs/jobs/job.js';
import type { SweepRecord } from '../../../lib/runs/storage/records.js';
import type { Discovery } from '../../../lib/study/discovery/types.js';
import type { Goal } from '../../../lib/study/robust/types.js';
import { boxedScenarios } from '../../pictures/decisions/boxed-scenarios.js';
import { tradeOff } from '../../pictures/decisions/trade-off.js';
import { type Picture, reworded } from '../../pictures/picture.js';
import { inItsTerms } from '../../wording.js';

/** The share of scenarios that count as going wrong, where the user has not said what that means. */
const WORST_SHARE = 0.2;
/** Among fewer scenarios hardly any region beats chance, so a report does not look for one unasked. */
export const FEWEST_TO_SEARCH = 30;

/** What the user has asked of `discover` and `robust`. */
export interface Choices {
  mark?: string[];
  /** The step of the path whose box to take, in place of the best one. */
  box?: number;
  by?: Goal;
}

export interface Decisions {
  discovery?: SweepDiscovery;
  robust?: SweepRobust;
}

/** For a report: what was asked for, and whatever else suits a finished sweep. */
export async function loadDecisions(
  services: Services,
  { record, overview }: { record: SweepRecord; overview?: Overview },
  { mark, box, by }: Choices,
  wait?: WaitOptions,
): Promise<Decisions> {
  const { id, status, counts, design, regret, whatIf } = record;
  const isFinished = status === 'succeeded';
  const where = mark?.length ? mark : isFinished && overview && counts.total >= FEWEST_TO_SEARCH && usualMark(overview);
  // A table's rows are mostly different items. One that asks for regret has one rule in mind.
  const hasOneRule = by !== undefined || (isFinished && !whatIf && counts.solved > 1 && (design !== 'table' || regret));
  return {
    discovery: where ? await services.discover(id, { where, box }, wait) : undefined,
    robust: hasOneRule ? await services.robust(id, { by }, wait) : undefined,
  };
}

/** The scenarios that were not solved, if there are some. Otherwise about the fifth with the worst fill rate, or else the highest cost. */
export function usualMark({ counts, sample }: Overview): string[] {
  if (counts.failed > 0) return ['status=failed'];
  const worstOf = (losses: number[]): number => {
    const edge = losses.toSorted((a, b) => b - a)[Math.floor(WORST_SHARE * losses.length)] ?? 0;
    // As few digits as leave the share about right.
    const isNear = (limit: number): boolean =>
      Math.abs(losses.filter((loss) => loss > limit).length / losses.length - WORST_SHARE) < WORST_SHARE / 2;
    return [1, 2, 3, 4].map((digits) => toDigits(edge, digits)).find(isNear) ?? Number.NaN;
  };
  const missed = worstOf(sample.points.flatMap(({ fillRate }) => (fillRate === null ? [] : 1 - fillRate)));
  if (missed > 0) return [`fillRate<${toDigits(1 - missed, 12)}`];
  const costs = sample.points.map(({ cost }) => cost ?? 0);
  return [`cost>${worstOf(costs) || toDigits(Math.min(...costs), 4)}`];
}

export function discoveryPictures(found: Discovery, record: SweepRecord): Picture[] {
  const { box, points, path } = found;
  const pictures = box && points ? [boxedScenarios(found, box, points), tradeOff(path, box)] : [];
  return pictures.map((picture) => reworded(picture, (text) => inItsTerms(record, text)));
}
