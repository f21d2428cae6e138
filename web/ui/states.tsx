import { type ComponentChildren, type ComponentType, createContext, Fragment, type JSX } from 'preact';
import { useContext, useLayoutEffect, useState } from 'preact/hooks';
import type { JobProgress } from '../../lib/runs/jobs/job.js';
import { InputError, type Warning } from '../../lib/vocabulary/errors.js';
import { inPlainWords } from '../plain-words.js';

/** The app gives its messages a way to mend a damaged sweep. A report has no controls at all, and gives none. */
export const RepairsContext = createContext<ComponentType<{ message: string }> | undefined>(undefined);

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
  return <>{words.replace(/^(the|this|not?|an?) /, (word) => word[0].toUpperCase() + word.slice(1))}</>;
}

function RepairsFor({ fault }: { fault: { message: string; code?: string } }): JSX.Element | null {
  const Repairs = useContext(RepairsContext);
  return Repairs && REPAIRABLE.includes(fault.code ?? '') ? <Repairs message={fault.message} /> : null;
}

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
      <p>
        <Message text={error.message} />
      </p>
      <RepairsFor fault={error} />
      <button type="button" class="button" onClick={retry}>
        Try again
      </button>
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
      {retry && !(error instanceof InputError) && (
        <button type="button" class="button" onClick={retry}>
          Try again
        </button>
      )}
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
