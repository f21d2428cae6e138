import * as Plot from '@observablehq/plot';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Score } from '../../../lib/schedule/records.js';
import { BAND } from '../../../lib/schedule/weekly/trust.js';
import { describeScore, SCORE_COLUMNS, SCORE_KEY } from '../../../lib/schedule/weekly/wording.js';
import { api } from '../../api.js';
import { useLoad } from '../../background/requests.js';
import { Figures } from '../../pictures/figure.js';
import { percentTick, xyFrame } from '../../pictures/frames.js';
import { BAD, BLUE, INK, type Picture, tips } from '../../pictures/picture.js';
import { Card } from '../../ui/layout.js';
import { Alert } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

const NOTICES = { early: 'notice plain', holds: 'notice plain', watch: 'notice', stop: 'notice bad' };

type Series = [label: string, valueOf: (score: Score) => number | null];

const TICK_WIDTH = 90;
const DAY = new Intl.DateTimeFormat('en', { day: 'numeric', month: 'short', timeZone: 'UTC' });

/** How each run's forecast and promise fared, up to the run with the ID `run`. */
export function Scores({ name, run }: { name: string; run: string }): JSX.Element {
  const { value, error } = useLoad(`${name} ${run}`, () => api.schedules.scores(name));
  const scores = value?.items ?? [];
  const pictures = useMemo(() => (scores.length > 0 ? scorePictures(scores.toReversed()) : []), [value]);
  return (
    <Card title="How far to trust it" label="Scores">
      <Alert error={error} />
      {value && scores.length === 0 && (
        <p class="hint">Each run is scored by the next, once the history has new days.</p>
      )}
      {scores.length > 0 && (
        <>
          <p class={NOTICES[scores[0].trust]}>{scores[0].verdict}</p>
          <Figures pictures={pictures} bare />
          <details>
            <summary>The figures</summary>
            <div class="scroll">
              <Table rows={scores} columns={[['Up to', ({ to }) => to, ''], ...Object.entries(SCORE_COLUMNS)]} />
            </div>
            <p class="hint">{SCORE_KEY.join(' ')}</p>
          </details>
        </>
      )}
    </Card>
  );
}

/** Scores over time, oldest first. Each picture sets one figure beside what it should be, or should beat. */
function scorePictures(scores: Score[]): Picture[] {
  const picture = (title: string, caption: string, own: Series, other: Series, from?: number): Picture => {
    const [ours, theirs] = [own, other].map(([, y]) => ({
      x: (score: Score) => new Date(score.to),
      y: (score: Score) => y(score) ?? Number.NaN,
    }));
    const stops = scores.filter(({ trust }) => trust === 'stop');
    return {
      title,
      caption,
      legend: [
        { label: own[0], colour: BLUE, shape: 'line' },
        { label: other[0], colour: INK, shape: 'dashes' },
        ...(stops.length > 0 ? [{ label: 'Stop trusting it', colour: BAD, shape: 'ring' as const }] : []),
      ],
      plot(canvas) {
        const every = Math.ceil((scores.length * TICK_WIDTH) / canvas.width);
        const ticks = scores.filter((_, at) => (scores.length - 1 - at) % every === 0).map(ours.x);
        return {
          ...xyFrame(
            canvas,
            { type: 'utc', label: 'Demand up to', ticks, tickFormat: (day: Date) => DAY.format(day), inset: 12 },
            { label: null, grid: true, nice: true, inset: 10, tickFormat: percentTick },
          ),
          height: 240,
          marks: [
            Plot.ruleY(from === undefined ? [] : [from], { strokeOpacity: 0.3 }),
            Plot.line(scores, { ...theirs, stroke: INK, strokeWidth: 1.3, strokeDasharray: '4 4' }),
            Plot.dot(scores, { ...theirs, fill: INK, r: 1.8 }),
            Plot.line(scores, { ...ours, stroke: BLUE, strokeWidth: 2 }),
            Plot.dot(scores, { ...ours, fill: BLUE, r: 3 }),
            Plot.dot(stops, { ...ours, stroke: BAD, strokeWidth: 2, r: 7 }),
            tips(canvas, scores, describeScore, ours, 'x'),
          ],
        };
      },
    };
  };
  return [
    picture(
      'The forecast’s error',
      'The items’ misses together, as a share of demand. It should mostly lie below the naive one.',
      ['Forecast', ({ forecast }) => forecast.error],
      ['Repeating the period before', ({ naive }) => naive.error],
      0,
    ),
    picture(
      'Its bias',
      'How far the whole forecast was too high. It should not stay on one side of 0.',
      ['Forecast', ({ forecast }) => forecast.bias],
      ['Repeating the period before', ({ naive }) => naive.bias],
      0,
    ),
    picture(
      'Items within their band',
      'Well below the line, the forecast is surer than it should be, and safety stock is too low.',
      ['Within the band', ({ withinBand }) => withinBand],
      ['What it should hold', () => BAND],
      1,
    ),
    picture(
      'Fill against the promise',
      'The real orders, replayed under the rules that were in force.',
      ['Replayed', ({ achieved }) => achieved.fillRate],
      ['Promised', ({ promised }) => promised.fillRate],
      1,
    ),
  ];
}
