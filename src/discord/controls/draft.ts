// Asking for a draft, accepting it, and playing its set-up photo. `draft-changes.ts` edits it.
import { downloadPhoto } from '../incoming/attachments.ts';
import type { Context } from '../interactions/context.ts';
import type { Control, Form } from '../interactions/control.ts';
import { button, buttons, type View } from '../views/components.ts';
import { draftView } from '../views/draft.ts';
import { bold, escapeText } from '../views/markdown.ts';
import { heldView } from '../views/notices.ts';
import { howToPlayATurn } from '../views/panel.ts';
import { follow } from './follow.ts';
import { confirm } from './game.ts';
import { channelName } from './setup.ts';

function stateView(context: Context, gameId: number): View {
  const { drafts, setupPhotos } = context.services;
  const { game } = context.actor(gameId);
  const state = drafts.state(game);
  const hasPhoto = setupPhotos.isPlayable(game);
  const playButton = buttons(hasPhoto && button('Play the set-up photo', ['play-setup', gameId], 'main'));
  switch (state.stage) {
    case 'none':
      return { content: 'The draft has been discarded. The rules are as they were.', components: playButton };
    case 'running':
      return {
        content:
          `The model is drafting, which may take a minute. \`/game draft\` brings you back to it. ${escapeText(state.delay)}`.trim(),
        components: buttons(button('Cancel', ['draft-discard', gameId, state.id])),
      };
    case 'failed':
      return {
        content: escapeText(state.problem),
        components: buttons(button('Draft again', ['draft-start', gameId])),
      };
    case 'ready':
      return draftView({ ...state, gameId });
    case 'accepted': {
      const next = hasPhoto
        ? 'Then play the set-up photo, which first deals out any pieces that are left.'
        : `To play a turn, ${howToPlayATurn(context.table.readsMessages)}.`;
      return {
        content: `The draft added ${state.added} to ${bold(game.name)}. Guests take their pieces on the panel. ${next}`,
        components: playButton,
      };
    }
  }
}

/** Shows where the draft stands. If the model is still at work, its answer then takes that message's place. */
function showDraft(context: Context, gameId: number): Promise<void> {
  return follow(context, () => stateView(context, gameId), context.services.drafts.settled(context.actor(gameId).game));
}

export async function startDraft(context: Context, gameId = 0, photo?: { url: string }): Promise<void> {
  const actor = context.actor(gameId);
  if (photo) await context.deferInPlace();
  const loadPhoto = photo && (() => downloadPhoto(photo));
  await context.services.drafts.start(actor, { loadPhoto, standInName: channelName(context) });
  await showDraft(context, gameId);
}

/** Names the price, and sends nothing to a model. A draft that is open already is shown instead. */
export async function offerDraft(context: Context, photo: { url: string } | undefined): Promise<void> {
  const { drafts, setupPhotos } = context.services;
  const actor = context.editor(undefined, 'draft the pieces');
  const { game } = actor;
  if (drafts.isOpen(game)) {
    if (!photo) return showDraft(context, game.id);
    const content = 'There is a draft already, so that photo was not used. Discard the draft to start again with it.';
    return context.reply({ ...stateView(context, game.id), content });
  }
  const { terms, caveat } = drafts.requireOffer(actor);
  if (photo) {
    await context.defer();
    await setupPhotos.keep(actor, () => downloadPhoto(photo));
  }
  const source = setupPhotos.has(game) ? 'the rules and the set-up photo' : 'the rules';
  await context.reply({
    content: `A model can draft the piece types and sides from ${source}. ${escapeText(terms)} ${caveat}`.trim(),
    components: buttons(button('Draft the pieces', ['draft-start', game.id], 'main')),
  });
}

export const draftForm: Form = {
  open(context, gameId) {
    const { terms } = context.services.drafts.requireOffer(context.actor(gameId));
    return {
      title: 'Draft the pieces',
      fields: [{ id: 'setup_photo', kind: 'file', label: 'Photo of the set-up (optional)', help: terms }],
    };
  },
  submit: (context, { files }, gameId = 0) => startDraft(context, gameId, files.setup_photo?.[0]),
};

export function openDraft(context: Context, gameId = 0): Promise<void> {
  const actor = context.editor(gameId, 'draft the pieces');
  return context.services.drafts.isOpen(actor.game)
    ? showDraft(context, gameId)
    : context.openForm(['draft-form', gameId]);
}

export function verdict(verb: 'accept' | 'discard'): Control {
  return (context, gameId = 0, draftId = 0) => {
    context.services.drafts[verb](context.actor(gameId), draftId);
    return context.show(stateView(context, gameId));
  };
}

export function askDiscard(context: Context, gameId = 0, draftId = 0): Promise<void> {
  const { discarding } = context.services.drafts.ready(context.actor(gameId), draftId);
  return confirm(context, `Discard the draft? ${discarding}`, 'Discard the draft', ['draft-discard', gameId, draftId]);
}

export async function playSetupPhoto(context: Context, gameId?: number): Promise<void> {
  const { players, setupPhotos } = context.services;
  setupPhotos.requirePlayable(context.actor(gameId));
  await context.deferInPlace();
  players.joinFromDiscord(context.actor(gameId), context.user);
  const result = await setupPhotos.play(context.actor(gameId));
  if (result.outcome === 'held') return context.reply(heldView(result));
  await context.reply('The pieces are thinking. Their moves will be posted in the game channel.');
}
