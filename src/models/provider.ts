import type { Prompt } from '../game/prompt/prompt.ts';
import type { Usage } from '../game/types.ts';
import type { SharedPhoto } from './shared-photo.ts';

export const EFFORTS = ['low', 'medium', 'high', 'xhigh', 'max'] as const;
export type Effort = (typeof EFFORTS)[number];

/** Thinking counts against this cap, so a small one would cut off the MOVE line. */
export const MAX_OUTPUT_TOKENS = 16_000;

/** How long to wait for facts about a model: in play, and when the host checks the setup. */
export const LOOKUP_MS = 1500;
export const CHECK_MS = 10_000;

export const NO_USAGE: Usage = { input: 0, cacheRead: 0, cacheWrite: 0, output: 0 };

export interface ToolSpec {
  name: string;
  description: string;
  schema: { type: 'object'; [keyword: string]: unknown };
}

/** Every provider takes a schema whose objects require all their fields and allow no others, and that sets no bounds. */
type JsonShape = Omit<ToolSpec, 'description'>;

export interface ToolCall {
  id: string;
  name: string;
  input: unknown;
}

export interface ToolResult {
  callId: string;
  text: string;
  /** A JPEG in base64. */
  image?: string;
  isError?: boolean;
}

/** A reply that ended normally. */
export interface Reply {
  thinking: string;
  text: string;
  toolCalls: ToolCall[];
  /** The provider's own form of the reply, which it needs back unchanged in the next round. */
  native: unknown;
}

export interface ModelRequest {
  prompt: Prompt;
  /** The earlier photo if there is one, and then the board now. Send their placeholders; `fetch` puts the photos in. */
  photos: SharedPhoto[];
  /** Ids in the provider's file store. A photo that has one is referred to by it, and not sent. */
  fileIds?: ReadonlyMap<SharedPhoto, string>;
  tools: ToolSpec[];
  /** The tools stay listed, because earlier rounds refer to them, but may not be called. */
  toolsClosed: boolean;
  /** Earlier replies in this conversation, each with what was said back. */
  rounds: { reply: Reply; response: string | ToolResult[] }[];
  /** Whether to mark the shared prefix for the cache. */
  cache: boolean;
  /** In place of the host's setting, for work that needs little thought. */
  effort?: Effort;
  /** The reply is to be JSON of this shape. A server that cannot enforce it is asked all the same, so check the reply. */
  json?: JsonShape;
}

/** A request as an adapter gets it. The pool has put in the host's effort, unless the request named its own. */
export type SentRequest = ModelRequest & { effort: Effort };

/** A first request, with no tools and with nothing marked for the cache. */
export function plainRequest(prompt: Prompt, photos: SharedPhoto[]): ModelRequest {
  return { prompt, photos, tools: [], toolsClosed: false, rounds: [], cache: false };
}

export interface Connection {
  /** Use this for the request: it applies the call's time-outs, and puts the photos in place of their placeholders. */
  fetch: typeof fetch;
  signal: AbortSignal;
  onText(delta: string): void;
  /** The running total, so that a call that breaks is still counted. `usd` is the cost, if the server names it. */
  onUsage(usage: Usage, usd?: number): void;
}

export interface Traits {
  /** The model has no thinking channel, and may be asked to think in its reply. */
  thinksAloud: boolean;
  /** The shortest prefix that is worth a warm-up, or null where there is nothing to warm. */
  minCachedTokens: number | null;
  /** For the host, if the provider has said that the model is ending. */
  warning?: string;
}

/** What a check has found out, for the host. */
export interface Checked {
  /** False if the server has no list of models to go by. */
  isListed: boolean;
  /** What an agent's card says. */
  summary?: string;
  warnings?: string[];
}

/** The shortest time for which either provider will keep a file. */
export const FILE_LIFE_SECONDS = 3600;

/** A call that refers to a file that is no longer there fails with a fault of the kind `no-file`. */
export interface FileStore {
  /** Resolves with the file's id. It expires after `FILE_LIFE_SECONDS`. */
  upload(jpeg: Buffer, signal: AbortSignal): Promise<string>;
  /** A file that is gone already is no fault. */
  delete(id: string, signal: AbortSignal): Promise<void>;
}

/** Every method rejects with a ModelFault, and none retries. */
export interface Provider {
  /** Absent if the server has no file store, or none that its calls can refer to. */
  readonly files?: FileStore;
  /** Absent if the model is unknown, as an agent's is. Such a model may be one that refuses to think aloud. */
  traits?(model: string): Promise<Traits>;
  stream(model: string, request: SentRequest, connection: Connection): Promise<Reply>;
  /** Writes the shared prefix to the cache, and buys no output. */
  warm?(model: string, request: SentRequest, connection: Connection): Promise<void>;
  /** Proves the key and the model's name, at no cost. */
  check(model: string): Promise<Checked>;
}

/**
 * The first message, in an API's own parts: each photo with its caption, and then the piece's own text. The last
 * caption ends the prefix that a turn's pieces share. With no photo for it to follow, it goes with the piece's text.
 */
export function openingParts<Part>(
  { photos, fileIds, prompt }: ModelRequest,
  image: (placeholder: string, fileId: string | undefined, isLast: boolean) => Part,
  text: (words: string, endsPrefix: boolean) => Part,
): Part[] {
  if (photos.length === 0) return [text([prompt.shared, prompt.own].filter(Boolean).join('\n\n'), false)];
  const captioned = photos.flatMap((photo, index) => {
    const isLast = index === photos.length - 1;
    const caption = isLast ? prompt.shared : (prompt.earlier ?? '');
    return [image(photo.placeholder, fileIds?.get(photo), isLast), text(caption, isLast)];
  });
  return [...captioned, text(prompt.own, false)];
}
