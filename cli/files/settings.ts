// The flags that give a key one value for all rows.
import { withNumbers } from '../../lib/input/numbers.js';
import { overriddenKey, withOverrides } from '../../lib/input/overrides.js';
import type { SweepSpec } from '../../lib/study/spec.js';
import { InputError } from '../../lib/vocabulary/errors.js';
import { reworded } from '../terminal/failure.js';

export interface SettingFlags {
  /** Each is KEY=VALUE. */
  set?: string[];
  override?: string[];
  scale?: string[];
}

/** As the keys of a sweep. The values of `--set` go into its base, and one that is empty only removes its key there. */
export function settingsOf({
  set = [],
  override = [],
  scale = [],
}: SettingFlags): Pick<SweepSpec, 'set' | 'override' | 'scale'> {
  const filled = set.filter((setting) => !/=\s*$/.test(setting)).map(overriddenKey);
  return {
    ...(filled.length > 0 && { set: [...new Set(filled)] }),
    ...(override.length > 0 && { override: valuesOf('override', override) }),
    ...(scale.length > 0 && { scale: valuesOf('scale', scale) as SweepSpec['scale'] }),
  };
}

function valuesOf(flag: string, settings: string[]): Record<string, unknown> {
  try {
    const values = withNumbers(withOverrides({}, settings)) as Record<string, unknown>;
    const empty = Object.keys(values).find((key) => values[key] === undefined);
    if (empty)
      throw new InputError({
        key: flag,
        message: `--set ${empty} has no value. To leave a column out, use --column ${empty}=.`,
      });
    return values;
  } catch (error) {
    throw reworded(error, (message) => message.replaceAll('--set', `--${flag}`));
  }
}
