export const REQUIRED_KEYS = ['arrivalRate', 'serviceRate', 'maxRate', 'holdingCost', 'waitingCost'];

/** The keys that a whole scenario needs and these values lack. */
export function missingKeys(values: Record<string, unknown>): string[] {
  const needless: Record<string, boolean> = {
    maxRate: values.modes !== undefined,
    serviceRate: values.shipFromStock === true,
    waitingCost: values.shipFromStock === true && values.backorders !== true,
  };
  const needed = REQUIRED_KEYS.filter((key) => !needless[key]);
  if (values.criterion === 'discounted') needed.push('discountRate');
  return needed.filter((key) => values[key] === undefined);
}
