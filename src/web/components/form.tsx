import type { PropsWithChildren } from 'hono/jsx';
import type { Forms } from '../pages/forms.ts';
import type { Html } from '../render.ts';
import { FormContext } from './fields.tsx';
import { Fold } from './fold.tsx';

interface Target {
  forms: Forms;
  id: string;
  action: string;
}

interface FormProps extends Target {
  class?: string;
  files?: boolean;
  /**
   * How the page's script treats the form. `reset` empties it once it is accepted. `edit` sends only the changed
   * fields. `autosave` sends those without a press. `page` leaves the sending to the browser.
   */
  mode?: 'reset' | 'edit' | 'autosave' | 'page';
  /** What the status line says while there is no feedback. */
  status?: string;
}

export function Form(props: PropsWithChildren<FormProps>): Html {
  const { forms, id, action, class: className = 'stack', files, mode, status, children } = props;
  const { error, notice, offer, values } = forms.claim(action) ?? {};
  return (
    <form
      id={id}
      class={className}
      method="post"
      action={action}
      enctype={files ? 'multipart/form-data' : undefined}
      data-mode={mode}
    >
      <FormContext.Provider value={{ formId: id, typed: error ? values : undefined }}>{children}</FormContext.Provider>
      <p class={error ? 'status error' : 'status'} role="status">
        {error ?? notice ?? status}
      </p>
      {offer && (
        <button type="submit" class="offer" formaction={offer.action}>
          {offer.label}
        </button>
      )}
    </form>
  );
}

const BUTTON_CLASSES = { primary: '', quiet: 'quiet', danger: 'danger' };

interface ActionButtonProps extends Target {
  label: string;
  variant?: keyof typeof BUTTON_CLASSES;
}

/** A form that is only a button. */
export function ActionButton({ forms, id, action, label, variant = 'quiet' }: ActionButtonProps): Html {
  return (
    <Form forms={forms} id={id} action={action} class="lone">
      <button type="submit" id={`${id}-go`} class={BUTTON_CLASSES[variant]}>
        {label}
      </button>
    </Form>
  );
}

/** A button that asks first. Its children say what will happen. */
export function ConfirmButton({
  forms,
  id,
  action,
  label,
  children,
}: PropsWithChildren<Target & { label: string }>): Html {
  return (
    <Fold id={`${id}-fold`} summary={label} open={forms.concerns(action)}>
      <p>{children}</p>
      <ActionButton forms={forms} id={id} action={action} label={`Yes, ${label.toLowerCase()}`} variant="danger" />
    </Fold>
  );
}
