import { type ComponentChildren, type ComponentType, createContext, Fragment, type JSX } from 'preact';
import { useContext, useLayoutEffect, useState } from 'preact/hooks';
import type { JobProgress } from '../../lib/runs/jobs/job.js';
import type { SweepStatus } from '../../lib/runs/storage/records.js';
import type { RunStatus } from '../../lib/schedule/records.js';
import { InputError, type Warning } from '../../lib/vocabulary/errors.js';
import { capitalised } from '../../lib/wording/labels.js';
import type { Loaded } from '../background/requests.js';
import { inPlainWords } from '../plain-words.js';
import { Button } from './controls.js';

/** The app gives its messages a way to mend a damaged sweep. A report has no controls at all, and gives none. */
export const RepairsContext = createContext<ComponentType<{ message: string }> | undefined>(undefined);

type Stage = Pick<JobProgress, 'stage' | 'done' | 'total'>;
const TONES = { queued: 'busy', running: 'busy', succeeded: 'good', failed: 'bad', cancelled: '', skipped: '' };
const REPAIRABLE = ['damaged-record', 'damaged-file', 'job-failed'];

/** A message of the library's, in terms of the controls that are on the page. */
export function Message({ text }: { text: string }): JSX.Element {
  const isLive = Boolean(useContext(RepairsContext));
  const [worded, setWorded] = useState<{ text: string; words: string }>();
  useLayoutEffect(() => {
    if (!isLive) return;
    const controls = [...document.querySelectorAll('label, button, summary, nav a')];
    const words = inPlainWords(text, (label) => controls.some((control) => control.textContent.startsWith(label)));
    if (worded?.text !== text || worded.words !== words) setWorded({ text, words });
  });
  const words = worded?.text === text ? worded.words : inPlainWords(text, () => false);
  // The library's messages follow a prefix such as "Warning:". One that begins with a file's name stays as it is.
  return <>{words.replace(/^(the|this|not?|an?) /, capitalised)}</>;
}

function RepairsFor({ fault }: { fault: { message: string; code?: string } }): JSX.Element | null {
  const Repairs = useContext(RepairsContext);
  return Repairs && REPAIRABLE.includes(fault.code ?? '') ? <Repairs message={fault.message} /> : null;
}

/** With `progress`, it says which stage the work is at and how far that has come. */
export function Loading({ progress, children }: { progress?: Stage; children: ComponentChildren }): JSX.Element {
  const stage = progress && capitalised(progress.stage);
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

interface PendingProps {
  of: Pick<Loaded<unknown>, 'error' | 'progress' | 'reload'>;
  /** The title of a failure. */
  failure: string;
  /** Without a card of its own. */
  bare?: boolean;
  children: ComponentChildren;
}

/** Stands in for content that is not there: it says what is being done, or why that failed. */
export function Pending({ of: { error, progress, reload }, failure, bare, children }: PendingProps): JSX.Element {
  const state = error ? (
    <Failure title={failure} error={error} retry={reload} />
  ) : (
    <Loading progress={progress}>{children}</Loading>
  );
  return bare ? state : <section class="card">{state}</section>;
}

/** Stands in for content that could not be loaded. */
export function Failure({ title, error, retry }: { title: string; error: Error; retry: () => void }): JSX.Element {
  return (
    <div class="state" role="alert">
      <h2>{title}</h2>
      <p>
        <Message text={error.message} />
      </p>
      <RepairsFor fault={error} />
      <Button label="Try again" onClick={retry} />
    </div>
  );
}

/** Says why an action failed, beside content that still stands. `retry` is offered unless the input is at fault. */
export function Alert({ error, retry }: { error: Error | undefined; retry?: () => void }): JSX.Element | null {
  if (!error) return null;
  return (
    <>
      <p class="notice bad" role="alert">
        <Message text={error.message} />
      </p>
      <RepairsFor fault={error} />
      {retry && !(error instanceof InputError) && <Button label="Try again" onClick={retry} />}
    </>
  );
}

export function Warnings({ warnings }: { warnings: readonly Warning[] }): JSX.Element {
  return (
    <>
      {[...new Map(warnings.map((warning) => [warning.message, warning])).values()].map((warning) => (
        <Fragment key={warning.message}>
          <p class="notice">
            <Message text={warning.message} />
          </p>
          <RepairsFor fault={warning} />
        </Fragment>
      ))}
    </>
  );
}

export function StatusBadge({ status }: { status: SweepStatus | RunStatus }): JSX.Element {
  return <span class={`badge ${TONES[status]}`}>{capitalised(status)}</span>;
}

export function isActive({ status }: { status: SweepStatus | RunStatus }): boolean {
  return status === 'queued' || status === 'running';
}
