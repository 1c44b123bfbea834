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
export interface JsonShape {
  name: string;
  schema: ToolSpec['schema'];
}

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
  /** For the host, if the provider has said that the model is ending. Some say so only to `check`. */
  warning?: string;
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
  traits(model: string): Promise<Traits>;
  stream(model: string, request: ModelRequest, connection: Connection): Promise<Reply>;
  /** Writes the shared prefix to the cache, and buys no output. */
  warm?(model: string, request: ModelRequest, connection: Connection): Promise<void>;
  /** Proves the key and the model's name, at no cost. False if the server has no list of models to go by. */
  check(model: string): Promise<boolean>;
  /** For the host: what an agent's card says, and what in it may spoil a game. */
  describe?(): Promise<{ summary: string; warnings: string[] }>;
}

export interface CaptionedPhoto {
  photo: SharedPhoto;
  fileId: string | undefined;
  text: string;
  isLast: boolean;
}

/** Each photo with the text that follows it. This is the end of the prefix that a turn's pieces share. */
export function captionedPhotos({ photos, fileIds, prompt }: ModelRequest): CaptionedPhoto[] {
  return photos.map((photo, index) => {
    const isLast = index === photos.length - 1;
    return { photo, fileId: fileIds?.get(photo), text: isLast ? prompt.shared : (prompt.earlier ?? ''), isLast };
  });
}

/** The text after the photos and their captions. With no photo for it to follow, the shared text comes here. */
export function closingText({ photos, prompt }: ModelRequest): string {
  return photos.length > 0 ? prompt.own : [prompt.shared, prompt.own].filter(Boolean).join('\n\n');
}

export function parseToolInput(json: string): unknown {
  try {
    return JSON.parse(json || '{}');
  } catch {
    // Given empty input, the tool tells the model which arguments are missing.
    return {};
  }
}
