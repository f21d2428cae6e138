import type { JSX } from 'preact';
import type { SweepStatus } from '../../lib/runs/storage/records.js';
import type { RunStatus } from '../../lib/schedule/records.js';

const TONES = { queued: 'busy', running: 'busy', succeeded: 'good', failed: 'bad', cancelled: '', skipped: '' };

export function StatusBadge({ status }: { status: SweepStatus | RunStatus }): JSX.Element {
  return <span class={`badge ${TONES[status]}`}>{status[0].toUpperCase() + status.slice(1)}</span>;
}

export function isActive({ status }: { status: SweepStatus | RunStatus }): boolean {
  return status === 'queued' || status === 'running';
}
