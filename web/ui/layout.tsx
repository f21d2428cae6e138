import type { ComponentChildren, JSX, Ref } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { inPlainWords } from '../plain-words.js';

interface CardProps {
  title?: ComponentChildren;
  hint?: ComponentChildren;
  /** Like a hint, at full size. */
  about?: string;
  /** Controls to stand beside the title. */
  actions?: ComponentChildren;
  /** Its name as a region of the page. With `true`, that is its title. */
  label?: string | true;
  /** Such as `tight`. */
  class?: string;
  cardRef?: Ref<HTMLElement>;
  children?: ComponentChildren;
}

export interface Stat {
  label: string;
  value: string;
  note?: string;
  /** A newer value is on its way. */
  stale?: boolean;
}

interface FoldProps {
  summary: ComponentChildren;
  /** Why its content must be seen, if it must. Each new reason opens it, and only the user shuts it. */
  opensFor?: string | boolean;
  class?: string;
  children: ComponentChildren;
}

export function Card(props: CardProps): JSX.Element {
  const { title, hint, about, actions, label, cardRef, children, class: more = '' } = props;
  const head = title && (
    <div>
      <h2>{title}</h2>
      {hint && <p class="hint">{hint}</p>}
      {about && <p class="muted reason">{about}</p>}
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

/** A finding in a sentence, and what qualifies it, over the headline numbers. */
export function Lead(props: {
  label: string;
  finding: ComponentChildren;
  stats: Stat[];
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <Card label={props.label}>
      <div class="stack tight">
        <p class="finding">{props.finding}</p>
        {props.children}
      </div>
      {props.stats.length > 0 && <Stats stats={props.stats} ruled />}
    </Card>
  );
}

/** A row of headline numbers. */
export function Stats({ stats, ruled }: { stats: Stat[]; ruled?: boolean }): JSX.Element {
  return (
    <dl class={ruled ? 'stats ruled' : 'stats'}>
      {stats.map(({ label, value, note, stale }) => (
        <div key={label} class={stale ? 'stale' : undefined}>
          <dt>{label}</dt>
          <dd class="value">{value}</dd>
          {note && <dd class="hint">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

/** A view's title, which also names the browser's tab, with a line about it and the view's actions. */
export function Heading(props: { title: string; about: ComponentChildren; children?: ComponentChildren }): JSX.Element {
  useEffect(() => {
    document.title = `${props.title} · stockrate`;
  }, [props.title]);
  return (
    <div class="heading">
      <div>
        <h1>{props.title}</h1>
        <p class="muted">{props.about}</p>
      </div>
      <div class="row">{props.children}</div>
    </div>
  );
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
