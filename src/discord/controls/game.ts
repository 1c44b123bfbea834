// Reading about a game, joining it, and the steps that cannot be taken back.

import { gamePath, LOCAL_ONLY_ADVICE, managePath, seatPath } from '../../game/links.ts';
import { plural } from '../../game/text.ts';
import type { Player } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import { type Actor, requireManager, requirePlayer } from '../../services/people/actor.ts';
import type { Context } from '../interactions/context.ts';
import { type Address, button, buttons, choice, type View } from '../views/components.ts';
import { bold, escapeText, excerpt } from '../views/markdown.ts';
import { listPages, textPages } from '../views/pages.ts';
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

export async function join(context: Context): Promise<void> {
  const { actor } = context;
  const player = context.services.players.joinFromDiscord(actor, context.user);
  await context.reply(joinedView(context.services.games.overview(actor.game), player, actor));
}

export function rules({ services, actor: { game, manager } }: Context, page?: number): View {
  const text = escapeText(services.games.rules(game));
  const extra = buttons(
    button('Piece types', ['types', game.id]),
    manager && services.rulebooks.versions.hasOthers(game) && button('Earlier versions', ['rules-versions', game.id]),
  );
  return textPages(
    { title: `${game.name}: rules`, address: ['rules', game.id], page, colour: BRAND_COLOUR, extra },
    text,
  );
}

export function typeList({ services, actor: { game } }: Context, page?: number): View {
  const items = services.types.list(game).map(({ id, name, description, model }) => ({
    markdown: `${bold(name)}${model ? ` (${escapeText(model)})` : ''}\n${excerpt(description, 350)}\n`,
    choice: choice(name, id),
  }));
  return listPages({
    title: `${game.name}: piece types`,
    address: ['types', game.id],
    page,
    items,
    empty: 'None yet. The manager adds them with `/piecetype add`.',
    menu: ['Read one in full', ['type']],
  });
}

export function typeCard({ services, actor: { game, manager } }: Context, typeId = 0, page?: number): View {
  const type = services.types.find(game, typeId);
  const extra = buttons(
    button('New piece of this type', ['piece-form', game.id, type.id], 'main'),
    manager && button('Edit', ['type-form', game.id, type.id]),
    button('All types', ['types', game.id]),
  );
  return textPages({ title: type.name, address: ['type', type.id], page, extra }, escapeText(type.description));
}

export function confirm(question: string, label: string, address: Address): View {
  return {
    content: question,
    components: buttons(button(label, address, 'danger'), button('Never mind', ['dismiss'])),
  };
}

export async function endGame(context: Context): Promise<void> {
  const { actor } = context;
  context.services.games.end(actor);
  await context.show(
    `${bold(actor.game.name)} has ended, and this channel is free for a new game. \`/game again\` starts it afresh with the same people. \`/game report code:${actor.game.code}\` gives its report, and \`/game link\` a link that lasts.`,
  );
  await context.announce(`${bold(actor.name)} has ended ${bold(actor.game.name)}. Photos here no longer play a turn.`);
}

export async function deleteGame(context: Context): Promise<string> {
  const { actor } = context;
  requireManager(actor, 'delete the game');
  // Wiping a long game's photos takes a while.
  await context.defer();
  context.services.games.delete(actor);
  return `${bold(actor.game.name)} has been deleted, with its photos and text. Messages already in Discord are still there.`;
}

function benchedNote(count: number): string {
  return count === 0
    ? ''
    : ` ${plural(count, 'piece')} will sit out until someone has them; the manager can pass them on with \`/piece give\`.`;
}

export function leaveGame({ services, actor }: Context): string {
  return `You have left ${bold(actor.game.name)}.${benchedNote(services.players.leave(actor))}`;
}

export function kickPlayer({ services, actor }: Context, playerId = 0): string {
  const player = services.players.find(actor.game, playerId);
  return `${bold(player.name)} is out of the game.${benchedNote(services.players.kick(actor, player))}`;
}
