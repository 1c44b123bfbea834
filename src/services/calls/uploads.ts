import { setTimeout as sleep } from 'node:timers/promises';
import pRetry from 'p-retry';
import type { Upload } from '../../db/calls/uploads.ts';
import { followedTrace } from '../../game/prompt/prompt.ts';
import { splitModel } from '../../models/catalogue.ts';
import { isPassing, ModelFault } from '../../models/faults.ts';
import { FILE_LIFE_SECONDS, type FileStore, type ModelRequest } from '../../models/provider.ts';
import type { SharedPhoto } from '../../models/shared-photo.ts';
import type { Core } from '../core.ts';

/** Stands for the turn of a call or a photo that belongs to none. */
export const NO_TURN = 0;

/** A file that would expire within this time is uploaded anew, so that it outlasts the calls that refer to it. */
const MARGIN_MS = 10 * 60_000;
/**
 * How long photos go inside the calls after a store has refused one, or lost one; and after it could not be reached.
 */
const REFUSED_MS = 10 * 60_000;
const UNREACHED_MS = 20_000;
const DELETE_MS = 10_000;
const FAREWELL_MS = 1500;

/** Puts each photo in a provider's file store once, for all the calls that need it, and takes it out again. */
export class Uploads {
  readonly #sending = new Map<string, Promise<string | undefined>>();
  readonly #deleting = new Map<string, Promise<void>>();
  readonly #troubles = new Map<string, { problem: string; until: number }>();
  /**
   * The file stores that were used, by provider. A provider may stop offering its store, and what was put there must
   * still be deleted.
   */
  readonly #used = new Map<string, FileStore>();
  readonly #stopping = new AbortController();

  constructor(
    private readonly core: Core,
    /** Whether any of the game's calls are under way, and so may refer to its photos. */
    private readonly isAsking: (gameId: number) => boolean,
  ) {
    core.events.on('changed', (gameId) => this.sweep(gameId));
  }

  /** Why this model's photos are not going to its provider's store just now, if something went wrong. */
  trouble(model: string): string | undefined {
    const trouble = this.#troubles.get(splitModel(model).provider);
    return trouble && trouble.until > performance.now() ? trouble.problem : undefined;
  }

  #setTrouble(provider: string, problem: string, forMs: number): void {
    this.#troubles.set(provider, { problem, until: performance.now() + forMs });
  }

  /** The ids of those photos that are in the store, or could be put there. It never rejects. */
  async #idsFor(gameId: number, model: string, photos: SharedPhoto[]): Promise<Map<SharedPhoto, string>> {
    const { models, store } = this.core;
    const { provider } = splitModel(model);
    const files =
      models.options.uploadOnce && !models.lacks(model) && !this.trouble(model)
        ? models.fileStore(provider)
        : undefined;
    const ids = new Map<SharedPhoto, string>();
    if (!files) return ids;
    const kept = store.uploads
      .list(gameId)
      .filter(
        (row) => row.provider === provider && row.expiresAt > Date.now() + MARGIN_MS && !this.#deleting.has(row.fileId),
      );
    await Promise.all(
      photos.map(async (photo) => {
        const id =
          kept.find(({ turnId }) => turnId === photo.turnId)?.fileId ??
          (await this.#uploadOnce(gameId, provider, files, photo));
        if (id) ids.set(photo, id);
      }),
    );
    return ids;
  }

  /**
   * Holds a whole conversation with its photos referred to where they can be. A provider may refuse earlier messages
   * that have changed, so if the store has lost a photo, the conversation starts over with the photos in it.
   */
  async send<T>(
    gameId: number,
    model: string,
    request: ModelRequest,
    call: (request: ModelRequest) => Promise<T>,
  ): Promise<T> {
    // A page or a set-up photo belongs to no turn, and is shown in one conversation alone.
    const shared = request.photos.filter(({ turnId }) => turnId !== NO_TURN);
    const fileIds = await this.#idsFor(gameId, model, shared);
    try {
      return await call({ ...request, fileIds });
    } catch (error) {
      if (!(error instanceof ModelFault && error.kind === 'no-file') || fileIds.size === 0) throw error;
      this.#setTrouble(splitModel(model).provider, error.problem, REFUSED_MS);
      const lost = new Set(fileIds.values());
      for (const row of this.core.store.uploads.list(gameId)) if (lost.has(row.fileId)) this.#delete(row);
      return call(request);
    }
  }

  #uploadOnce(gameId: number, provider: string, files: FileStore, photo: SharedPhoto): Promise<string | undefined> {
    const key = `${provider} ${photo.turnId}`;
    const sending =
      this.#sending.get(key) ?? this.#upload(gameId, provider, files, photo).finally(() => this.#sending.delete(key));
    this.#sending.set(key, sending);
    return sending;
  }

  async #upload(gameId: number, provider: string, files: FileStore, photo: SharedPhoto): Promise<string | undefined> {
    const { store, models, log } = this.core;
    const expiresAt = Date.now() + FILE_LIFE_SECONDS * 1000;
    // All the tries together get a part of the time that a call has to begin in, since every piece waits for them.
    const signal = AbortSignal.any([
      this.#stopping.signal,
      AbortSignal.timeout(Math.ceil(models.options.firstByteMs / 3)),
    ]);
    try {
      const retrying = { retries: Math.min(2, models.options.retries), minTimeout: 250, signal };
      const fileId = await pRetry(() => files.upload(photo.load(), signal), {
        ...retrying,
        shouldRetry: ({ error }) => isPassing(error),
      });
      this.#used.set(provider, files);
      store.uploads.insert({ provider, fileId, gameId, turnId: photo.turnId, expiresAt }, 'REPLACE');
      // The turn may have been undone, or the game deleted, meanwhile.
      this.sweep(gameId);
      return fileId;
    } catch (err) {
      if (this.#stopping.signal.aborted) return undefined;
      const passing = isPassing(err) || signal.aborted;
      const isMissing = err instanceof ModelFault && err.kind === 'unknown-model';
      const problem = isMissing
        ? 'This server has no file store.'
        : err instanceof ModelFault
          ? err.problem
          : 'The upload did not finish.';
      this.#setTrouble(provider, problem, passing ? UNREACHED_MS : REFUSED_MS);
      if (!isMissing) log.warn({ provider }, `A photo could not be uploaded, so it goes with each call. ${problem}`);
      return undefined;
    }
  }

  /**
   * Deletes the game's files that are needed no more. The latest turn's photo is kept for rethinks and for the next
   * turn, and an earlier one while its pieces refer to it.
   */
  sweep(gameId: number): void {
    const { store } = this.core;
    if (this.#stopping.signal.aborted || this.isAsking(gameId)) return;
    const latest = store.games.get(gameId)?.ended === false ? store.turns.latest(gameId) : undefined;
    if (latest?.status === 'running') return;
    const others = store.uploads
      .list(gameId)
      .filter(({ turnId, expiresAt }) => turnId !== latest?.id || expiresAt < Date.now());
    if (others.length === 0) return;
    const traced = (latest ? store.moves.current(latest.id) : []).map(({ piece }) => followedTrace(piece)?.turnId);
    // A side that sat this turn out is followed from the photo of its own last turn.
    if (latest?.side)
      traced.push(...(store.roster.bystanders(latest.id) ?? []).map(({ whereabouts }) => whereabouts?.earlier?.turnId));
    for (const row of others) if (!traced.includes(row.turnId) || row.expiresAt < Date.now()) this.#delete(row);
  }

  /** A file that cannot be deleted keeps its row, and is tried again at the next sweep until it has expired. */
  #delete(row: Upload): void {
    if (this.#deleting.has(row.fileId)) return;
    const { store, models } = this.core;
    const files =
      row.expiresAt > Date.now() ? (this.#used.get(row.provider) ?? models.fileStore(row.provider)) : undefined;
    const deleting = Promise.resolve(files?.delete(row.fileId, AbortSignal.timeout(DELETE_MS)))
      .then(() => store.uploads.forget(row))
      .catch(() => {})
      .finally(() => this.#deleting.delete(row.fileId));
    this.#deleting.set(row.fileId, deleting);
  }

  /** Deals with what the last process left in the stores. */
  resume(): void {
    for (const gameId of new Set(this.core.store.uploads.list().map((row) => row.gameId))) this.sweep(gameId);
  }

  /** Leaves nothing in the stores, if they can be reached in time. The next start uploads what it needs. */
  async stop(): Promise<void> {
    if (!this.#stopping.signal.aborted) for (const row of this.core.store.uploads.list()) this.#delete(row);
    this.#stopping.abort();
    await Promise.race([Promise.all(this.#deleting.values()), sleep(FAREWELL_MS, undefined, { ref: false })]);
  }
}
