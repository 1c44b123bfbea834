import { html } from 'hono/html';
import type { Html } from '../live/regions.ts';

/** What a form's handler answers. */
export interface Outcome {
  redirect?: string;
  notice?: string;
  /** A next step, as a button. */
  offer?: { label: string; action: string; turnId?: number };
}

/** For a page that is drawn in answer to one of its forms, where there is no script to show that in place. */
export interface Feedback extends Outcome {
  action: string;
  error?: string;
  values: Record<string, string | undefined>;
}

interface Field {
  name: string;
  label: string;
  value?: string;
  hint?: string;
  placeholder?: string;
  required?: boolean;
}

/** Draws fields. None has a `maxlength`, which would cut pasted text in silence; the server refuses it instead. */
export class Fields {
  constructor(
    private readonly formId: string,
    /** What was typed into this form, if it has just been refused. */
    private readonly typed: Feedback['values'] | undefined,
  ) {}

  #labelled(field: Field, control: (attributes: Html, value: string) => Html): Html {
    const id = `${this.formId}-${field.name}`;
    const attributes = html`id="${id}" name="${field.name}"${field.required && html` required`}${field.placeholder && html` placeholder="${field.placeholder}"`}${field.hint && html` aria-describedby="${id}-hint"`}`;
    return html`<div class="field"><label for="${id}">${field.label}</label>
      ${control(attributes, this.typed?.[field.name] ?? field.value ?? '')}
      ${field.hint && html`<p class="hint" id="${id}-hint">${field.hint}</p>`}</div>`;
  }

  line(field: Field, extra: Html = html`type="text" autocomplete="off"`): Html {
    return this.#labelled(field, (attributes, value) => html`<input ${attributes} ${extra} value="${value}">`);
  }

  password(): Html {
    const field = { name: 'password', label: 'Host password', required: true };
    return this.#labelled(
      field,
      (attributes) => html`<input ${attributes} type="password" autocomplete="current-password">`,
    );
  }

  text(field: Field, rows = 3): Html {
    return this.#labelled(
      field,
      (attributes, value) => html`<textarea ${attributes} rows="${rows}">\n${value}</textarea>`,
    );
  }

  select(field: Field, options: [value: string | number, label: string, hint?: string][]): Html {
    return this.#labelled(field, (attributes, chosen) => {
      const items = options.map(
        ([value, label, hint]) =>
          html`<option value="${value}"${String(value) === chosen && html` selected`}${hint && html` data-hint="${hint}"`}>${label}</option>`,
      );
      return html`<select ${attributes}>${items}</select>`;
    });
  }

  file(field: Field, accept: string): Html {
    return this.#labelled(field, (attributes) => html`<input ${attributes} type="file" accept="${accept}">`);
  }

  /** With a `value` it is one of a group of radio buttons, and without one a checkbox. */
  tick({ name, label, hint, value }: Field, on: boolean): Html {
    const checked = this.typed ? this.typed[name] === (value ?? 'on') : on;
    return html`<label class="tick"><input id="${this.formId}-${name}-${value ?? 'on'}" type="${value ? 'radio' : 'checkbox'}" name="${name}" value="${value ?? 'on'}"${checked && html` checked`}>
      <span><b>${label}</b>${hint && html` <span class="hint">${hint}</span>`}</span></label>`;
  }
}

interface FormSpec {
  id: string;
  action: string;
  className?: string;
  files?: boolean;
  /** For the script: `reset` empties it once accepted, `edit` sends only changes, `autosave` does so unasked, `page` leaves it alone. */
  mode?: 'reset' | 'edit' | 'autosave' | 'page';
  /** What its status line says at rest. */
  status?: string;
}

/** Draws a page's forms. */
export class Forms {
  #used = false;

  constructor(private readonly feedback?: Feedback) {}

  /** Whether the feedback is for a form under this path, whose fold must then be open. */
  concerns(action: string): boolean {
    return this.feedback?.action.startsWith(action) ?? false;
  }

  /** Feedback for a form that is no longer on the page. Ask for it last. */
  leftOver(): Html | undefined {
    const { error, notice, values = {} } = this.feedback ?? {};
    if (this.#used || !(error ?? notice)) return undefined;
    const typed = Object.entries(values).flatMap(([name, value]) => (name === 'password' || !value ? [] : value));
    return html`<div class="banner" role="alert"><p>${error ?? notice}</p>${typed.length > 0 && html`<p class="prose">You typed: ${typed.join('\n')}</p>`}</div>`;
  }

  form(spec: FormSpec, body: (fields: Fields) => Html): Html {
    const own = this.feedback?.action === spec.action ? this.feedback : undefined;
    this.#used ||= own !== undefined;
    return html`<form id="${spec.id}" class="${spec.className ?? 'stack'}" method="post" action="${spec.action}"${spec.files && html` enctype="multipart/form-data"`}${spec.mode && html` data-mode="${spec.mode}"`}>
      ${body(new Fields(spec.id, own?.error ? own.values : undefined))}
      <p class="status${own?.error && ' error'}" role="status">${own?.error ?? own?.notice ?? spec.status}</p>
      ${own?.offer && html`<button class="offer" formaction="${own.offer.action}">${own.offer.label}</button>`}
    </form>`;
  }

  /** A form that is only a button. */
  button(id: string, action: string, label: string, className = 'quiet'): Html {
    return this.form(
      { id, action, className: 'lone' },
      () => html`<button id="${id}-go" class="${className}">${label}</button>`,
    );
  }

  /** A button that asks first. */
  confirm(id: string, action: string, label: string, question: string): Html {
    return fold(
      `${id}-fold`,
      label,
      this.concerns(action),
      html`<p>${question}</p>${this.button(id, action, `Yes, ${label.toLowerCase()}`, 'danger')}`,
    );
  }
}

export function fold(id: string, summary: string | Html, open: boolean, content: Html, className = 'fold'): Html {
  return html`<details id="${id}" class="${className}"${open && html` open`}><summary id="${id}-summary">${summary}</summary><div class="stack">${content}</div></details>`;
}
