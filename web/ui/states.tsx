import type { ComponentChildren, JSX } from 'preact';
import type { JobProgress } from '../../lib/runs/jobs/job.js';
import type { Warning } from '../../lib/vocabulary/errors.js';
import { inPlainWords } from '../wording.js';

/** With `progress`, it says which stage the work is at and how far that has come. */
export function Loading({
  progress,
  children,
}: {
  progress?: Pick<JobProgress, 'stage' | 'done' | 'total'>;
  children: ComponentChildren;
}): JSX.Element {
  const stage = progress?.stage.replace(/^./, (first) => first.toUpperCase());
  return (
    <div class="state" role="status">
      <div class="spinner" />
      <p>{children}</p>
      {progress && progress.total > 0 && <progress value={progress.done} max={progress.total} aria-label={stage} />}
      {progress && (
        <p class="hint">
          {stage}
          {progress.total > 0 && `: ${Math.floor((100 * progress.done) / progress.total)}%`}
        </p>
      )}
    </div>
  );
}

export function Empty(props: { title: string; children: ComponentChildren; action?: JSX.Element }): JSX.Element {
  return (
    <div class="state">
      <h2>{props.title}</h2>
      <p>{props.children}</p>
      {props.action}
    </div>
  );
}

/** Stands in for content that could not be loaded. */
export function Failure({ title, error, retry }: { title: string; error: Error; retry: () => void }): JSX.Element {
  return (
    <div class="state" role="alert">
      <h2>{title}</h2>
      <p>{error.message}</p>
      <button type="button" class="button" onClick={retry}>
        Try again
      </button>
    </div>
  );
}

/** Says why an action failed, beside content that still stands. */
export function Alert({ error }: { error: Error | undefined }): JSX.Element | null {
  if (!error) return null;
  return (
    <p class="notice bad" role="alert">
      {inPlainWords(error.message)}
    </p>
  );
}

export function Warnings({ warnings }: { warnings: readonly Warning[] }): JSX.Element {
  return (
    <>
      {[...new Set(warnings.map(({ message }) => message))].map((message) => (
        <p key={message} class="notice">
          {inPlainWords(message)}
        </p>
      ))}
    </>
  );
}
