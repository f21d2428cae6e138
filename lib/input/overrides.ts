import { InputError } from '../vocabulary/errors.js';
import { kindOf } from '../vocabulary/keys/cells.js';
import { setKey } from '../vocabulary/keys/dotted.js';
import { quote } from '../vocabulary/problems.js';
import { parseYaml } from './document/yaml.js';
import { isGroup, unquoted, valueAsMeant } from './numbers.js';

/** Lays `key=value` settings over a scenario. A value is YAML; an empty one removes the key. */
export function withOverrides(scenario: unknown, overrides: readonly string[]): unknown {
  if (!isGroup(scenario)) return scenario;
  const changed = { ...scenario };
  for (const override of overrides) {
    const key = overriddenKey(override);
    try {
      const text = override.slice(override.indexOf('=') + 1);
      // YAML would make 7 of the location 007.
      const name = text.trim().replace(/^(["'])(.*)\1$/, '$2') || null;
      const value = kindOf(key) === 'text' ? name : valueAsMeant(unquoted(parseYaml(text)), key);
      if (value === null && Object.hasOwn(changed, key)) delete changed[key];
      else setKey(changed, key, value ?? undefined);
    } catch (error) {
      throw error instanceof InputError ? error.locate(`--set ${key}`) : error;
    }
  }
  return changed;
}

export function overriddenKey(override: string): string {
  const key = override.slice(0, Math.max(0, override.indexOf('='))).trim();
  if (key) return key;
  const message = `--set ${quote(override)} is not key=value. Write it as in --set arrivalRate=3.5.`;
  throw new InputError({ key: '', message });
}
