/**
 * The economic order quantity, √(2·K·d / h) (Harris, 1913): the lot at which set-ups and stock cost the same. `demand`
 * and `holdingCost` are for the same unit of time. It is 0 where there is no set-up cost or no demand.
 *
 * @example economicLot(50, 100, 0.01) === 1000
 */
export function economicLot(setupCost: number, demand: number, holdingCost: number): number {
  return Math.sqrt((2 * setupCost * demand) / holdingCost) || 0;
}
