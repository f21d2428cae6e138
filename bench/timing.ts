/** The least time of one call, in milliseconds, over at least three calls and `seconds` seconds: as the peer is timed. */
export function bestMilliseconds(action: () => unknown, seconds = 0.5): number {
  let best = Number.POSITIVE_INFINITY;
  const deadline = performance.now() + 1000 * seconds;
  for (let calls = 0; calls < 3 || performance.now() < deadline; calls++) {
    const start = performance.now();
    action();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** The timers take turns, so that a machine whose speed drifts favours none. Each keeps its best time. */
export function bestOf(timers: (() => number)[], count = 3): number[] {
  const rounds = Array.from({ length: count }, () => timers.map((timer) => timer()));
  return timers.map((_, at) => Math.min(...rounds.map((round) => round[at])));
}
