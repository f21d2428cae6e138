import * as Plot from '@observablehq/plot';
import type { OutputName, Tornado } from '../../../lib/study/sensitivity/types.js';
import { formatCell } from '../../../lib/wording/cells.js';
import { labelOf, nounOf } from '../../../lib/wording/labels.js';
import { rowFrame, scaleOf, textWidth } from '../frames.js';
import { AMBER, BAD, BLUE, INK, type Picture, REFUSED, tips } from '../picture.js';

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
          `At ${formatCell(key, end.input)}: ${end.refused ? 'not solved' : `${nounOf(output)} ${formatCell(output, end.output)}`}`,
      ),
    ].join('\n');
  const inputAt =
    (side: 'least' | 'greatest') =>
    (row: Row): string => {
      const end = [row.low, row.high].find((candidate) => candidate.output === row[side] && row[side] !== row.from);
      return end ? formatCell(row.key, end.input) : '';
    };
  // A refused end has no bar. Its mark goes on the side that the other end leaves free.
  const refusals = rows.flatMap((row) =>
    (['low', 'high'] as const).flatMap((side) => {
      if (!row[side].refused) return [];
      const other = row[side === 'low' ? 'high' : 'low'].output ?? row.from;
      const isRight = other === row.from ? side === 'high' : other < row.from;
      return {
        row: row.row,
        isRight,
        x: isRight ? row.greatest : row.least,
        text: `✕ ${formatCell(row.key, row[side].input)}\nnot solved`,
      };
    }),
  );
  const hasInnerExtreme = rows.some(({ least, greatest, from, low, high }) =>
    [least, greatest].some((end) => ![from, low.output, high.output].includes(end)),
  );
  const written = [
    ...ends.map((end) => formatCell(end.key, end.input)),
    ...refusals.flatMap(({ text }) => text.split('\n')),
  ];
  const refusedAt = (isRight: boolean): Plot.Markish =>
    Plot.text(
      refusals.filter((end) => end.isRight === isRight),
      {
        x: 'x',
        y: 'row',
        text: 'text',
        fill: BAD,
        fontWeight: 600,
        ...(isRight ? { textAnchor: 'start', dx: 6 } : { textAnchor: 'end', dx: -6 }),
      },
    );
  return {
    caption: `Each input moves alone${base === null ? '' : `, from a base ${nounOf(output)} of ${formatCell(output, base)}`}. The number at a bar’s end is the input’s value there.${refusals.length > 0 ? ' Where an end was refused, the bar shows only the part that could be solved.' : ''}`,
    legend: [
      { label: 'Input at its lowest', colour: AMBER },
      { label: 'Input at its highest', colour: BLUE },
      ...(hasInnerExtreme ? [{ label: 'A value in between', colour: REFUSED }] : []),
      ...(refusals.length > 0 ? [{ label: 'No answer at that value', colour: BAD, shape: 'cross' as const }] : []),
    ],
    plot: (canvas) =>
      rowFrame(
        canvas,
        keys.map(labelOf),
        { ...scaleOf(output), inset: textWidth(written) + 10 },
        [
          Plot.ruleY(rows, { x1: 'least', x2: 'greatest', y: 'row', stroke: REFUSED, strokeWidth: 6 }),
          Plot.barX(ends, { x1: 'from', x2: 'output', y: 'row', fill: 'fill' }),
          Plot.ruleX(base === null ? [] : [base], { stroke: INK }),
          Plot.text(rows, { x: 'least', y: 'row', text: inputAt('least'), textAnchor: 'end', dx: -6 }),
          Plot.text(rows, { x: 'greatest', y: 'row', text: inputAt('greatest'), textAnchor: 'start', dx: 6 }),
          refusedAt(false),
          refusedAt(true),
          tips(canvas, rows, describe, { x: 'from', y: 'row' }, 'y'),
        ],
        { rowHeight: 36 },
      ),
  };
}
