// What people call the scenario's keys and the results' columns.
import { ITEM_KEYS, isItemKey, SCALE_PREFIX } from '../vocabulary/item-keys.js';
import { isNumericKey, isScenarioKey, keyInfo } from '../vocabulary/keys.js';
import { outputInfo } from '../vocabulary/outputs.js';

const ROW_LABELS = new Map([
  ['index', 'Scenario'],
  ['label', 'Label'],
  ['status', 'Status'],
  ['error', 'Reason'],
]);

const WHILE_OWED = 'per item owed per unit time';
/** With `shipFromStock` nothing queues for service, and what waits or is lost is counted in items. */
const IN_ITEMS = new Map<string, { label?: string; unit?: string }>([
  ['waitingCost', { unit: WHILE_OWED }],
  ['stockoutWaitCost', { unit: WHILE_OWED }],
  ['lostSaleCost', { unit: 'per item lost' }],
  ['maxCustomers', { label: 'Room for back orders', unit: 'items owed' }],
  ['meanCustomers', { label: 'Mean items owed' }],
  ['meanTimeInSystem', { label: 'Mean wait for an item' }],
]);

/** The plain name of a scenario key or a result. A column from a user's table keeps its own name. */
export function labelOf(name: string): string {
  if (isScenarioKey(name)) return keyInfo(name).label;
  if (name.startsWith(SCALE_PREFIX)) {
    const key = name.slice(SCALE_PREFIX.length);
    return `Factor on ${nounOf(key)}`;
  }
  const mode = /^modes\.(\d+)\.(rate|runningCost)$/.exec(name);
  if (mode) return `${mode[2] === 'rate' ? 'Rate' : 'Running cost'} of mode ${Number(mode[1]) + 1}`;
  return outputInfo(name)?.label ?? ROW_LABELS.get(name) ?? (isItemKey(name) ? ITEM_KEYS[name].label : name);
}

/** The same name inside a sentence. */
export function nounOf(name: string): string {
  const label = labelOf(name);
  return label === name ? name : label[0].toLowerCase() + label.slice(1);
}

export function symbolOf(name: string): string | undefined {
  return isNumericKey(name) ? keyInfo(name).symbols[0] : undefined;
}

export function unitOf(name: string): string | undefined {
  if (outputInfo(name)?.kind === 'items') return 'items';
  return isNumericKey(name) ? keyInfo(name).unit : undefined;
}

/** `labelOf` and `unitOf` for one plant. */
export function wordingFor(name: string, plant: { shipFromStock?: boolean }): { label: string; unit?: string } {
  return { label: labelOf(name), unit: unitOf(name), ...(plant.shipFromStock && IN_ITEMS.get(name)) };
}

export function axisLabelOf(name: string): string {
  return unitOf(name) ? `${labelOf(name)} (${unitOf(name)})` : labelOf(name);
}

/** Whether a result is shown as a percentage. */
export function isShare(name: string): boolean {
  return outputInfo(name)?.kind === 'share';
}

export function scenarioName({ index, label }: { index: number; label: string | null }): string {
  return label || `Scenario ${index}`;
}

/** An item in words: its label, and its location if it has one. */
export function itemName({ label, location }: { label: string | null; location?: string | null }): string {
  return location ? `${label ?? ''} at ${location}` : (label ?? '');
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
