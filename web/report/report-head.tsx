import type { JSX } from 'preact';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { formatMoment } from '../../lib/wording/time.js';
import { Figure } from '../pictures/figure.js';
import type { Picture } from '../pictures/picture.js';
import { kindOf, sizeOf } from '../wording.js';

const FIGURE_WIDTH = 760;

/** A report's title, and how much of an unfinished sweep its `rows` cover. */
export function ReportHead({ record, rows }: { record: SweepRecord; rows: number }): JSX.Element {
  return (
    <>
      <header>
        <p class="eyebrow">stockrate report</p>
        <h1>{record.name}</h1>
        <p class="muted">
          {kindOf(record)} · {sizeOf(record)} · {formatMoment(record.finishedAt ?? record.createdAt, 'UTC')} UTC
        </p>
      </header>
      {record.status !== 'succeeded' && (
        <p class="notice">
          This sweep is incomplete ({record.status}). The report covers {formatNumber(rows)} of its {sizeOf(record)}.
        </p>
      )}
    </>
  );
}

export function figure(picture: Picture): JSX.Element {
  return <Figure key={picture.title} picture={picture} fixedWidth={FIGURE_WIDTH} />;
}
