// Reading about a game, joining it, and the steps that cannot be taken back.

import { gamePath, LOCAL_ONLY_ADVICE, managePath, seatPath } from '../../game/links.ts';
import { plural } from '../../game/text.ts';
import type { Player } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import { type Actor, requireManager, requirePlayer } from '../../services/people/actor.ts';
import type { Context } from '../interactions/context.ts';
import { type Address, button, buttons, choice, type View } from '../views/components.ts';
import { bold, escapeText, excerpt } from '../views/markdown.ts';
import { listPages, type Paging, textPages } from '../views/pages.ts';
import { BRAND_COLOUR } from '../views/panel.ts';
import { takingRows } from '../views/sides.ts';

/** `before` is the same person, as they were before joining. */
export function joinedView(overview: Overview, player: Player, before: Actor): View {
  const { game } = overview;
  const seat = `${before.player ? 'You are already in' : 'You have joined'} ${bold(game.name)} as ${bold(player.name)}.`;
  const taking = takingRows(overview, before.manager);
  const next =
    taking.length > 0
      ? 'Take a side or a piece, or wait for the manager to deal.'
      : 'Press **New piece** to get a piece.';
  const newPiece = button('New piece', ['new-piece', game.id], taking.length > 0 ? 'plain' : 'main');
  return {
    content: `${seat} ${next}`,
    components: [...taking, ...buttons(newPiece, button('Rules', ['rules', game.id]))],
  };
}

/** Links go in angle brackets, so that Discord does not fetch a preview of a private page. */
export function webLinks({ table: { site } }: Context, actor: Actor): string {
  const { game, player, manager } = actor;
  if (!manager && !player) requirePlayer(actor);
  const link = (path: string): string => `<${site.url}${path}>`;
  return [
    player && `**Your seat on the web:** ${link(seatPath(game, player))}\nKeep it to yourself: it plays as you.`,
    manager && `**Manage page:** ${link(managePath(game))}\nKeep it to yourself: whoever has it manages the game.`,
    manager && game.settings.openTable && `**For guests to join:** ${link(gamePath(game))}`,
    site.localOnly && `⚠️ ${escapeText(LOCAL_ONLY_ADVICE)}`,
  ]
    .filter(Boolean)
    .join('\n');
}

export async function join(context: Context, gameId?: number): Promise<void> {
  const actor = context.actor(gameId);
  const player = context.services.players.joinFromDiscord(actor, context.user);
  await context.reply(joinedView(context.services.games.overview(actor.game), player, actor));
}

export async function rules(context: Context, gameId?: number, page?: number): Promise<void> {
  const { game, manager } = context.actor(gameId);
  const paging: Paging = { title: `${game.name}: rules`, address: ['rules', game.id], page, colour: BRAND_COLOUR };
  const text = escapeText(context.services.games.rules(game));
  const actions = buttons(
    button('Piece types', ['types', game.id]),
    manager &&
      context.services.rulebooks.versions.hasOthers(game) &&
      button('Earlier versions', ['rules-versions', game.id]),
  );
  await context.show(textPages(paging, text, actions));
}

export async function typeList(context: Context, gameId?: number, page?: number): Promise<void> {
  const { game } = context.actor(gameId);
  const items = context.services.types.list(game).map(({ id, name, description, model }) => ({
    markdown: `${bold(name)}${model ? ` (${escapeText(model)})` : ''}\n${excerpt(description, 350)}\n`,
    choice: choice(name, id),
  }));
  await context.show(
    listPages({
      title: `${game.name}: piece types`,
      address: ['types', game.id],
      page,
      items,
      empty: 'None yet. The manager adds them with `/piecetype add`.',
      menu: { placeholder: 'Read one in full', address: ['type'] },
    }),
  );
}

export async function typeCard(context: Context, typeId = 0, page?: number): Promise<void> {
  const { game, manager } = context.actor();
  const type = context.services.types.find(game, typeId);
  const actions = buttons(
    button('New piece of this type', ['piece-form', game.id, type.id], 'main'),
    manager && button('Edit', ['type-form', game.id, type.id]),
    button('All types', ['types', game.id]),
  );
  await context.show(
    textPages({ title: type.name, address: ['type', type.id], page }, escapeText(type.description), actions),
  );
}

export function confirm(context: Context, question: string, label: string, address: Address): Promise<void> {
  return context.show({
    content: question,
    components: buttons(button(label, address, 'danger'), button('Never mind', ['dismiss'])),
  });
}

export async function endGame(context: Context, gameId?: number): Promise<void> {
  const actor = context.actor(gameId);
  context.services.games.end(actor);
  await context.show(
    `${bold(actor.game.name)} has ended, and this channel is free for a new game. \`/game again\` starts it afresh with the same people. \`/game report code:${actor.game.code}\` gives its report, and \`/game link\` a link that lasts.`,
  );
  await context.announce(`${bold(actor.name)} has ended ${bold(actor.game.name)}. Photos here no longer play a turn.`);
}

export async function deleteGame(context: Context, gameId?: number): Promise<void> {
  const actor = context.actor(gameId);
  requireManager(actor, 'delete the game');
  // Wiping a long game's photos takes a while.
  await context.defer();
  context.services.games.delete(actor);
  await context.reply(
    `${bold(actor.game.name)} has been deleted, with its photos and text. Messages already in Discord are still there.`,
  );
}

function benchedNote(count: number): string {
  return count === 0
    ? ''
    : ` ${plural(count, 'piece')} will sit out until someone has them; the manager can pass them on with \`/piece give\`.`;
}

export async function leaveGame(context: Context, gameId?: number): Promise<void> {
  const actor = context.actor(gameId);
  await context.show(`You have left ${bold(actor.game.name)}.${benchedNote(context.services.players.leave(actor))}`);
}

export async function kickPlayer(context: Context, gameId?: number, playerId = 0): Promise<void> {
  const { players } = context.services;
  const actor = context.actor(gameId);
  const player = players.find(actor.game, playerId);
  await context.show(`${bold(player.name)} is out of the game.${benchedNote(players.kick(actor, player))}`);
}
