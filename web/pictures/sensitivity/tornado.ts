import * as Plot from '@observablehq/plot';
import type { OutputName, Tornado } from '../../../lib/analysis/sensitivity/types.js';
import { formatCell } from '../../../lib/wording/cells.js';
import { labelOf, nounOf } from '../../../lib/wording/labels.js';
import { rowFrame, scaleOf, textWidth } from '../frames.js';
import { AMBER, BLUE, INK, type Picture, tips } from '../picture.js';

export function tornado({ base, swings }: Tornado, keys: string[], output: OutputName): Omit<Picture, 'title'> {
  const rows = keys.map((key, row) => ({
    ...swings[key],
    key,
    row,
    from: base ?? (swings[key].least + swings[key].greatest) / 2,
  }));
  type Row = (typeof rows)[number];
  const ends = rows
    .flatMap((row) => [
      { ...row, ...row.low, fill: AMBER },
      { ...row, ...row.high, fill: BLUE },
    ])
    .flatMap(({ output, ...end }) => (output === null ? [] : { ...end, output }))
    .sort((a, b) => Math.abs(b.output - b.from) - Math.abs(a.output - a.from));
  const describe = ({ key, low, high }: Row): string =>
    [
      labelOf(key),
      ...[low, high].map(
        (end) =>
          `At ${formatCell(key, end.input)}: ${end.refused ? 'refused' : `${nounOf(output)} ${formatCell(output, end.output)}`}`,
      ),
    ].join('\n');
  const inputAt =
    (side: 'least' | 'greatest') =>
    (row: Row): string => {
      const end = [row.low, row.high].find((candidate) => candidate.output === row[side] && row[side] !== row.from);
      return end ? formatCell(row.key, end.input, 3) : '';
    };
  return {
    caption: `Each input moves alone${base === null ? '' : `, from a base ${nounOf(output)} of ${formatCell(output, base)}`}. The number at a bar’s end is the input’s value there.`,
    legend: [
      { label: 'Input at its lowest', colour: AMBER },
      { label: 'Input at its highest', colour: BLUE },
    ],
    plot: (canvas) => ({
      ...rowFrame(
        canvas,
        keys.map(labelOf),
        { ...scaleOf(output), inset: textWidth(ends.map((end) => formatCell(end.key, end.input, 3))) + 10 },
        [
          Plot.ruleY(rows, { x1: 'least', x2: 'greatest', y: 'row' }),
          Plot.barX(ends, { x1: 'from', x2: 'output', y: 'row', fill: 'fill' }),
          Plot.ruleX(base === null ? [] : [base], { stroke: INK }),
          Plot.text(rows, { x: 'least', y: 'row', text: inputAt('least'), textAnchor: 'end', dx: -6 }),
          Plot.text(rows, { x: 'greatest', y: 'row', text: inputAt('greatest'), textAnchor: 'start', dx: 6 }),
          tips(canvas, rows, describe, { x: 'from', y: 'row' }, 'y'),
        ],
        { rowHeight: 36 },
      ),
      color: { type: 'identity' },
    }),
  };
}
