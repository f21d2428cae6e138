import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button } from './controls.js';

interface DialogProps {
  title: string;
  small?: boolean;
  onClose(): void;
  children: ComponentChildren;
}

/** A modal dialog. The browser holds the focus inside it, closes it on Escape, and then puts the focus back. */
export function Dialog({ title, small, onClose, children }: DialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class={small ? 'small' : undefined} aria-label={title} closedby="any" onClose={onClose}>
      <div class="stack">
        <div class="row spread">
          <h2>{title}</h2>
          <Button kind="quiet" label="Close" onClick={() => dialog.current?.close()} />
        </div>
        {children}
      </div>
    </dialog>
  );
}

/** A Delete button that asks first. */
export function DeleteButton(props: { what: string; consequence: string; onDelete(): void }): JSX.Element {
  const [asking, setAsking] = useState(false);
  const confirm = (): void => {
    setAsking(false);
    props.onDelete();
  };
  return (
    <>
      <Button kind="danger" label="Delete" onClick={() => setAsking(true)} />
      {asking && (
        <Dialog small title={`Delete this ${props.what}?`} onClose={() => setAsking(false)}>
          <p>{props.consequence}</p>
          <Button kind="danger" label={`Delete ${props.what}`} onClick={confirm} />
        </Dialog>
      )}
    </>
  );
}
