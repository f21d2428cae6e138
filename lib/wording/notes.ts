/** The notes on a fitted or a planned item, in a word or two, by their codes. */
export const NOTE_NAMES: Record<string, string> = {
  'overloaded-line': 'overloaded line',
  'target-missed': 'target missed',
  'make-nothing': 'make nothing',
  discontinued: 'discontinued',
  'no-demand': 'no demand',
  'slow-line': 'slow line',
  'line-incomplete': 'line incomplete',
  'gave-way': 'gave way',
  'low-fill': 'low fill',
  'above-target': 'above target',
  'slower-mode': 'slower mode',
  'no-setup': 'no set-up',
  'recent-demand': 'recent demand',
  'stopped-selling': 'stopped selling',
  'one-off': 'one-off left out',
  'time-of-year': 'time of year',
  'out-of-stock': 'out of stock',
  'uncertain-demand': 'uncertain',
  'mean-demand': 'no drift allowed for',
  'few-orders': 'few orders',
  trend: 'trend',
  season: 'season',
  'dominant-order': 'one large order',
  'no-recent-sales': 'no recent sales',
  launched: 'launched',
  fractions: 'fractions',
};

/** The notes on a rule that make it unfit to import unread, each with what such a rule is. */
export const GRAVE_NOTES = {
  'overloaded-line': 'for a line that is overloaded',
  'target-missed': 'short of the target',
  'make-nothing': 'to stock nothing',
  'slow-line': 'for a line that may be too slow',
};
