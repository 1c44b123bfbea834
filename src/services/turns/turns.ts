import { UserError } from '../../game/errors.ts';
import { jpegSize } from '../../game/jpeg.ts';
import { mapOf } from '../../game/map/geometry.ts';
import { findByName, optionalText } from '../../game/text.ts';
import type { Game, Photo, Turn } from '../../game/types.ts';
import { PLAY_MOVED_ON } from '../../game/view/actions.ts';
import { prepareAligner } from '../../photos/align/aligner.ts';
import { drawMapPicture, type MapFormat } from '../../photos/map-picture.ts';
import { change } from '../core.ts';
import { type TurnView, viewTurn } from '../moves/views.ts';
import { type Actor, requireAtTable, requireNotEnded, requirePlayer } from '../people/actor.ts';
import { benchMovers } from '../pieces/bench.ts';
import { Service } from '../service.ts';
import { loadPhoto } from './photo-intake.ts';
import { type Snapshot, takeSnapshot } from './snapshot.ts';
import { isActedOn, restoreTurn } from './undo.ts';

export interface PhotoOffer {
  /** Called only after the snapshot has been taken. */
  load(): Promise<Buffer>;
  note: string;
  /** The name of the side that is to play it, in place of the one whose turn it is. */
  side?: string;
  source: string | null;
  /** A word to the table about the photo. It is read after `load`, which may set it. */
  remark?: string;
}

/** Returns a promise if the game's snapshot should wait for something, and otherwise nothing. */
export type SnapshotHook = (gameId: number) => Promise<unknown> | undefined;

export interface Held {
  outcome: 'held';
  heldId: number;
  /** Once a later turn than this one begins, the held photo can no longer be played. */
  afterTurnId: number;
  /** The turn that was in the photo's way, and that playing the photo would discard. */
  replaces: Turn | undefined;
}

export type PlayResult = { outcome: 'started'; turn: Turn } | { outcome: 'repeat' } | Held;

function noTurnYet(): UserError {
  return new UserError('No turn has been played yet. Send a photo of the board to play one.', 'missing');
}

/** Starts, stops and shows turns. A game runs one at a time. */
export class Turns extends Service<'access' | 'runner' | 'sides'> {
  /** Games whose photo is still being fetched and prepared. */
  readonly #starting = new Map<number, Promise<unknown>>();
  readonly #hooks = new Set<SnapshotHook>();

  /** The long edge that photos are brought down to. */
  get photoEdge(): number {
    return this.core.photoEdge;
  }

  /**
   * Lets a table delay snapshots. Discord does so after a login, while it reads the instructions that were written in
   * threads when the bot was off. Returns a function that takes the hook away.
   */
  beforeSnapshot(hook: SnapshotHook): () => void {
    this.#hooks.add(hook);
    return () => void this.#hooks.delete(hook);
  }

  async play(actor: Actor, offer: PhotoOffer): Promise<PlayResult> {
    requirePlayer(actor);
    const waits = [...this.#hooks].flatMap((hook) => hook(actor.game.id) ?? []);
    if (waits.length > 0) await Promise.all(waits);
    return this.#play(this.services.access.refresh(actor), offer);
  }

  async #play(actor: Actor, offer: PhotoOffer): Promise<PlayResult> {
    requirePlayer(actor);
    const { game } = actor;
    const { turns } = this.store;
    const note = optionalText('note', offer.note);
    const ahead = this.#starting.get(game.id);
    if (ahead) {
      // An earlier photo is still being read. Whether it becomes a turn decides what happens to this one.
      await ahead;
      return this.#play(this.services.access.refresh(actor), offer);
    }
    if (offer.source && turns.bySource(game.id, offer.source)) return { outcome: 'repeat' };
    if (turns.latest(game.id)?.status === 'running') return this.hold(actor, offer, true);

    const snapshot = takeSnapshot(this.services, game, { note, sideId: this.#namedSideId(game, offer) });
    if (snapshot.moves.some(({ piece: { whereabouts } }) => whereabouts?.by === 'roll-call' && whereabouts.earlier))
      prepareAligner();
    const starting = this.#prepare(game, offer).then((photo) => this.#begin(actor, snapshot, photo, offer));
    const free = (): boolean => this.#starting.delete(game.id);
    this.#starting.set(game.id, starting.then(free, free));
    return { outcome: 'started', turn: await starting };
  }

  /** Keeps a photo, unplayed, for a button to play. It is fetched now because its address will expire. */
  async hold(actor: Actor, offer: PhotoOffer, mayReplace: boolean): Promise<Held> {
    requirePlayer(actor);
    const { game } = actor;
    const { turns, photos } = this.store;
    const note = optionalText('note', offer.note);
    const latest = turns.latest(game.id);
    // Only a turn on its first run may be replaced. One that runs again, for a rethink, had a good photo.
    const replaces = mayReplace && latest?.status === 'running' && latest.finishedAt === null ? latest : undefined;
    const sideId = this.#namedSideId(game, offer) ?? replaces?.sideId ?? null;
    const photo = await this.#prepare(game, offer);
    requireNotEnded(this.services.access.refresh(actor));
    const heldId = photos.hold({
      ...photo,
      gameId: game.id,
      source: offer.source,
      note,
      sideId,
      remark: offer.remark ?? '',
      afterTurnId: latest?.id ?? null,
      replaces: replaces !== undefined,
    });
    return { outcome: 'held', heldId, afterTurnId: latest?.id ?? 0, replaces };
  }

  playHeld(actor: Actor, heldId: number): Turn {
    requirePlayer(actor);
    const { game } = actor;
    const { turns, photos } = this.store;
    const held = photos.held(game.id, heldId);
    const latest = turns.latest(game.id);
    if (!held || this.#starting.has(game.id) || (latest?.id ?? 0) > (held.afterTurnId ?? 0)) {
      throw new UserError('That photo has been played, or a newer one has. Take a new photo to play on.', 'conflict');
    }
    const replaced = held.replaces && latest?.id === held.afterTurnId ? latest : undefined;
    if (replaced && isActedOn(replaced, this.store.moves.current(replaced.id))) {
      throw new UserError(
        `The table has played on from turn ${replaced.number}. To discard it all the same, undo it first.`,
        'conflict',
      );
    }
    // A trial snapshot throws if the photo cannot be played, before any turn has been discarded for it.
    takeSnapshot(this.services, game, held);
    if (replaced) this.services.runner.halt(replaced, 'undone', actor.name);
    else if (latest?.status === 'running') this.services.runner.halt(latest, 'cancelled', actor.name);
    return this.#begin(actor, takeSnapshot(this.services, game, held), held, held);
  }

  /** Where sides take turns, a note that is only a side's name, or that begins as in "Orange: …", names that side. */
  #namedSideId(game: Game, { side, note }: PhotoOffer): number | null {
    if (side?.trim()) return this.services.sides.find(game, side).id;
    if (!game.settings.takeTurns) return null;
    return findByName(this.store.sides.list(game.id), note.replace(/[:\n].*/s, ''))?.id ?? null;
  }

  #prepare(game: Game, offer: PhotoOffer): Promise<Photo> {
    return loadPhoto(offer.load, this.core.photoEdge, game.settings.zoom);
  }

  #begin(actor: Actor, snapshot: Snapshot, photo: Photo, from: Pick<PhotoOffer, 'source' | 'remark'>): Turn {
    requireNotEnded(this.services.access.refresh(actor));
    // Other games may have begun turns while this photo was read.
    this.services.runner.requireReady(actor.game, snapshot.moves);
    const gameId = actor.game.id;
    const { moves, bystanders, habits, toBench, ...shared } = snapshot;
    const turn = change(this.core, gameId, 'turn', () => {
      const number = (this.store.turns.latest(gameId)?.number ?? 0) + 1;
      const origin = { playedBy: actor.name, remark: from.remark ?? '', source: from.source };
      const photoSize = jpegSize(photo.jpeg);
      const turn = this.store.turns.add({ ...shared, ...origin, gameId, number, photoSize, startedAt: Date.now() });
      this.store.photos.add(gameId, turn.id, photo);
      this.store.photos.dropHeld(gameId);
      this.store.roster.setBystanders(turn.id, bystanders);
      this.store.roster.setHabits(turn.id, habits);
      for (const move of moves) this.store.moves.add({ ...move, turnId: turn.id });
      benchMovers(this.store, gameId, toBench, true, { cause: 'photo', by: '' });
      return this.store.turns.get(turn.id) ?? turn;
    });
    this.services.runner.start(turn);
    return turn;
  }

  /** The turn that a command or a button means, if it can still be changed. */
  latest(actor: Actor, turnId?: number): Turn {
    requireAtTable(actor);
    const turn = this.store.turns.latest(actor.game.id);
    if (turnId !== undefined && (turn?.id !== turnId || this.#starting.has(actor.game.id))) {
      throw new UserError(PLAY_MOVED_ON, 'conflict');
    }
    if (!turn) throw noTurnYet();
    if (this.#starting.has(actor.game.id)) {
      throw new UserError('A new photo is just being read. Try again in a moment.', 'conflict');
    }
    return turn;
  }

  /** Moves that are in already stand; `undo` discards them too. */
  cancel(actor: Actor, turnId?: number): Turn {
    const turn = this.latest(actor, turnId);
    if (turn.status !== 'running') {
      throw new UserError(`Turn ${turn.number} is over already. To discard its moves, undo it.`, 'conflict');
    }
    this.services.runner.halt(turn, 'cancelled', actor.name);
    return turn;
  }

  /** Takes the turn back whole, with its rulings and its benchings. */
  undo(actor: Actor, turnId?: number): Turn {
    const turn = this.latest(actor, turnId);
    this.services.runner.halt(turn, 'undone', actor.name);
    return turn;
  }

  /** Takes the last undo back. With `turnId`, it takes back as many as it needs to reach that turn. */
  restore(actor: Actor, turnId?: number): Turn {
    requireAtTable(actor);
    const undone = this.#starting.has(actor.game.id) ? [] : this.undone(actor.game);
    const wanted = undone.find(({ id }) => id === (turnId ?? id));
    if (!wanted) {
      throw new UserError(
        'There is no undo to take back: the turn stands, or a photo has been played since. Play on from here.',
        'conflict',
      );
    }
    const latest = this.store.turns.latest(actor.game.id);
    if (latest?.status === 'running') {
      throw new UserError(`A piece is thinking in turn ${latest.number}. Wait for it, or cancel it.`, 'conflict');
    }
    for (const turn of undone) if (turn.number <= wanted.number) restoreTurn(this.core, turn);
    return wanted;
  }

  /** Shows the turn of that number, or with no number the latest turn. */
  show(game: Game, number?: number): TurnView {
    const { turns } = this.store;
    const latest = turns.latest(game.id);
    if (!latest) throw noTurnYet();
    const turn = number === undefined ? latest : turns.byNumber(game.id, number);
    if (!turn) throw new UserError(`There is no turn ${number}. Choose one from 1 to ${latest.number}.`, 'missing');
    return this.view(game, turn.id);
  }

  /** The turns that were undone and can still be restored, earliest first. */
  undone(game: Game): Turn[] {
    const { turns } = this.store;
    const from = (turn: Turn | undefined): Turn[] => (turn ? [turn, ...from(turns.undoneAfter(game.id, turn))] : []);
    return from(turns.undoneAfter(game.id, turns.latest(game.id)));
  }

  view(game: Game, turnId: number): TurnView {
    return viewTurn(this.store, this.#of(game, turnId), this.services.runner.delayOf(turnId));
  }

  photo(game: Game, turnId: number): Buffer {
    return this.store.photos.jpeg(this.#of(game, turnId).id) ?? Buffer.alloc(0);
  }

  /** The map as a picture. With no points, it is the bare photo. */
  map(game: Game, turnId: number, format?: MapFormat): Promise<Buffer> {
    const { turn, moves } = this.view(game, turnId);
    return drawMapPicture(() => this.photo(game, turnId), mapOf(turn, moves), format);
  }

  #of(game: Game, turnId: number): Turn {
    const turn = this.store.turns.get(turnId);
    if (turn?.gameId !== game.id) {
      throw new UserError('That turn belongs to a game that is no longer played here.', 'missing');
    }
    return turn;
  }
}
