type Point = [x: number, y: number];

/** The first, the lowest, the highest and the last point of each stretch of x: all that a line can show of it. */
export function* thinned(points: Iterable<Point>, stretch: number): Generator<Point> {
  let kept: Point[] = [];
  const inOrder = ([first, lowest, highest, last]: Point[]): Set<Point> =>
    new Set(lowest[0] <= highest[0] ? [first, lowest, highest, last] : [first, highest, lowest, last]);
  for (const point of points) {
    const [first, lowest, highest] = kept;
    if (first && point[0] - first[0] < stretch) {
      kept = [first, point[1] < lowest[1] ? point : lowest, point[1] > highest[1] ? point : highest, point];
      continue;
    }
    if (first) yield* inOrder(kept);
    kept = [point, point, point, point];
  }
  if (kept.length > 0) yield* inOrder(kept);
}
