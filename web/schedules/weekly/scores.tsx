import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { SCORE_COLUMNS, SCORE_KEY } from '../../../lib/schedule/weekly/wording.js';
import { api } from '../../api.js';
import { useLoad } from '../../background/requests.js';
import { Figure } from '../../pictures/figure.js';
import { Alert } from '../../ui/states.js';
import { TableHead } from '../../ui/table-head.js';
import { scorePictures } from './score-pictures.js';

const NOTICES = { early: 'notice plain', holds: 'notice plain', watch: 'notice', stop: 'notice bad' };

/** How each run's forecast and promise fared, up to the run with the ID `run`. */
export function Scores({ name, run }: { name: string; run: string }): JSX.Element {
  const { value, error } = useLoad(`${name} ${run}`, () => api.schedules.scores(name));
  const scores = value?.items ?? [];
  const pictures = useMemo(() => (scores.length > 0 ? scorePictures(scores.toReversed()) : []), [value]);
  return (
    <section class="card stack" aria-label="Scores">
      <h2>How far to trust it</h2>
      <Alert error={error} />
      {value && scores.length === 0 && (
        <p class="hint">Each run is scored by the next, once the history has new days.</p>
      )}
      {scores.length > 0 && (
        <>
          <p class={NOTICES[scores[0].trust]}>{scores[0].verdict}</p>
          <div class="pair">
            {pictures.map((picture) => (
              <Figure key={picture.title} picture={picture} bare />
            ))}
          </div>
          <details>
            <summary>The figures</summary>
            <div class="scroll">
              <table>
                <TableHead
                  columns={[
                    ['Up to'],
                    ...Object.keys(SCORE_COLUMNS).map((title): [string, string] => [title, 'number']),
                  ]}
                />
                <tbody>
                  {scores.map((score) => (
                    <tr key={score.run}>
                      <td>{score.to}</td>
                      {Object.entries(SCORE_COLUMNS).map(([title, cell]) => (
                        <td key={title} class="number">
                          {cell(score)}
                        </td>
                      ))}
                    </tr>
                  ))}
                </tbody>
              </table>
            </div>
            <p class="hint">{SCORE_KEY.join(' ')}</p>
          </details>
        </>
      )}
    </section>
  );
}
