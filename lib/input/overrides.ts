import { InputError } from '../vocabulary/errors.js';
import { kindOf } from '../vocabulary/keys/cells.js';
import { parseOrderSizes } from '../vocabulary/order-sizes.js';
import { quote } from '../vocabulary/problems.js';
import { parseYaml } from './document/yaml.js';
import { isGroup, unquoted, valueAsMeant } from './numbers.js';

/** A key of one mode or one order size, as the gradient names it: `modes.1.rate`, `orderSizes.0.share`. */
export const DOTTED_KEY =
  /^(?:modes\.(?:0|[1-9]\d{0,2})\.(?:rate|runningCost)|orderSizes\.(?:0|[1-9]\d{0,3})\.(?:size|share))$/;

/** Sets a key of a scenario, or a dotted one. A list is replaced, since other scenarios share it. */
export function setKey(scenario: Record<string, unknown>, key: string, value: unknown): void {
  if (!DOTTED_KEY.test(key)) {
    Object.defineProperty(scenario, key, { value, enumerable: true, writable: true, configurable: true });
    return;
  }
  const [name, position, field] = key.split('.');
  const list = listIn(scenario[name]);
  const entry = list[Number(position)];
  if (!isGroup(entry)) {
    const [one, many] = name === 'modes' ? ['a mode', 'Modes'] : ['an order size', 'Order sizes'];
    const fix =
      list.length > 0 ? `${many} count from 0, and the last is ${list.length - 1}.` : `Add a list of ${name}.`;
    throw new InputError({ key, message: `${key} names ${one} that the scenario does not have. ${fix}` });
  }
  scenario[name] = list.with(Number(position), { ...entry, [field]: value });
}

/** The value of a key of a scenario, or of a dotted one. */
export function getKey(scenario: Record<string, unknown>, key: string): unknown {
  if (!DOTTED_KEY.test(key)) return scenario[key];
  const [name, position, field] = key.split('.');
  return Object(listIn(scenario[name])[Number(position)])[field];
}

function listIn(value: unknown): unknown[] {
  return Array.isArray(value) ? value : typeof value === 'string' ? parseOrderSizes(value) : [];
}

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
