import { UserError } from '../../game/errors.ts';
import type { Game } from '../../game/types.ts';
import { type Actor, requireEditor, requirePlayer } from '../people/actor.ts';
import { Service } from '../service.ts';
import { loadPhoto } from '../turns/photo-intake.ts';
import type { PlayResult } from '../turns/turns.ts';

/** The photo of a game's set-up. A draft counts the pieces in it, and it can then be played as the first turn. */
export class SetupPhotos extends Service<'access' | 'sides' | 'turns'> {
  has(game: Game): boolean {
    return this.store.drafts.hasSetupPhoto(game.id);
  }

  /** It takes the place of any earlier one. Nothing is sent to a model. */
  async keep(actor: Actor, load: () => Promise<Buffer>): Promise<void> {
    requireEditor(actor, 'draft the pieces');
    const { jpeg } = await loadPhoto(load, this.core.photoEdge, false);
    requireEditor(this.services.access.refresh(actor));
    this.changeGame(actor.game.id, () => this.store.drafts.keepSetupPhoto(actor.game.id, jpeg));
  }

  isPlayable(game: Game): boolean {
    const { turns, pieces } = this.store;
    return !game.ended && this.has(game) && !turns.latest(game.id) && pieces.list(game.id).length > 0;
  }

  requirePlayable(actor: Actor): void {
    requireEditor(actor, 'play the set-up photo');
    if (this.isPlayable(actor.game)) return;
    throw new UserError(
      'The set-up photo can only be the first turn of a game that has pieces. Send a new photo to play.',
      'conflict',
    );
  }

  /** Pieces that nobody has taken are dealt out first, so that they do not hold up the start. */
  async play(actor: Actor): Promise<PlayResult> {
    this.requirePlayable(actor);
    requirePlayer(actor);
    const { drafts, pieces } = this.store;
    const jpeg = drafts.setupPhoto(actor.game.id) ?? Buffer.alloc(0);
    if (pieces.list(actor.game.id).some(({ ownerId }) => ownerId === null)) this.services.sides.deal(actor);
    // With a source, a second tap while the photo is being read plays nothing more. An undone turn keeps its source.
    const source = `setup-${this.store.turns.newest(actor.game.id)?.id ?? 0}`;
    return this.services.turns.play(actor, { load: async () => jpeg, note: '', source });
  }
}
