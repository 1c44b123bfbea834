// What became of a form that was sent without the page's script. The whole page is then drawn again, to show it.
import { createContext, useContext } from 'hono/jsx';
import { type Html, render } from '../render.ts';

/** What a form's handler answers. */
export interface Outcome {
  redirect?: string;
  notice?: string;
  /** A next step, as a button. */
  offer?: { label: string; action: string; turnId?: number };
}

export interface Feedback extends Outcome {
  /** The path that the form posts to. Without one, the feedback is for the page as a whole. */
  action?: string;
  error?: string;
  values?: Record<string, string | undefined>;
}

const FeedbackContext = createContext<Feedback | undefined>(undefined);

export function withFeedback(feedback: Feedback | undefined, Page: () => Html): Html {
  return render(
    <FeedbackContext.Provider value={feedback}>
      <Page />
    </FeedbackContext.Provider>,
  );
}

export function useFeedback(): Feedback | undefined {
  return useContext(FeedbackContext);
}

/** Whether the feedback is for a form under this path. */
export function hasFeedbackUnder(path: string): boolean {
  return useFeedback()?.action?.startsWith(path) ?? false;
}

/** Whether rendered markup holds the form that the feedback is for. People's text cannot match, as it is escaped. */
export function showsFeedback(markup: Html): boolean {
  return useFeedback() !== undefined && String(markup).includes('<form data-answered');
}
