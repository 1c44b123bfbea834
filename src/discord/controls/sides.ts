import { plural } from '../../game/text.ts';
import type { Piece } from '../../game/types.ts';
import type { Actor } from '../../services/people/actor.ts';
import type { SideRef } from '../../services/sides/sides.ts';
import type { Context } from '../interactions/context.ts';
import { button } from '../views/components.ts';
import { bold, nameList } from '../views/markdown.ts';
import { howToPlayATurn } from '../views/panel.ts';
import { nextSteps } from '../views/pieces.ts';
import { sideLines, takingRows } from '../views/sides.ts';

/** Taking something says plainly enough that they want to play, so it joins them too. */
async function take(context: Context, work: (actor: Actor) => Piece[]): Promise<void> {
  context.services.players.joinFromDiscord(context.actor(), context.user);
  const actor = context.actor();
  const taken = work(actor);
  if (taken.length === 0) {
    return context.reply(
      'You have joined that side, and no piece of it is waiting. Add one with `/piece add`, or ask a teammate to use `/piece give`.',
    );
  }
  const [only] = taken.length === 1 ? taken : [];
  const mayPutBack = taken.some(({ side }) => side) && !context.services.games.overview(actor.game).turn;
  await context.reply({
    content: `**${nameList(taken)}** ${only ? 'is' : 'are'} yours. ${only ? 'It plays' : 'They play'} with or without an instruction. To play a turn, ${howToPlayATurn(context.table.readsMessages)}.`,
    components: nextSteps(taken, actor.game.id, mayPutBack && button('Put mine back', ['put-back', actor.game.id])),
  });
}

export function takeSide(context: Context, ref: SideRef = 0): Promise<void> {
  return take(context, (actor) => context.services.sides.takeSide(actor, ref));
}

export function takePiece(context: Context, ref: string | number = 0): Promise<void> {
  return take(context, (actor) => [context.services.sides.takePiece(actor, ref)]);
}

export function offerWaiting(context: Context): Promise<void> {
  const { game, manager } = context.actor();
  const overview = context.services.games.overview(game);
  const components = takingRows(overview, manager);
  const lead =
    components.length > 0 ? 'Take a side, or one piece.' : 'No piece is waiting. Make one with `/piece add`.';
  return context.reply({ content: [lead, ...sideLines(overview)].join('\n'), components });
}

export function putBack(context: Context, gameId?: number): Promise<void> {
  const returned = context.services.sides.putBack(context.actor(gameId));
  return context.show(`You have put ${plural(returned.length, 'piece')} back.`);
}

export async function deal(context: Context, gameId?: number): Promise<void> {
  const { sides, games } = context.services;
  const actor = context.actor(gameId);
  const dealt = sides.deal(actor);
  const lines = sideLines(games.overview(actor.game));
  await context.reply(`Dealt ${plural(dealt.length, 'piece')}.`);
  const next = `**My pieces** on the panel shows yours. To play a turn, ${howToPlayATurn(context.table.readsMessages)}.`;
  await context.announce([`${bold(actor.name)} has dealt the pieces out.`, ...lines, next].join('\n'));
}
