/** What a form's handler answers. */
export interface Outcome {
  redirect?: string;
  notice?: string;
  /** A next step, as a button. */
  offer?: { label: string; action: string; turnId?: number };
}

/** A form's outcome or error, for a browser without the script, which gets the whole page again. */
export interface Feedback extends Outcome {
  action: string;
  error?: string;
  values: Record<string, string | undefined>;
}

/** Hands a page's feedback to the form that it is for, and remembers whether that form was on the page. */
export class Forms {
  #claimed = false;

  constructor(private readonly feedback?: Feedback) {}

  get hasFeedback(): boolean {
    return this.feedback !== undefined;
  }

  /** Whether the feedback is for a form under this path, whose fold must then be open. */
  concerns(action: string): boolean {
    return this.feedback?.action.startsWith(action) ?? false;
  }

  /** The feedback for the form that posts to `action`, if there is any. */
  claim(action: string): Feedback | undefined {
    if (this.feedback?.action !== action) return undefined;
    this.#claimed = true;
    return this.feedback;
  }

  /** Feedback for a form that is no longer on the page. Ask once every form has been rendered. */
  unclaimed(): Feedback | undefined {
    return this.#claimed ? undefined : this.feedback;
  }
}
