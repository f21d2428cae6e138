/** Latin, Greek and Cyrillic letters, and the signs and blocks that the commands draw: one column each. */
const NARROW = /^[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u2010-\u2027\u20ac\u2190-\u2193\u2200-\u22ff\u2500-\u25fc]*$/;

/** The columns that a terminal gives this text: two for 需 or an emoji, none for a combining accent. */
export function widthOf(text: string): number {
  if (NARROW.test(text)) return text.length;
  // Loading string-width takes longer than a solve, so it waits for text that needs it.
  const { default: stringWidth }: typeof import('string-width') = require('string-width');
  return stringWidth(text);
}
