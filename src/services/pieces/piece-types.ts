import type { Store } from '../../db/store.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { clip, listSome, nameKey, plural, requiredText } from '../../game/text.ts';
import type { Game, PieceType } from '../../game/types.ts';
import type { Core } from '../core.ts';
import { notFound, type Ref, requireFreeName } from '../names.ts';
import { type Actor, requireEditor } from '../people/actor.ts';
import { Service } from '../service.ts';

export type TypeInput = Pick<PieceType, 'name' | 'description'> & Partial<Pick<PieceType, 'model'>>;

/** Finds the model that someone typed. Empty or "default" gives null, which means that no model is chosen. */
export function checkModel({ models }: Core, typed: string | null | undefined): string | null {
  const key = nameKey(typed ?? '');
  if (key === '' || key === 'default') return null;
  const listed = models.options.models;
  const model = listed.find((id) => nameKey(id) === key) ?? listed.find((id) => nameKey(id).endsWith(`/${key}`));
  if (model) return model;
  throw new UserError(`The host does not offer "${clip(key, 80)}". Choose one of: default, ${listed.join(', ')}.`);
}

function checkType(store: Store, game: Game, input: TypeInput, ownId?: number): Required<TypeInput> {
  const name = requiredText('typeName', input.name);
  requireFreeName('piece type', store.types.byName(game.id, name), ownId);
  return { name, description: requiredText('description', input.description), model: input.model ?? null };
}

export function insertType(store: Store, game: Game, input: TypeInput): PieceType {
  if (store.types.list(game.id).length >= LIMITS.pieceTypes) {
    throw new UserError(`A game can have at most ${LIMITS.pieceTypes} piece types. Remove one first.`, 'too-large');
  }
  return store.types.add({ ...checkType(store, game, input), gameId: game.id });
}

export class PieceTypes extends Service {
  list(game: Game): PieceType[] {
    return this.store.types.list(game.id);
  }

  find(game: Game, ref: Ref): PieceType {
    const { types } = this.store;
    const type = typeof ref === 'number' ? types.get(game.id, ref) : types.byName(game.id, ref);
    if (type) return type;
    throw notFound('piece type', ref, this.list(game), 'The manager has to add one first');
  }

  add(actor: Actor, input: TypeInput): PieceType {
    requireEditor(actor);
    const model = checkModel(this.core, input.model);
    return this.changeGame(actor.game.id, () => insertType(this.store, actor.game, { ...input, model }));
  }

  edit(actor: Actor, ref: Ref, changes: Partial<TypeInput>): PieceType {
    requireEditor(actor);
    const type = this.find(actor.game, ref);
    const { name = type.name, description = type.description, model: typed = type.model } = changes;
    const model = typed === type.model ? typed : checkModel(this.core, typed);
    const edited = { ...type, ...checkType(this.store, actor.game, { name, description, model }, type.id) };
    this.changeGame(actor.game.id, () => this.store.types.update(type.id, edited));
    return edited;
  }

  /** Finds a type that may be removed: no piece has it, except sides' pieces that nobody has taken. */
  toRemove(actor: Actor, ref: Ref): PieceType {
    requireEditor(actor);
    const type = this.find(actor.game, ref);
    const names = this.store.pieces
      .list(actor.game.id)
      .filter(({ typeId, side, ownerId }) => typeId === type.id && !(side && ownerId === null))
      .map(({ name }) => name);
    if (names.length > 0) {
      throw new UserError(
        `${type.name} still has ${plural(names.length, 'piece')} (${listSome(names, 5)}). Remove the pieces first.`,
        'conflict',
      );
    }
    return type;
  }

  /** The sides' pieces of this type go with it. The sides themselves stay. */
  remove(actor: Actor, ref: Ref): PieceType {
    const type = this.toRemove(actor, ref);
    this.changeGame(actor.game.id, () => this.store.types.delete(type.id));
    return type;
  }
}
