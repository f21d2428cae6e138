import type { ComponentChildren, JSX } from 'preact';

interface ButtonProps {
  label: ComponentChildren;
  kind?: 'primary' | 'quiet' | 'danger' | 'link';
  /** It looks disabled, and keeps the keyboard's focus. */
  busy?: boolean;
  disabled?: boolean;
  'aria-label'?: string;
  /** With this, it is a link. */
  href?: string;
  download?: boolean;
  type?: 'submit';
  onClick?(event: MouseEvent): void;
}

export function Button({ label, kind, busy, href, download, type, ...rest }: ButtonProps): JSX.Element {
  const shared = { ...rest, class: kind === 'link' ? kind : `button ${kind ?? ''}`, children: label };
  if (href !== undefined) return <a {...shared} href={href} download={download} />;
  return <button {...shared} type={type ?? 'button'} aria-disabled={busy} />;
}
