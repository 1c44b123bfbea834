// Labelled form controls. None has a `maxlength`, which would silently cut pasted text: the server refuses it instead.

import { createContext, type JSX, type PropsWithChildren, useContext } from 'hono/jsx';
import { directionOf } from '../../game/direction.ts';
import type { Html } from '../render.ts';
import type { Feedback } from './feedback.tsx';

/** What a field needs from the form around it. `typed` is what was sent, if the form has just been refused. */
export const FormContext = createContext<{ formId: string; typed?: Feedback['values'] }>({ formId: '' });

interface FieldProps {
  name: string;
  label: string;
  value?: string;
  hint?: string;
  placeholder?: string;
  required?: boolean;
}

type Attributes = JSX.IntrinsicElements['input'];
type InputProps = FieldProps & { attributes?: Attributes };

function useFieldId(name: string): string {
  return `${useContext(FormContext).formId}-${name}`;
}

/** A refused form shows what was typed, in place of what is stored. */
function useValue(name: string, stored = ''): string {
  return useContext(FormContext).typed?.[name] ?? stored;
}

type ControlProps = Omit<FieldProps, 'value'> & { tag: 'input' | 'textarea' | 'select'; [attribute: string]: unknown };

/** A control between its label and its hint. */
function Control({ tag: Tag, label, hint, ...attributes }: PropsWithChildren<ControlProps>): Html {
  const id = useFieldId(attributes.name);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <Tag id={id} aria-describedby={hint ? `${id}-hint` : undefined} {...attributes} />
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

const PLAIN_TEXT = { type: 'text', autocomplete: 'off' } as const;
const COUNT = { ...PLAIN_TEXT, inputmode: 'numeric' } as const;

export function InputField({ value, attributes = PLAIN_TEXT, ...field }: InputProps): Html {
  const text = useValue(field.name, value);
  return <Control tag="input" {...field} {...attributes} dir={directionOf(text)} value={text} />;
}

export function CountField(field: FieldProps): Html {
  return <InputField {...field} attributes={COUNT} />;
}

/** A count between buttons that change it by one. `what` names the thing counted, for screen readers. */
export function StepperField({ what, ...field }: FieldProps & { what: string }): Html {
  const id = useFieldId(field.name);
  return (
    <div class="field stepper">
      <label for={id}>{field.label}</label>
      <button type="button" id={`${id}-fewer`} class="quiet" data-step="-1" aria-label={`One ${what} fewer`}>
        −
      </button>
      <input
        id={id}
        name={field.name}
        {...COUNT}
        placeholder="?"
        aria-label={what}
        value={useValue(field.name, field.value)}
      />
      <button type="button" id={`${id}-more`} class="quiet" data-step="1" aria-label={`One ${what} more`}>
        +
      </button>
    </div>
  );
}

export function PasswordField(): Html {
  const field = { name: 'password', label: 'Host password', required: true };
  return <Control tag="input" {...field} type="password" autocomplete="current-password" />;
}

export function TextAreaField({ value, rows = 3, ...field }: FieldProps & { rows?: number }): Html {
  const text = useValue(field.name, value);
  // A browser drops the first line break in a textarea, so one is added to protect the value's own.
  return <Control tag="textarea" {...field} dir={directionOf(text)} rows={rows}>{`\n${text}`}</Control>;
}

export interface Option {
  value: string | number;
  label: string;
  /** The page's script shows it under the list while this option is chosen. */
  hint?: string;
}

export function SelectField({ value: stored, options, ...field }: FieldProps & { options: Option[] }): Html {
  const chosen = useValue(field.name, stored);
  return (
    <Control tag="select" {...field}>
      {options.map(({ value, label, hint }) => (
        <option value={value} selected={String(value) === chosen} data-hint={hint || undefined}>
          {label}
        </option>
      ))}
    </Control>
  );
}

export const PHOTOS = 'image/*,.heic,.heif';
export const DOCUMENTS = '.txt,.md,.markdown,.pdf,.docx,.odt,.fodt,.html,.htm,text/*';
export const CAMERA = { accept: 'image/*', capture: 'environment' } as const;

interface FileProps extends FieldProps {
  accept: string;
  multiple?: boolean;
  /** The page's script brings photos down to this long edge before it sends them. */
  edge?: number;
}

export function FileField({ edge, ...field }: FileProps): Html {
  return <Control tag="input" {...field} type="file" data-shrink-to={edge} />;
}

/** A button that chooses files. The page's script sends the form once they are chosen. */
export function FileButton({ label, class: className = 'quiet', ...input }: { label: string } & Attributes): Html {
  return (
    <label class={`button ${className}`}>
      {label}
      <input class="unseen" type="file" {...input} />
    </label>
  );
}

/** With a `value` it is one of a group of radio buttons, and without one a checkbox. */
export function CheckField({ name, label, hint, value, checked }: FieldProps & { checked?: boolean }): Html {
  const { formId, typed } = useContext(FormContext);
  const sentAs = value ?? 'on';
  return (
    <label class="tick">
      <input
        id={`${formId}-${name}-${sentAs}`}
        type={value ? 'radio' : 'checkbox'}
        name={name}
        value={sentAs}
        checked={typed ? typed[name] === sentAs : checked}
      />
      <span>
        <b>{label}</b> {hint && <span class="hint">{hint}</span>}
      </span>
    </label>
  );
}

/**
 * Tells the server which text the form's text area began from, so that it can stop a save over a newer one. The page's
 * script fills the field in once there is typing, and it is then kept like any typed text, through updates and reloads.
 */
export function BaseField({ base }: { base: number }): Html {
  const { formId, typed } = useContext(FormContext);
  return (
    <>
      <input type="text" hidden id={`${formId}-base`} name="base" data-base={base} autocomplete="off" />
      <noscript>
        <input type="hidden" name="base" value={typed?.base || base} />
      </noscript>
    </>
  );
}
