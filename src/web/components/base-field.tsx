import { useContext } from 'hono/jsx';
import type { Html } from '../render.ts';
import { FormContext } from './fields.tsx';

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
