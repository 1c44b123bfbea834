import type { ChannelAddress } from '../../db/channel/channels.ts';
import type { GameSummary } from '../../db/games/games.ts';
import { newToken } from '../../game/codes.ts';
import { UserError } from '../../game/errors.ts';
import { parseManageLink } from '../../game/links.ts';
import type { RulesSource } from '../../game/rules/version.ts';
import { DEFAULT_SETTINGS } from '../../game/settings.ts';
import { blueprintOf, type SideState, sideStates } from '../../game/sides/sides.ts';
import { listSome, optionalText, requiredText } from '../../game/text.ts';
import type { Blueprint, Game, Piece, PieceType, Player, Settings, Spending, Turn } from '../../game/types.ts';
import { ANY_PLAYER, viewPiece } from '../../game/view/viewer.ts';
import { type Actor, requireEditor, requireManager } from '../people/actor.ts';
import { checkModel, insertType } from '../pieces/piece-types.ts';
import { Service } from '../service.ts';
import { insertSides } from '../sides/setup.ts';
import { nextSideId } from '../turns/snapshot.ts';
import { makeRematch } from './rematch.ts';

/** What a game is called until somebody, or a draft, names it. */
export const UNNAMED = 'New game';

export type Origin = { table: 'discord'; channel: ChannelAddress; userId: string } | { table: 'web' | 'demo' };

/** What anyone at the table may see of a game. */
export interface Overview {
  game: Game;
  players: Player[];
  types: PieceType[];
  pieces: Piece[];
  /** In the order of turns. */
  sides: SideState[];
  turn: Turn | undefined;
  /** The side that plays the next photo. It is empty unless sides take turns. */
  nextSide: string;
  /** Whether it has rules and no piece types, and a model could draft those. */
  awaitsDraft: boolean;
  /** A game that was made from photographed pages has no rules until they are read. */
  hasRules: boolean;
}

export class Games extends Service<'access' | 'runner' | 'setupCalls'> {
  get models(): readonly string[] {
    return this.core.models.options.models;
  }

  /** What the host has yet to set before any turn can be played. */
  get modelAdvice(): string | undefined {
    const lacking = this.models.map((id) => this.core.models.lacks(id));
    return lacking.every(Boolean) ? lacking[0] : undefined;
  }

  /** The model that answers for this game's pieces, unless their type names another. */
  modelOf(game: Game): string {
    return this.services.runner.modelFor(game);
  }

  /**
   * A file from another host may name models that this one lacks. They are kept, but not used. Empty if it names none.
   */
  unofferedModels({ settings, pieceTypes }: Pick<Blueprint, 'settings' | 'pieceTypes'>): string {
    const named = [settings.model, ...pieceTypes.map(({ model }) => model)];
    const lacking = [...new Set(named.filter((id): id is string => !!id && !this.models.includes(id)))];
    return lacking.length > 0
      ? `PIECEMIND_MODELS does not list ${listSome(lacking, 3)}, so the default model stands in.`
      : '';
  }

  requireFreeChannel(channelId: string): void {
    const game = this.services.access.inChannel(channelId);
    if (game && !game.ended) {
      throw new UserError(
        `This channel already has a game, ${game.name}. Use another channel, or have its manager run /game end first.`,
        'conflict',
      );
    }
  }

  create(blueprint: Omit<Blueprint, 'pieces'>, origin: Origin): Game {
    const name = requiredText('gameName', blueprint.name);
    // A blank game gets its rules later, on its manage page.
    const rules = optionalText('rules', blueprint.rules);
    const inDiscord = origin.table === 'discord';
    if (inDiscord) this.requireFreeChannel(origin.channel.channelId);
    const created = this.store.transaction(() => {
      const settings = { ...DEFAULT_SETTINGS, openTable: !inDiscord, autoBench: true, ...blueprint.settings };
      const manager = { manageToken: newToken(), managerDiscordId: inDiscord ? origin.userId : null };
      const game = this.store.games.add({ name, settings, ...manager, demo: origin.table === 'demo' }, rules);
      for (const type of blueprint.pieceTypes) insertType(this.store, game, type);
      insertSides(this.store, game, blueprint.sides ?? []);
      if (inDiscord) this.store.channels.link(game.id, origin.channel);
      return game;
    });
    this.announce(created.id);
    return created;
  }

  blueprint(game: Game): Blueprint {
    const types = this.store.types.list(game.id);
    return {
      name: game.name,
      rules: this.rules(game),
      settings: game.settings,
      pieceTypes: types.map(({ name, description, model }) => ({ name, description, model })),
      sides: this.store.sides.list(game.id).map(blueprintOf),
      pieces: [],
    };
  }

  clone(source: Game, name: string | undefined, origin: Origin): Game {
    return this.create({ ...this.blueprint(source), name: name?.trim() || source.name }, origin);
  }

  /** Brings a game to a channel: by its manage link, or by its code for the person who made it in Discord. */
  attach(linkOrCode: string, { channel, userId }: Extract<Origin, { table: 'discord' }>): Game {
    const link = parseManageLink(linkOrCode);
    const needsLink = new UserError(
      'That needs the manage link of the game: the address of its manage page. Paste the whole of it.',
      'forbidden',
    );
    if (!link && linkOrCode.includes('/')) throw needsLink;
    const game = this.services.access.byCode(link?.code ?? linkOrCode);
    if (link) this.services.access.webManager(game, link.token);
    else if (game.managerDiscordId !== userId) throw needsLink;
    if (game.demo) throw new UserError('The demo is scripted, and stays on the web. Start a real game with /newgame.');
    this.requireFreeChannel(channel.channelId);
    this.changeGame(game.id, () => {
      this.store.games.update(game.id, { managerDiscordId: game.managerDiscordId ?? userId });
      this.store.channels.link(game.id, channel);
    });
    return game;
  }

  rules(game: Game): string {
    return this.store.games.rules(game.rulebookId);
  }

  overview(game: Game): Overview {
    const [players, types] = [this.store.players.list(game.id), this.store.types.list(game.id)];
    const pieces = this.store.pieces.list(game.id).map((piece) => viewPiece(piece, ANY_PLAYER));
    const sides = sideStates(this.store.sides.list(game.id), pieces, players);
    const nextId = nextSideId(this.store, game);
    const hasRules = this.rules(game) !== '';
    return {
      game,
      players,
      types,
      pieces,
      sides,
      turn: this.store.turns.latest(game.id),
      nextSide: sides.find(({ id }) => id === nextId)?.name ?? '',
      awaitsDraft: types.length === 0 && !game.ended && hasRules && Boolean(this.services.setupCalls.modelFor(game)),
      hasRules,
    };
  }

  spending(game: Game): Spending {
    return this.store.calls.ofGame(game.id);
  }

  edit(
    actor: Actor,
    changes: { name?: string; rules?: string; rulesSource?: RulesSource; settings?: Partial<Settings> },
  ): Game {
    const { game } = this.services.access.refresh(actor);
    requireEditor({ ...actor, game });
    const name = changes.name === undefined ? game.name : requiredText('gameName', changes.name);
    const current = this.rules(game);
    const rules = (changes.rules ?? current) === current ? current : requiredText('rules', changes.rules);
    const settings = { ...game.settings, ...changes.settings };
    if (settings.model !== game.settings.model) settings.model = checkModel(this.core, settings.model);
    const { games } = this.store;
    this.changeGame(game.id, () => {
      games.update(game.id, { name, settings });
      if (rules !== current) games.addRules(game.id, rules, changes.rulesSource);
    });
    return this.services.access.byId(game.id);
  }

  end(actor: Actor): void {
    requireEditor(actor, 'end the game');
    this.#stopPlay(actor);
    this.changeGame(actor.game.id, () => {
      this.store.games.update(actor.game.id, { ended: true });
      this.store.photos.dropHeld(actor.game.id);
    });
  }

  /** Ends the game, and starts a new one with the same people and pieces. Asked twice, it makes only one. */
  again(actor: Actor): Game {
    requireManager(actor, 'start the game again');
    const game = this.services.access.byId(actor.game.id);
    if (game.nextId !== null) return this.services.access.successor(game);
    if (!game.ended && !this.store.turns.newest(game.id)) {
      throw new UserError(
        `${game.name} is at its start already. Send a photo of the board to play turn 1.`,
        'conflict',
      );
    }
    this.#stopPlay(actor);
    const next = this.changeGame(game.id, () => makeRematch(this.store, game));
    this.announce(next.id);
    return next;
  }

  /** Lists every game. Only the host may see this. */
  list(): GameSummary[] {
    return this.store.games.list();
  }

  /** Only the host may do this. Rematches share a token, so it is renewed for them all. Returns their codes. */
  renewManageLink(game: Game): string[] {
    const renewed = this.store.games.replaceManageToken(game.manageToken, newToken());
    for (const { id } of renewed) this.announce(id);
    return renewed.map(({ code }) => code);
  }

  delete(actor: Actor): void {
    requireManager(actor, 'delete the game');
    this.#stopPlay(actor);
    this.store.games.delete(actor.game.id);
    this.announce(actor.game.id);
  }

  #stopPlay({ game, name }: Actor): void {
    const turn = this.store.turns.latest(game.id);
    if (turn?.status === 'running') this.services.runner.halt(turn, 'cancelled', name);
  }
}
