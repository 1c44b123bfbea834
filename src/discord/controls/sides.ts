import { plural } from '../../game/text.ts';
import type { Piece } from '../../game/types.ts';
import type { Actor } from '../../services/people/actor.ts';
import type { SideRef } from '../../services/sides/sides.ts';
import type { Context } from '../interactions/context.ts';
import type { Outcome } from '../interactions/control.ts';
import { button, type View } from '../views/components.ts';
import { bold, nameList } from '../views/markdown.ts';
import { howToPlayATurn } from '../views/panel.ts';
import { nextSteps } from '../views/pieces.ts';
import { sideLines, takingRows } from '../views/sides.ts';

/** Taking something says plainly enough that they want to play, so it joins them too. */
async function take(context: Context, work: (actor: Actor) => Piece[]): Promise<void> {
  context.services.players.joinFromDiscord(context.actor, context.user);
  const { actor } = context;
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

export function takeSide(context: Context, ref: SideRef = 0): Outcome {
  return take(context, (actor) => context.services.sides.takeSide(actor, ref));
}

export function takePiece(context: Context, ref: string | number = 0): Outcome {
  return take(context, (actor) => [context.services.sides.takePiece(actor, ref)]);
}

export function offerWaiting({ services, actor: { game, manager } }: Context): View {
  const overview = services.games.overview(game);
  const components = takingRows(overview, manager);
  const lead =
    components.length > 0 ? 'Take a side, or one piece.' : 'No piece is waiting. Make one with `/piece add`.';
  return { content: [lead, ...sideLines(overview)].join('\n'), components };
}

export function putBack(context: Context): string {
  const returned = context.services.sides.putBack(context.actor);
  return `You have put ${plural(returned.length, 'piece')} back.`;
}

export async function deal(context: Context): Promise<void> {
  const { services, actor } = context;
  const dealt = services.sides.deal(actor);
  const lines = sideLines(services.games.overview(actor.game));
  await context.reply(`Dealt ${plural(dealt.length, 'piece')}.`);
  const next = `**My pieces** on the panel shows yours. To play a turn, ${howToPlayATurn(context.table.readsMessages)}.`;
  await context.announce([`${bold(actor.name)} has dealt the pieces out.`, ...lines, next].join('\n'));
}
