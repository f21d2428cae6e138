import * as Plot from '@observablehq/plot';
import { sumOf } from '../../../lib/math/sums.js';
import { type RuleLine, type RuleLines, stretchesOf } from '../../../lib/queue/wording/rule-lines.js';
import { formatNumber, formatPercent } from '../../../lib/wording/numbers.js';
import { textWidth, wholeTicks, xyFrame } from '../frames.js';
import { AMBER, BLUE, HALO, INK, type LegendEntry, type Picture, REFUSED, SURFACE, tips } from '../picture.js';
import { type Action, rateAction, span } from './actions.js';
import { blocks, highestLevel, likelyCount } from './policy-cells.js';

const MOST_BARS = 90;
const FEWEST_SPARE_LEVELS = 2;
/** Heights, in pixels: the picture's y is in those. */
const STRIP = 30;
const STRIP_GAP = 6;
const BARS = 130;
const LEVEL_NAME = 18;
const MARGIN_RIGHT = 12;

interface Strip {
  name: string;
  parts: (Action & { first: number; last: number })[];
}

/** The rule of a plant that ships from stock, as strips along the net stock, under the time spent at each level. */
export function levelMap(rule: RuleLines, shares?: number[][]): Omit<Picture, 'title'> {
  const [line] = rule.lines;
  const byLevel = shares && line.rates.map((_, at) => shareAt(shares, line.from + at));
  const [low, high] = levelsShown(line, byLevel);
  const shown = <Value>(values: Value[]): Value[] => values.slice(low - line.from, high - line.from + 1);
  const strips = stripsOf(rule, shown(line.rates), line.starts && shown(line.starts), low);
  const parts = strips.flatMap((strip, row) => strip.parts.map((part) => ({ ...part, y: row * (STRIP + STRIP_GAP) })));
  const floor = strips.length * (STRIP + STRIP_GAP);
  const bars = blocks(high - low + 1, MOST_BARS).flatMap(([from, to]) => {
    const share = sumOf(byLevel?.slice(low - line.from + from, low - line.from + to + 1) ?? []);
    return share > 0 ? { first: low + from, last: low + to, share, density: share / (to - from + 1) } : [];
  });
  const tallest = Math.max(...bars.map(({ density }) => density));
  const top = floor + (bars.length > 0 ? BARS : 0);
  const levels = levelLines(line).filter(({ x }) => x > low - 0.5 && x < high + 0.5);
  const height = top + LEVEL_NAME * levels.length + 4;
  const rows = strips.map(({ name }, row) => ({ name, y: row * (STRIP + STRIP_GAP) + STRIP / 2 }));
  if (bars.length > 0) rows.push({ name: 'Time spent', y: floor + BARS / 2 });
  const marginLeft = textWidth(rows.map(({ name }) => name)) + 2;
  const across = { x1: ({ first }: { first: number }) => first - 0.5, x2: ({ last }: { last: number }) => last + 0.5 };
  const legend: LegendEntry[] = [
    ...new Map(strips[0].parts.map(({ label, colour }) => [label, { label, colour }])).values(),
  ];

  return {
    caption: [
      line.starts
        ? 'What a resting line and a running line do at each level of stock.'
        : 'The best rate at each level of stock.',
      bars.length > 0 ? 'The grey bars show how often each level occurs.' : '',
      low < 0 ? 'Below 0, items are owed.' : '',
    ].join(' '),
    legend: rule.faster.length > 1 || !line.starts ? legend : undefined,
    plot(canvas) {
      const room = canvas.width - marginLeft - MARGIN_RIGHT;
      const perLevel = room / (high - low + 1);
      const x = {
        label: low < 0 ? 'Net stock (items in stock, less items owed)' : 'Items in stock',
        domain: [low - 0.5, high + 0.5],
        ticks: wholeTicks(
          high,
          Math.min(12, room / (textWidth([low, high].map((end) => formatNumber(end))) + 26)),
          low,
        ),
      };
      const named = parts.filter(({ first, last, label }) => (last - first + 1) * perLevel > textWidth([label]) + 6);
      const y = {
        domain: [0, height],
        label: null,
        ticks: rows.map((row) => row.y),
        tickFormat: (_: number, at: number) => rows[at].name,
      };
      return {
        ...xyFrame(canvas, x, y),
        height: height + 48,
        marginTop: 4,
        marginLeft,
        marginRight: MARGIN_RIGHT,
        marks: [
          Plot.rect(bars, {
            ...across,
            y1: floor,
            y2: ({ density }) => floor + ((BARS - 6) * density) / tallest,
            fill: REFUSED,
            fillOpacity: 0.5,
            shapeRendering: 'crispEdges',
          }),
          Plot.rect(parts, { ...across, y1: 'y', y2: (part) => part.y + STRIP, fill: 'colour', rx: 2 }),
          Plot.ruleX(low < 0 ? [-0.5] : [], { y1: floor, y2: top, strokeOpacity: 0.6 }),
          levels.map((level, at) => {
            const [end, isLeft] = [top + LEVEL_NAME * (at + 1), level.x > (low + high) / 2];
            const { text, dashes } = level;
            return [
              Plot.ruleX([level.x], {
                y1: dashes ? STRIP + STRIP_GAP : 0,
                y2: end,
                stroke: INK,
                strokeWidth: 2,
                strokeDasharray: dashes,
              }),
              Plot.text([text], {
                x: level.x,
                y: end - LEVEL_NAME / 2,
                ...HALO,
                ...(isLeft ? { textAnchor: 'end', dx: -6 } : { textAnchor: 'start', dx: 6 }),
              }),
            ];
          }),
          Plot.text(named, {
            x: ({ first, last }) => (first + last) / 2,
            y: (part) => part.y + STRIP / 2,
            text: 'label',
            fontWeight: 600,
            stroke: 'colour',
            strokeWidth: 6,
            fill: ({ colour }) => (colour === AMBER ? 'var(--on-amber)' : SURFACE),
          }),
          tips(
            canvas,
            bars,
            ({ first, last, share }) => `Stock ${span([first, last])}\n${formatPercent(share)} of the time`,
            { ...across, y: floor + BARS / 2 },
            'x',
          ),
        ],
      };
    },
  };
}

function shareAt(shares: number[][], level: number): number {
  return level < 0 ? shares[-level][0] : shares[0][level];
}

/** The lowest and the highest level worth seeing: 0, every change of action, and the levels that occur. */
export function levelsShown(line: RuleLine, byLevel: number[] = []): [number, number] {
  const { from, rates, starts = [] } = line;
  const last = from + rates.length - 1;
  const changes = [stretchesOf(rates, from), line.alwaysStarts ? [] : stretchesOf(starts, from)].flatMap((stretches) =>
    stretches.slice(1).map(({ first }) => first),
  );
  const [least, most] = [Math.min(0, ...changes), Math.max(0, highestLevel(line), ...changes)];
  const spare = Math.max(FEWEST_SPARE_LEVELS, Math.ceil((most - least) * 0.12));
  const [lowest, highest] = [last + 1 - likelyCount(byLevel.toReversed()), from + likelyCount(byLevel) - 1];
  return [Math.max(from, Math.min(least - spare - 1, lowest)), Math.min(last, Math.max(most + spare, highest))];
}

/** From the bottom up. */
function stripsOf(rule: RuleLines, rates: number[], starts: boolean[] | undefined, low: number): Strip[] {
  const running = stretchesOf(rates, low).map(({ value, ...ends }) => ({ ...ends, ...rateAction(value, rule) }));
  if (!starts) return [{ name: 'The line', parts: running }];
  const resting = stretchesOf(starts, low).map(({ value, ...ends }) => ({
    ...ends,
    ...(value ? { label: 'Start', colour: BLUE } : { label: 'Rest', colour: AMBER }),
  }));
  return [
    { name: 'If running', parts: running },
    { name: 'If resting', parts: resting },
  ];
}

/** Each line lies between the last level with one action and the first with the other. */
function levelLines({
  starts,
  startAt,
  stopAt,
  alwaysStarts,
}: RuleLine): { x: number; text: string; dashes?: string }[] {
  const stop = { x: stopAt - 0.5, text: `Stop at ${formatNumber(stopAt)}` };
  if (!starts || alwaysStarts) return [stop];
  return [{ x: startAt + 0.5, text: `Start at ${formatNumber(startAt)}`, dashes: '4 4' }, stop];
}
