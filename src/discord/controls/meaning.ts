// The two answers to the question of whether a message in a missing piece's thread says where it is, or instructs it.
import type { APIMessage } from 'discord.js';
import { UserError } from '../../game/errors.ts';
import { isLater, readMessage } from '../connection/api.ts';
import { type Context, STALE } from '../interactions/context.ts';
import { instructFrom, type ThreadState, textFor, threadState } from '../threads/instruction-source.ts';
import { bold } from '../views/markdown.ts';

function ownThread(context: Context): ThreadState {
  const state = threadState(context.table, context.interaction.channelId ?? '');
  if (!state) throw new UserError(STALE);
  context.services.pieces.own(context.actor, state.piece.id);
  return state;
}

/** Fetches the message that the question replies to. From here on, the answer takes the question's place. */
async function askedAbout({ interaction, isAcknowledged, table }: Context): Promise<APIMessage> {
  if (!interaction.isButton()) throw new UserError(STALE);
  if (!isAcknowledged) await interaction.deferUpdate();
  const id = interaction.message.reference?.messageId;
  const message = id && (await readMessage(table.client.rest, interaction.channelId, id));
  if (message) return message;
  throw new UserError("That message has been deleted. Press Point it out or Instruct, under the piece's move.");
}

export async function meantPlace(context: Context, moveId = 0): Promise<string> {
  const { places } = context.services;
  const state = ownThread(context);
  // A refusal at this point leaves the question, and so its other button, in place.
  context.services.moves.allow(context.actor, moveId, 'point');
  const where = textFor(context.table, state, await askedAbout(context));
  places.pointOut(context.actor, [{ moveId, where }]);
  return `${bold(state.piece.name)} knows where it is, and is thinking again. Its instruction is unchanged.`;
}

export async function meantInstruction(context: Context): Promise<string> {
  ownThread(context);
  const message = await askedAbout(context);
  const state = ownThread(context);
  if (isLater(state.row.heardId, message.id)) {
    throw new UserError('A later message is its instruction now. To go back to this one, send it again.', 'conflict');
  }
  instructFrom(context.table, state, message, textFor(context.table, state, message));
  return `${bold(state.piece.name)} has that instruction, from the next turn on.`;
}
