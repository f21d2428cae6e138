import type { ComponentChildren, JSX } from 'preact';
import type { SweepRecord } from '../../lib/runs/storage/records.js';
import { formatNumber } from '../../lib/wording/numbers.js';
import { formatMoment } from '../../lib/wording/time.js';
import { Figure } from '../pictures/figure.js';
import type { Picture } from '../pictures/picture.js';
import { kindOf, sizeOf } from '../wording.js';

const FIGURE_WIDTH = 760;

interface FrameProps {
  record: SweepRecord;
  /** How many rows of an unfinished sweep it covers. */
  rows: number;
  /** What its figures mean, and which run they are from. */
  footer: string;
  children: ComponentChildren;
}

export function ReportFrame({ record, rows, footer, children }: FrameProps): JSX.Element {
  return (
    <main class="stack">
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
      {children}
      <footer class="hint">
        {footer}, solver version {record.solverVersion}.
      </footer>
    </main>
  );
}

export function figure(picture: Picture): JSX.Element {
  return <Figure key={picture.title} picture={picture} fixedWidth={FIGURE_WIDTH} />;
}
