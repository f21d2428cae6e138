// Which kinds of forecast are used, by their scores and by what the log shows of its typical item.
import type { Verdict } from '../rates.js';
import type { Score } from '../types.js';
import { type Contest, type Lead, MANY_ITEMS } from './scores.js';

/** The lead that the learnt kind needs. Where demand drifts it is preferred unless it does worse. */
const LEAD_TO_LEARN: Record<Verdict, Lead> = {
  steady: { errors: 2, saving: 0.2 },
  unknown: { errors: 2, saving: 0.1 },
  drifting: { errors: -1, saving: -0.05 },
};
/** The smoothed kind risks little. Where a loss by it would show and demand may drift, it is used unless one does. */
const LEAD_TO_SMOOTH = { lenient: { errors: -3, saving: -0.01 }, strict: { errors: 2, saving: 0.1 } };

export interface Choice {
  /** The better of the kinds that need no network. */
  plain: 'steady' | 'smoothed';
  /** Of two, the levels are averaged. */
  used: Score['kind'][];
}

export function choiceOf({ scores, leadOf }: Contest, verdict: Verdict, items: number): Choice {
  const beats = (kind: Score['kind'], rival: Score['kind'], proof: Lead): boolean => {
    const { errors, saving } = leadOf(kind, rival);
    return errors >= proof.errors && saving >= proof.saving;
  };
  const isLenient = verdict !== 'steady' && items >= MANY_ITEMS;
  const plain = beats('smoothed', 'steady', LEAD_TO_SMOOTH[isLenient ? 'lenient' : 'strict']) ? 'smoothed' : 'steady';
  if (beats('learnt', verdict === 'drifting' ? 'steady' : plain, LEAD_TO_LEARN[verdict])) {
    // With few orders an item, neither level is much the better.
    return { plain, used: verdict === 'unknown' ? ['learnt', plain] : ['learnt'] };
  }
  // Where many items drift, the learnt spread is the better even if the learnt level is not.
  const keepsSpread = verdict === 'drifting' && items >= MANY_ITEMS && scores[0]?.kind === 'learnt';
  return { plain, used: keepsSpread ? ['learnt', plain] : [plain] };
}
