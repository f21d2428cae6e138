import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';

interface FieldProps<Value extends string> {
  label: string;
  value: Value;
  onChange(value: Value): void;
  hint?: string;
  problem?: string;
}

export type Options<Value extends string> = readonly (readonly [value: Value, label: string])[];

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

export function TextField(
  props: FieldProps<string> & {
    placeholder?: string;
    numeric?: boolean;
    invalid?: boolean;
    type?: 'time' | 'date';
    list?: string;
  },
): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      <input
        id={id}
        {...(props.type ? { type: props.type } : { type: 'text', list: props.list })}
        inputMode={props.numeric ? 'decimal' : undefined}
        autocomplete="off"
        spellcheck={false}
        value={props.value}
        placeholder={props.placeholder}
        aria-invalid={props.invalid || Boolean(props.problem)}
        aria-describedby={`${id}-note`}
        onInput={(event) => props.onChange(event.currentTarget.value)}
      />
      <Note id={`${id}-note`} hint={props.hint} problem={props.problem} />
    </div>
  );
}

export function SelectField<Value extends string>(props: FieldProps<Value> & { options: Options<Value> }): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      <Select {...props} id={id} />
      <Note id={`${id}-note`} hint={props.hint} problem={props.problem} />
    </div>
  );
}

/** A list to choose from, whose `label` is not shown. */
export function Select<Value extends string>(
  props: FieldProps<Value> & { options: Options<Value>; id?: string },
): JSX.Element {
  const { id, label, value, options, onChange } = props;
  const naming = id ? { id, 'aria-describedby': `${id}-note` } : { 'aria-label': label };
  return (
    <select {...naming} value={value} onChange={(event) => onChange(event.currentTarget.value as Value)}>
      {options.map(([key, text]) => (
        <option key={key} value={key}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** A search box, and a choice of the rows to show. */
export function Finder(props: {
  label: string;
  find: string;
  only: string;
  options: Options<string>;
  onChange(change: { find?: string; only?: string }): void;
}): JSX.Element {
  const { label, find, only, options, onChange } = props;
  const onInput = (event: { currentTarget: HTMLInputElement }): void => onChange({ find: event.currentTarget.value });
  return (
    <div class="row finder">
      <input type="text" aria-label={label} placeholder={label} value={find} onInput={onInput} />
      <Select label="Show" value={only} options={options} onChange={(chosen) => onChange({ only: chosen })} />
    </div>
  );
}

/** A few exclusive choices side by side. They are radio buttons, so the arrow keys move between them. */
export function Segments<Value extends string>(props: FieldProps<Value> & { options: Options<Value> }): JSX.Element {
  const name = useId();
  return (
    <div class="segments" role="radiogroup" aria-label={props.label}>
      {props.options.map(([value, label]) => (
        <label key={value}>
          <input type="radio" name={name} checked={value === props.value} onChange={() => props.onChange(value)} />
          {label}
        </label>
      ))}
    </div>
  );
}

export function Tick(props: {
  label: string;
  checked: boolean;
  hint?: string;
  problem?: string;
  onChange(checked: boolean): void;
}): JSX.Element {
  const id = useId();
  return (
    <div class="tick">
      <input
        id={id}
        type="checkbox"
        checked={props.checked}
        aria-describedby={`${id}-note`}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      <div>
        <label for={id}>{props.label}</label>
        <Note id={`${id}-note`} hint={props.hint} problem={props.problem} />
      </div>
    </div>
  );
}

/** A refusal beside its field, or else the field's hint. */
export function Note({ id, hint, problem }: { id?: string; hint?: string; problem?: string }): JSX.Element | null {
  if (!problem && !hint) return null;
  return (
    <p id={id} class={problem ? 'problem' : 'hint'} role={problem ? 'alert' : undefined}>
      {problem || hint}
    </p>
  );
}

export function Button({ label, kind, busy, href, download, type, ...rest }: ButtonProps): JSX.Element {
  const shared = { ...rest, class: kind === 'link' ? kind : `button ${kind ?? ''}`, children: label };
  if (href !== undefined) return <a {...shared} href={href} download={download} />;
  return <button {...shared} type={type ?? 'button'} aria-disabled={busy} />;
}
