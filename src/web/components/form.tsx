import { type JSX, type PropsWithChildren, useContext } from 'hono/jsx';
import type { Html } from '../render.ts';
import { useFeedback } from './feedback.tsx';
import { FormContext } from './fields.tsx';
import { Fold } from './fold.tsx';

interface Target {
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
  const { id, action, class: className = 'stack', files, mode, status, children } = props;
  const feedback = useFeedback();
  const isAnswered = feedback?.action === action;
  const { error, notice, offer, values } = isAnswered ? feedback : {};
  return (
    <form
      data-answered={isAnswered || undefined}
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
      {offer && <Submit label={offer.label} class="offer" formaction={offer.action} id={`${id}-offer`} />}
    </form>
  );
}

interface ButtonProps {
  label: string;
  variant?: 'primary' | 'quiet' | 'danger';
}

type SubmitProps = ButtonProps & JSX.IntrinsicElements['button'];
type LinkProps = ButtonProps & JSX.IntrinsicElements['a'];

/** By its id, the page's script keeps it focused through a live update. */
export function Submit({ label, variant, ...attributes }: SubmitProps): Html {
  return (
    <button
      type="submit"
      id={`${useContext(FormContext).formId}-${attributes.value ?? 'go'}`}
      class={variant}
      {...attributes}
    >
      {label}
    </button>
  );
}

/** A link that looks like a button. */
export function LinkButton({ label, variant = 'quiet', ...attributes }: LinkProps): Html {
  return (
    <a class={`button ${variant}`} {...attributes}>
      {label}
    </a>
  );
}

/** A form that is only a button. */
export function ActionButton({ id, action, ...button }: Target & SubmitProps): Html {
  return (
    <Form id={id} action={action} class="lone">
      <Submit variant="quiet" {...button} />
    </Form>
  );
}

/** A button that asks first. Its children say what will happen. */
export function ConfirmButton({ id, action, label, children }: PropsWithChildren<Target & ButtonProps>): Html {
  return (
    <Fold id={`${id}-fold`} summary={label}>
      <p>{children}</p>
      <ActionButton id={id} action={action} label={`Yes, ${label.toLowerCase()}`} variant="danger" />
    </Fold>
  );
}
