import { InputError } from '../errors.js';
import { parseOrderSizes } from '../order-sizes.js';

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
  if (typeof entry !== 'object' || entry === null) {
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
