const LONGEST_WORD = 64;

/** Lower case, without spaces, hyphens or underscores, so that `Arrival rate` and `arrival_rate` compare equal. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]+/g, '');
}

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function suggest(word: string, candidates: readonly string[]): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  const folded = foldName(word);
  let best: string | undefined;
  let least = Math.max(1, Math.floor(folded.length / 4)) + 1;
  for (const candidate of candidates) {
    const distance = editDistance(folded, foldName(candidate));
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** Insertions, deletions, substitutions and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, row) =>
    Array.from({ length: b.length + 1 }, (_, k) => row + k),
  );
  for (let row = 1; row <= a.length; row++) {
    for (let k = 1; k <= b.length; k++) {
      const swapped = row > 1 && k > 1 && a[row - 1] === b[k - 2] && a[row - 2] === b[k - 1];
      table[row][k] = Math.min(
        table[row - 1][k] + 1,
        table[row][k - 1] + 1,
        table[row - 1][k - 1] + (a[row - 1] === b[k - 1] ? 0 : 1),
        swapped ? table[row - 2][k - 2] + 1 : Number.POSITIVE_INFINITY,
      );
    }
  }
  return table[a.length][b.length];
}
