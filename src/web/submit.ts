// Every form works with or without the page's script: the same handler answers in JSON or with a page.

import { bodyLimit } from 'hono/body-limit';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { documentTooLarge } from '../documents/rulebook/rules-file.ts';
import { APOLOGY, type Refusal, UserError } from '../game/errors.ts';
import { LIMITS, megabytes } from '../game/limits.ts';
import { photoTooLarge } from '../photos/photo.ts';
import { type Feedback, type Outcome, withFeedback } from './components/feedback.tsx';
import { RateLimitedError } from './guards/rate-limiter.ts';
import type { CachedResponse } from './idempotency-cache.ts';
import type { Feed } from './live/live.ts';
import type { Html } from './render.ts';
import type { WebContext, WebTable } from './table.ts';
import { gameOf } from './visitor.ts';

export interface Submitted {
  values: Record<string, string | undefined>;
  /** The first file that was chosen under this name. */
  file(name: string): Promise<Buffer | undefined>;
  /** Every file that was chosen under this name, in order. Each is copied only when it is asked for. */
  files(name: string): (() => Promise<Buffer>)[];
}

export interface BodyLimit {
  maxBytes: number;
  tooLarge(): UserError;
}

/** Bytes allowed for a form's text: enough for the longest rules, percent-encoded. */
const TEXT_BYTES = 1_500_000;

const TEXT_ONLY: BodyLimit = {
  maxBytes: 0,
  tooLarge: () => new UserError('That is more text than a form can take. Shorten it and try again.', 'too-large'),
};

export const DOCUMENT_LIMIT: BodyLimit = { maxBytes: LIMITS.documentBytes, tooLarge: documentTooLarge };
export const RULEBOOK_LIMIT: BodyLimit = {
  maxBytes: LIMITS.photoBytes,
  tooLarge: () =>
    new UserError(
      `That is over the limit of ${megabytes(LIMITS.photoBytes)}. Send fewer or smaller files.`,
      'too-large',
    ),
};
export const PHOTO_LIMIT: BodyLimit = { maxBytes: LIMITS.photoBytes, tooLarge: photoTooLarge };

const STATUS: Record<Refusal, ContentfulStatusCode> = {
  invalid: 400,
  forbidden: 403,
  'not-joined': 403,
  missing: 404,
  conflict: 409,
  'too-large': 413,
  unavailable: 503,
};

/** The web's one error boundary. It logs the route's pattern, because the path may hold a manage token. */
export function describeError(
  { log }: WebTable,
  c: WebContext,
  error: unknown,
): { status: ContentfulStatusCode; message: string } {
  if (error instanceof UserError)
    return { status: error instanceof RateLimitedError ? 429 : STATUS[error.kind], message: error.message };
  log.error({ err: error, route: c.req.routePath }, 'A request failed');
  return { status: 500, message: APOLOGY };
}

/** Answers a page's request for its live updates. */
export function answerEvents(table: WebTable, c: WebContext, admit: Feed['admit']): Response {
  return table.live.answer(c, {
    game: () => gameOf(table, c),
    admit,
    onError: (error) => describeError(table, c, error),
  });
}

export function wantsJson(c: WebContext): boolean {
  return c.req.header('accept')?.includes('application/json') ?? false;
}

async function readBody(c: WebContext, { maxBytes, tooLarge }: BodyLimit): Promise<Submitted> {
  let entries: [string, string | File][];
  try {
    const onError = (): never => {
      throw tooLarge();
    };
    await bodyLimit({ maxSize: maxBytes + TEXT_BYTES, onError })(c, async () => {});
    entries = c.req.header('content-type') ? [...(await c.req.raw.formData())] : [];
  } catch (error) {
    throw error instanceof UserError ? error : new UserError('That did not arrive whole. Send it again.');
  }
  const files: Submitted['files'] = (wanted) =>
    entries.flatMap(([name, value]) =>
      name === wanted && typeof value !== 'string' && (value.size || value.name)
        ? async () => Buffer.from(await value.arrayBuffer())
        : [],
    );
  return {
    values: Object.fromEntries(entries.flatMap(([name, value]) => (typeof value === 'string' ? [[name, value]] : []))),
    file: async (wanted) => files(wanted)[0]?.(),
    files,
  };
}

/** What a form does, for the person who sent it and the id in its address. */
export type FormHandler<Who> = (
  actor: Who,
  submitted: Submitted,
  id: number,
  c: WebContext,
) => ReturnType<Submission['work']>;

export interface Submission {
  /** Draws the page that the form is on. */
  page(feedback: Feedback): Html;
  /** Where to redirect when the form succeeds with no notice. */
  back: string;
  limit?: BodyLimit;
  /** An alternative to offer when what was typed is refused, such as a free name in place of a taken one. */
  instead?(values: Submitted['values']): Outcome['offer'];
  work(submitted: Submitted): Promise<Outcome | undefined> | Outcome | undefined;
}

export async function answerSubmission(
  table: WebTable,
  c: WebContext,
  { page, back, limit = TEXT_ONLY, instead, work }: Submission,
): Promise<Response> {
  const action = new URL(c.req.url).pathname;
  const draw = (feedback: Feedback): Html => withFeedback({ ...feedback, action }, () => page({ ...feedback, action }));
  let values: Submitted['values'] = {};
  try {
    const submitted = await readBody(c, limit);
    values = submitted.values;
    const key = c.req.header('idempotency-key')?.slice(0, 64);
    const run = async (): Promise<CachedResponse> => ({
      outcome: (await work(submitted)) ?? {},
      cookies: c.res.headers.getSetCookie(),
    });
    const { outcome, cookies } = await (key ? table.idempotency.once(`${key} ${action}`, run) : run());
    if (c.res.headers.getSetCookie().length === 0)
      for (const cookie of cookies) c.header('set-cookie', cookie, { append: true });
    if (wantsJson(c)) return c.json(outcome);
    if (outcome.redirect || !outcome.notice) return c.redirect(outcome.redirect ?? back, 303);
    return c.html(draw(outcome));
  } catch (error) {
    const { status, message } = describeError(table, c, error);
    const refusal = { error: message, offer: status === 400 ? instead?.(values) : undefined };
    return wantsJson(c) ? c.json(refusal, status) : c.html(draw({ ...refusal, values }), status);
  }
}
