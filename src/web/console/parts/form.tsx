import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Children } from './layout.js';

/** A form's values by input name, leaving out empty inputs. They stay text, because the API accepts numbers as text. */
export type Values = Readonly<Record<string, string | undefined>>;

export function Form({
  label,
  onSubmit,
  children,
}: Children & { label: string; onSubmit: (values: Values, data: FormData) => void }): VNode {
  return (
    <form
      aria-label={label}
      onSubmit={(event) => {
        event.preventDefault();
        const data = new FormData(event.currentTarget, event.submitter);
        onSubmit(
          Object.fromEntries(
            [...data].flatMap(([name, value]) =>
              typeof value === 'string' && value.trim() ? [[name, value.trim()]] : [],
            ),
          ),
          data,
        );
      }}
    >
      {children}
    </form>
  );
}

interface InputProps {
  readonly label: string;
  readonly name: string;
  /** The initial value, shown until the user types. */
  readonly start?: string | number | null;
  readonly hint?: string;
  readonly size?: number;
}

export function Input({ label, name, start, hint, size = 6 }: InputProps): VNode {
  const [typed, setTyped] = useState<string>();
  return (
    <label>
      <span>{label}</span>
      <input
        name={name}
        value={typed ?? start ?? ''}
        onInput={(event) => setTyped(event.currentTarget.value)}
        placeholder={hint}
        size={size}
        autocomplete="off"
        spellcheck={false}
      />
    </label>
  );
}

/** The search box. Pressing "/" focuses it. A view's second box has the `type` text. */
export function Search({
  label,
  start,
  type = 'search',
  onInput,
}: {
  label: string;
  start?: string;
  type?: 'search' | 'text';
  onInput?: (text: string) => void;
}): VNode {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = start ?? '';
  }, [start]);
  const props = {
    ref: input,
    name: type,
    size: 12,
    defaultValue: start,
    onInput: () => onInput?.(input.current?.value ?? ''),
  };
  return (
    <label>
      <span>{label}</span>
      {type === 'search' ? <input type="search" {...props} /> : <input {...props} />}
    </label>
  );
}

export type Option = string | readonly [value: string, text: string];

interface SelectProps {
  readonly label: string;
  readonly name: string;
  readonly options: readonly Option[];
  readonly value?: string;
  readonly onChange?: (value: string) => void;
}

export function Select({ label, name, options, value, onChange }: SelectProps): VNode {
  return (
    <label>
      <span>{label}</span>
      <select name={name} aria-label={label} value={value} onChange={(event) => onChange?.(event.currentTarget.value)}>
        {options.map((option) => {
          const [key, text] = typeof option === 'string' ? [option, option] : option;
          return (
            <option key={key} value={key}>
              {text}
            </option>
          );
        })}
      </select>
    </label>
  );
}

export function Button({
  onClick,
  pressed,
  isPrimary,
  children,
}: {
  onClick: () => void;
  pressed?: boolean;
  isPrimary?: boolean;
  children: ComponentChildren;
}): VNode {
  return (
    <button type="button" class={isPrimary ? 'primary' : undefined} onClick={onClick} aria-pressed={pressed}>
      {children}
    </button>
  );
}

interface TextAreaProps {
  readonly label: string;
  readonly value: string;
  readonly onInput: (text: string) => void;
  readonly hint?: string;
  readonly rows?: number;
}

/** Without `rows`, it takes the height that is left. Ctrl+Enter submits its form. */
export function TextArea({ label, value, onInput, hint, rows }: TextAreaProps): VNode {
  return (
    <textarea
      aria-label={label}
      class={rows ? undefined : 'tall'}
      rows={rows}
      value={value}
      placeholder={hint}
      spellcheck={false}
      onInput={(event) => onInput(event.currentTarget.value)}
      onKeyDown={(event) => {
        if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) event.currentTarget.form?.requestSubmit();
      }}
    />
  );
}
