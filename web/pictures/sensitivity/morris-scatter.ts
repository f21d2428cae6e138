import * as Plot from '@observablehq/plot';
import type { MorrisEffects, OutputName } from '../../../lib/study/sensitivity/types.js';
import { formatCell } from '../../../lib/wording/cells.js';
import { isShare, labelOf, nounOf } from '../../../lib/wording/labels.js';
import { numberTick, percentTick, xyFrame } from '../frames.js';
import { BLUE, type Picture, SURFACE, tips } from '../picture.js';

/** In pixels, from the origin. */
interface Spot {
  x: number;
  y: number;
}

const RADIUS = 10;
const INSET = 12;
const ANGLES = 48;

export function morrisScatter(
  { muStar, sigma }: MorrisEffects,
  keys: string[],
  output: OutputName,
): Omit<Picture, 'title'> {
  const points = keys.map((key, rank) => ({ key, rank: String(rank + 1), x: muStar[key], y: sigma[key] }));
  const [widest, highest] = [Math.max(...points.map(({ x }) => x)), Math.max(...points.map(({ y }) => y))];
  const [right, top] = [widest * 1.08 || 1, Math.max(highest * 1.12, widest * 0.25) || 1];
  const tickFormat = isShare(output) ? percentTick : numberTick;
  const figures = ({ x, y }: { x: number; y: number }): string =>
    `μ* ${formatCell(output, x, 3)}, σ ${formatCell(output, y, 3)}`;
  return {
    caption:
      'Morris screening. Further right matters more. Higher means that the effect is curved, or depends on other inputs; on the dashed line it varies by as much as its own size. Crowded numbers are drawn hollow and apart, each with a line to its point.',
    legend: points.map(({ rank, key, x }) => ({
      label: `${labelOf(key)} (μ* ${formatCell(output, x, 3)})`,
      number: rank,
    })),
    plot(canvas) {
      const frame = xyFrame(
        canvas,
        {
          label: `Mean size of the effect on ${nounOf(output)}, μ*`,
          domain: [0, right],
          tickFormat,
          grid: true,
          insetLeft: INSET,
        },
        { label: 'Spread of the effect, σ', domain: [0, top], tickFormat, grid: true, insetBottom: INSET },
      );
      const { height = 0, marginTop = 0, marginRight = 0, marginBottom = 0, marginLeft = 0 } = frame;
      const room = { x: canvas.width - marginLeft - marginRight - INSET, y: height - marginTop - marginBottom - INSET };
      const places = apart(
        points.map(({ x, y }) => ({ x: (x / right) * room.x, y: (y / top) * room.y })),
        room,
      );
      const badges = points.map((point, at) => ({
        ...point,
        x2: (places[at].x / room.x) * right,
        y2: (places[at].y / room.y) * top,
      }));
      const moved = badges.filter(({ x, y, x2, y2 }) => Math.hypot((x - x2) / right, (y - y2) / top) > 1e-6);
      return {
        ...frame,
        marks: [
          Plot.line([0, Math.min(right, top)], {
            x: Plot.identity,
            y: Plot.identity,
            strokeDasharray: '4 4',
            strokeWidth: 1,
          }),
          Plot.link(moved, { x1: 'x', y1: 'y', x2: 'x2', y2: 'y2', stroke: BLUE, strokeWidth: 1 }),
          Plot.dot(moved, { x: 'x', y: 'y', r: 2.5, fill: BLUE }),
          Plot.dot(badges, {
            x: 'x2',
            y: 'y2',
            r: RADIUS,
            fill: (badge) => (moved.includes(badge) ? SURFACE : BLUE),
            stroke: BLUE,
            strokeWidth: 1,
            ariaDescription: 'inputs',
          }),
          Plot.text(badges, {
            x: 'x2',
            y: 'y2',
            text: 'rank',
            fill: (badge) => (moved.includes(badge) ? BLUE : SURFACE),
            fontWeight: 600,
          }),
          tips(canvas, badges, (point) => `${labelOf(point.key)}\n${figures(point)}`, { x: 'x2', y: 'y2' }),
        ],
      };
    },
  };
}

/** For each point, the nearest place within `room` at which its number hides no other number and no other point. */
export function apart(points: Spot[], room: Spot): Spot[] {
  const distance = (a: Spot, b: Spot): number => Math.hypot(a.x - b.x, a.y - b.y);
  const places: Spot[] = [];
  for (const point of points) {
    const isFree = (spot: Spot): boolean =>
      spot.x >= 0 &&
      spot.y >= 0 &&
      spot.x <= room.x &&
      spot.y <= room.y &&
      places.every((place) => distance(place, spot) > 2 * RADIUS + 1) &&
      points.every((other) => other === point || distance(other, spot) > RADIUS + 4);
    let place = isFree(point) ? point : undefined;
    for (let away = 2 * RADIUS + 4; !place && away < room.x + room.y; away += RADIUS / 2) {
      const angles = Array.from({ length: ANGLES }, (_, at) => (2 * Math.PI * at) / ANGLES);
      place = angles
        .map((angle) => ({ x: point.x + away * Math.cos(angle), y: point.y + away * Math.sin(angle) }))
        .find(isFree);
    }
    places.push(place ?? point);
  }
  return places;
}
