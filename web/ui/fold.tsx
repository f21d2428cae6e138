import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';

interface FoldProps {
  summary: ComponentChildren;
  /** Why its content must be seen, if it must. Each new reason opens it, and only the user shuts it. */
  opensFor?: string | boolean;
  class?: string;
  children: ComponentChildren;
}

export function Fold({ summary, opensFor, children, ...rest }: FoldProps): JSX.Element {
  const [open, setOpen] = useState(Boolean(opensFor));
  useEffect(() => setOpen((wasOpen) => wasOpen || Boolean(opensFor)), [opensFor]);
  return (
    <details {...rest} open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {children}
    </details>
  );
}
