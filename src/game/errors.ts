export type Refusal = 'invalid' | 'forbidden' | 'not-joined' | 'missing' | 'conflict' | 'too-large' | 'unavailable';

/** Something a person can put right. The message is plain text for them to read: the cause, then the next step. */
export class UserError extends Error {
  constructor(
    message: string,
    readonly kind: Refusal = 'invalid',
  ) {
    super(message);
  }
}

export const APOLOGY = 'Sorry, something went wrong on our side. Try again; if it keeps happening, tell the host.';

/** For work whose failure needs no explaining, such as parsing text that may not be JSON. Undefined if it throws. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** For work that can fail only in ways that one sentence covers, such as reading a file that someone has named. */
export function orRefuse<T>(work: () => T, refusal: string): T {
  try {
    return work();
  } catch {
    throw new UserError(refusal);
  }
}
