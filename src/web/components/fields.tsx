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

type InputAttributes = JSX.IntrinsicElements['input'];

function useFieldId(name: string): string {
  return `${useContext(FormContext).formId}-${name}`;
}

/** A refused form shows what was typed, in place of what is stored. */
function useValue({ name, value }: FieldProps): string {
  return useContext(FormContext).typed?.[name] ?? value ?? '';
}

function useControlAttributes({
  name,
  required,
  placeholder,
  hint,
}: FieldProps): Record<string, string | boolean | undefined> {
  const id = useFieldId(name);
  return { id, name, required, placeholder, 'aria-describedby': hint ? `${id}-hint` : undefined };
}

function Labelled({ field: { name, label, hint }, children }: PropsWithChildren<{ field: FieldProps }>): Html {
  const id = useFieldId(name);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children}
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}

const PLAIN_TEXT: InputAttributes = { type: 'text', autocomplete: 'off' };

export function InputField({ attributes = PLAIN_TEXT, ...field }: FieldProps & { attributes?: InputAttributes }): Html {
  const value = useValue(field);
  return (
    <Labelled field={field}>
      <input {...useControlAttributes(field)} {...attributes} dir={directionOf(value)} value={value} />
    </Labelled>
  );
}

export function CountField(field: FieldProps): Html {
  return <InputField {...field} attributes={{ ...PLAIN_TEXT, inputmode: 'numeric' }} />;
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
        {...useControlAttributes(field)}
        {...PLAIN_TEXT}
        inputmode="numeric"
        placeholder="?"
        aria-label={what}
        value={useValue(field)}
      />
      <button type="button" id={`${id}-more`} class="quiet" data-step="1" aria-label={`One ${what} more`}>
        +
      </button>
    </div>
  );
}

export function PasswordField(): Html {
  const field = { name: 'password', label: 'Host password', required: true };
  return (
    <Labelled field={field}>
      <input {...useControlAttributes(field)} type="password" autocomplete="current-password" />
    </Labelled>
  );
}

export function TextAreaField({ rows = 3, ...field }: FieldProps & { rows?: number }): Html {
  const value = useValue(field);
  // A browser drops the first line break in a textarea, so one is added to protect the value's own.
  return (
    <Labelled field={field}>
      <textarea {...useControlAttributes(field)} dir={directionOf(value)} rows={rows}>{`\n${value}`}</textarea>
    </Labelled>
  );
}

export interface Option {
  value: string | number;
  label: string;
  /** The page's script shows it under the list while this option is chosen. */
  hint?: string;
}

export function SelectField({ options, ...field }: FieldProps & { options: Option[] }): Html {
  const chosen = useValue(field);
  return (
    <Labelled field={field}>
      <select {...useControlAttributes(field)}>
        {options.map(({ value, label, hint }) => (
          <option value={value} selected={String(value) === chosen} data-hint={hint || undefined}>
            {label}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

interface FileProps extends FieldProps {
  accept: string;
  multiple?: boolean;
  /** The page's script brings photos down to this long edge before it sends them. */
  edge?: number;
}

export function FileField({ accept, multiple, edge, ...field }: FileProps): Html {
  return (
    <Labelled field={field}>
      <input {...useControlAttributes(field)} type="file" accept={accept} multiple={multiple} data-shrink-to={edge} />
    </Labelled>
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
        <b>{label}</b>
        {hint && (
          <>
            {' '}
            <span class="hint">{hint}</span>
          </>
        )}
      </span>
    </label>
  );
}
