import type { ComponentChildren, JSX, Ref } from 'preact';
import { inPlainWords } from '../plain-words.js';

interface CardProps {
  title?: ComponentChildren;
  hint?: ComponentChildren;
  /** Controls to stand beside the title. */
  actions?: ComponentChildren;
  /** Its name as a region of the page. With `true`, that is its title. */
  label?: string | true;
  /** Such as `tight`. */
  class?: string;
  cardRef?: Ref<HTMLElement>;
  children?: ComponentChildren;
}

export function Card({ title, hint, actions, label, cardRef, children, class: more = '' }: CardProps): JSX.Element {
  const head = title && (
    <div>
      <h2>{title}</h2>
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
  return (
    <section ref={cardRef} class={`card stack ${more}`} aria-label={label === true ? String(title) : label}>
      {actions ? <div class="row spread">{[head, actions]}</div> : head}
      {children}
    </section>
  );
}

/** A paragraph for each text. */
export function paragraphs(texts: string[], classes?: string): JSX.Element[] {
  return texts.map((text) => (
    <p key={text} class={classes}>
      {text}
    </p>
  ));
}

export function Points({ texts, muted }: { texts: string[]; muted?: boolean }): JSX.Element {
  const items = texts.map((text, at) => <li key={at}>{inPlainWords(text)}</li>);
  return <ul class={muted ? 'points muted' : 'points'}>{items}</ul>;
}
