/** A rule that starts at -1 and stops at 0 makes nothing for stock. To people that is no min of -1. */
export function keepsNoStock(startAt: unknown, stopAt: unknown): boolean {
  return startAt === -1 && stopAt === 0;
}
