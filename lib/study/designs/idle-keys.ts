import type { Warning } from '../../vocabulary/errors.js';

/** Whether a key has this value in every scenario. A key that is left out counts as `undefined`. */
type Always = (key: string, ...values: unknown[]) => boolean;

const shipsAtOnce = (always: Always): string | false =>
  always('shipFromStock', true) && 'with shipFromStock there is no service step';
const nothingWaits = (always: Always): string | false =>
  always('shipFromStock', true) &&
  always('backorders', undefined, false) &&
  'with shipFromStock and without backorders, no order ever waits';

/** For each key that the rest of a scenario can switch off: why it is off, if it is. */
const IDLE: Record<string, (always: Always) => string | false> = {
  serviceRate: shipsAtOnce,
  serviceCv: shipsAtOnce,
  waitingCost: nothingWaits,
  stockoutWaitCost: nothingWaits,
  maxCustomers: nothingWaits,
  lostSaleCost: (always) =>
    always('backorders', true) &&
    always('maxCustomers', undefined) &&
    'with backorders and no maxCustomers, no order is ever lost',
  overstockLevel: (always) => always('overstockCost', undefined, 0) && 'overstockCost is 0',
  setupCv: (always) => always('setupTime', undefined, 0) && 'setupTime is 0',
  discountRate: (always) => always('criterion', undefined, 'average', 'pathwise') && 'the criterion is not discounted',
};

/** A warning for each of the `varied` keys that can change no result, given the base. */
export function idleKeys(base: Record<string, unknown>, varied: string[]): Warning[] {
  const always: Always = (key, ...values) => !varied.includes(key) && values.includes(base[key]);
  return varied.flatMap((key) => {
    const reason = Object.hasOwn(IDLE, key) && IDLE[key](always);
    const message = `${key} varies but has no effect: ${reason}. Change that in the base, or leave it out.`;
    return reason ? [{ code: 'unused-key', message }] : [];
  });
}
