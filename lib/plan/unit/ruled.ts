// A unit that has been planned, made ready to run its policy again.

import { extended } from '../../math/extended.js';
import type { StoredRule } from '../../policy/method.js';
import type { PlanSetting } from '../facts.js';
import type { PlanItem } from '../types.js';
import type { Supposing } from './stocked.js';
import { type Entry, type RulesRecord, type Sound, soundEntries } from './unit.js';

/** The three lists run side by side. */
export interface RuledUnit {
  entries: Entry[];
  items: PlanItem[];
  records: (RulesRecord | undefined)[];
}

export interface RuledItem extends Sound {
  item: PlanItem;
  /** One for each origin. */
  rules: StoredRule[];
}

/** The unit's items that have a rule. A later version may find another; these are the stored ones. */
export function ruledItems(
  { entries, items, records }: RuledUnit,
  setting: PlanSetting,
  supposing?: Supposing,
): RuledItem[] {
  return soundEntries(entries, setting, supposing).sound.flatMap((sound) => {
    const [item, record] = [items[sound.at], records[sound.at]];
    return item.status === 'solved' && record ? extended(sound, { item, rules: record.rules }) : [];
  });
}
