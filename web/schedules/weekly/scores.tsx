import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { SCORE_COLUMNS, SCORE_KEY } from '../../../lib/schedule/weekly/wording.js';
import { api } from '../../api.js';
import { useLoad } from '../../background/requests.js';
import { Figures } from '../../pictures/figure.js';
import { Card } from '../../ui/card.js';
import { Alert } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { scorePictures } from './score-pictures.js';

const NOTICES = { early: 'notice plain', holds: 'notice plain', watch: 'notice', stop: 'notice bad' };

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
