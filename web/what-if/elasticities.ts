import { getKey } from '../../lib/input/overrides.js';
import type { Optimum } from './messages.js';

/** (∂cost/∂key)·key/cost for each key that is not 0: the per cent by which cost moves when the key rises by 1%. */
export function elasticitiesOf(optimum: Pick<Optimum, 'scenario' | 'gradient' | 'cost'>): [string, number][] {
  const { scenario, gradient, cost } = optimum;
  if (cost === 0) return [];
  return Object.entries(gradient).flatMap(([key, slope]): [string, number][] => {
    const value = getKey(scenario, key);
    return typeof value === 'number' && value !== 0 ? [[key, (slope * value) / cost]] : [];
  });
}
