// The map of a rule that starts and stops the line: a strip along the stock, with the two levels written out beside
// it, so that nothing is lost when one character stands for many levels.

import type { RuleLine, RuleLines } from '../../../lib/queue/wording/rule-lines.js';
import { formatNumber } from '../../../lib/wording/numbers.js';
import { LOWEST, MOST_ROWS, rateMarks } from './policy-map.js';

/** With the labels on either side, a map fits in 80 columns. */
const STRIP = 50;
const LABEL = 10;
const WIDEST_LEVEL = 4;
const MARKS = { start: '█', run: '▒', setUp: '+', rest: LOWEST };
const MEANINGS = { start: 'start', run: 'keep running', setUp: 'stop, and set up again', rest: 'rest' };

/** The level that each character of a strip stands for. */
type Scale = number[];

export function levelMap({ lines: all, byNetStock, lowest, faster }: RuleLines): string[] {
  const lines = all.slice(0, MOST_ROWS);
  const scale = scaleOf(lines, lowest);
  const title = lines[0].from < 0 ? 'Net stock' : 'In stock';
  const labelOf = (customers: number): string => (byNetStock ? '' : `${customers} waiting`);
  const row = (label: string, strip: string, start = '', stop = ''): string =>
    `  ${label.padStart(LABEL)} ${strip.padEnd(scale.length)}${start.padStart(8)}${stop.padStart(8)}`.trimEnd();
  const legend = (entries: string[]): string => `${' '.repeat(LABEL + 3)}${entries.join('   ')}`;

  const actions = lines.map((line) => scale.map((level) => actionAt(line, level, lowest)));
  const used = (Object.keys(MARKS) as (keyof typeof MARKS)[]).filter((action) => actions.flat().includes(action));
  const map = [
    row(title, axisOf(scale), 'Start', 'Stop'),
    ...lines.map((line, at) =>
      row(labelOf(at), actions[at].map((action) => MARKS[action]).join(''), startOf(line), formatNumber(line.stopAt)),
    ),
    legend(used.map((action) => `${MARKS[action]} ${MEANINGS[action]}`)),
  ];
  if (faster.length < 2) return map;
  const markOf = rateMarks(faster, lowest);
  return [
    ...map,
    '',
    row('Running', axisOf(scale)),
    ...lines.map((line, at) =>
      row(labelOf(at), scale.map((level) => markOf(line.rates[placeOf(line, level)])).join('')),
    ),
    legend([...faster.toReversed(), lowest].map((rate) => `${markOf(rate)} rate ${formatNumber(rate)}`)),
  ];
}

function actionAt(line: RuleLine, level: number, lowest: number): keyof typeof MARKS {
  const place = placeOf(line, level);
  const runs = line.rates[place] !== lowest;
  if (line.starts ? line.starts[place] : runs) return runs ? 'start' : 'setUp';
  return runs ? 'run' : 'rest';
}

function startOf({ from, startAt, stopAt, alwaysStarts }: RuleLine): string {
  if (startAt < from) return 'never';
  return alwaysStarts && startAt >= stopAt ? 'always' : formatNumber(startAt);
}

/** From a little below the first level at which anything changes, or from 0, to a little above the last. */
function scaleOf(lines: RuleLine[], lowest: number): Scale {
  const [{ from, rates }] = lines;
  const changes = lines.flatMap((line) => [
    from + line.rates.findIndex((rate) => rate !== line.rates[0]),
    from + line.rates.findLastIndex((rate) => rate !== lowest) + 1,
    ...(line.alwaysStarts ? [] : [line.startAt + 1]),
  ]);
  const [least, most] = [Math.min(0, ...changes.filter((level) => level > from)), Math.max(0, ...changes)];
  const margin = Math.max(2, Math.round((most - least) / 10));
  const [first, last] = [Math.max(from, least - margin), Math.min(from + rates.length - 1, most + margin)];
  const count = last - first + 1;
  if (count > STRIP) {
    const step = roundStep(count / (STRIP - 2));
    const start = Math.floor(first / step) * step;
    return Array.from({ length: Math.ceil((last - start) / step) + 1 }, (_, at) => start + at * step);
  }
  const width = Math.min(WIDEST_LEVEL, Math.floor(STRIP / count));
  return Array.from({ length: count * width }, (_, at) => first + Math.floor(at / width));
}

/** The next whole number that has one digit, or else two of which the second is 5, before its zeros. */
function roundStep(least: number): number {
  const unit = least > 10 ? 10 ** Math.floor(Math.log10(least)) / 2 : 1;
  return Math.ceil(least / unit) * unit;
}

/** Past either end of a line, its last entry holds. */
function placeOf({ from, rates }: RuleLine, level: number): number {
  return Math.max(0, Math.min(level - from, rates.length - 1));
}

/** Each number begins above the first character of its level. */
function axisOf(scale: Scale): string {
  const room = Math.max(String(scale[0]).length, String(scale.at(-1)).length) + 1;
  const levels = [...new Set(scale)];
  const step = levels.length > 1 ? levels[1] - levels[0] : 1;
  const width = scale.length / levels.length;
  const every = step * ([1, 2, 5].find((count) => count * width >= room) ?? 10);
  let axis = '';
  for (const level of levels) {
    const at = scale.indexOf(level);
    if (level % every === 0 && at + String(level).length <= scale.length) axis = axis.padEnd(at) + String(level);
  }
  return axis;
}
