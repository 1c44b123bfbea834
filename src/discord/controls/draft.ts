// Asking for a draft, accepting it, and playing its set-up photo. `draft-changes.ts` edits it.
import { downloadPhoto } from '../incoming/attachments.ts';
import type { Context } from '../interactions/context.ts';
import type { Control, Form, Outcome, Result } from '../interactions/control.ts';
import { button, buttons, type View } from '../views/components.ts';
import { draftView } from '../views/draft.ts';
import { bold, escapeText } from '../views/markdown.ts';
import { playedView } from '../views/notices.ts';
import { howToPlayATurn } from '../views/panel.ts';
import { follow } from './follow.ts';
import { confirm } from './game.ts';
import { channelName } from './setup.ts';

function stateView({ services, actor: { game }, table }: Context): View {
  const state = services.drafts.state(game);
  const hasPhoto = services.setupPhotos.isPlayable(game);
  const playButton = buttons(hasPhoto && button('Play the set-up photo', ['play-setup', game.id], 'main'));
  switch (state.stage) {
    case 'none':
      return { content: 'The draft has been discarded. The rules are as they were.', components: playButton };
    case 'running':
      return {
        content:
          `The model is drafting, which may take a minute. \`/game draft\` brings you back to it. ${escapeText(state.delay)}`.trim(),
        components: buttons(button('Cancel', ['draft-discard', game.id, state.id])),
      };
    case 'failed':
      return {
        content: escapeText(state.problem),
        components: buttons(button('Draft again', ['draft-start', game.id])),
      };
    case 'ready':
      return draftView({ ...state, gameId: game.id });
    case 'accepted': {
      const next = hasPhoto
        ? 'Then play the set-up photo, which first deals out any pieces that are left.'
        : `To play a turn, ${howToPlayATurn(table.readsMessages)}.`;
      return {
        content: `The draft added ${state.added} to ${bold(game.name)}. Guests take their pieces on the panel. ${next}`,
        components: playButton,
      };
    }
  }
}

/** Shows where the draft stands. If the model is still at work, its answer then takes that message's place. */
function showDraft(context: Context): Promise<undefined> {
  return follow(context, () => stateView(context), context.services.drafts.settled(context.actor.game));
}

export async function startDraft(context: Context, photo?: { url: string }): Promise<void> {
  const { actor } = context;
  if (photo) await context.deferInPlace();
  const loadPhoto = photo && (() => downloadPhoto(photo));
  await context.services.drafts.start(actor, { loadPhoto, standInName: channelName(context) });
  await showDraft(context);
}

/** Names the price, and sends nothing to a model. A draft that is open already is shown instead. */
export async function offerDraft(context: Context, photo: { url: string } | undefined): Promise<Result> {
  const { drafts, setupPhotos } = context.services;
  const actor = context.editor('draft the pieces');
  const { game } = actor;
  if (drafts.isOpen(game)) {
    if (!photo) return showDraft(context);
    const content = 'There is a draft already, so that photo was not used. Discard the draft to start again with it.';
    return { ...stateView(context), content };
  }
  const { terms, caveat } = drafts.requireOffer(actor);
  if (photo) {
    await context.defer();
    await setupPhotos.keep(actor, () => downloadPhoto(photo));
  }
  const source = setupPhotos.has(game) ? 'the rules and the set-up photo' : 'the rules';
  return {
    content: `A model can draft the piece types and sides from ${source}. ${escapeText(terms)} ${caveat}`.trim(),
    components: buttons(button('Draft the pieces', ['draft-start', game.id], 'main')),
  };
}

export const draftForm: Form = {
  open(context) {
    const { terms } = context.services.drafts.requireOffer(context.actor);
    return {
      title: 'Draft the pieces',
      fields: [{ id: 'setup_photo', kind: 'file', label: 'Photo of the set-up (optional)', help: terms }],
    };
  },
  submit: (context, { files }) => startDraft(context, files.setup_photo?.[0]),
};

export function openDraft(context: Context): Outcome {
  const { game } = context.editor('draft the pieces');
  return context.services.drafts.isOpen(game) ? showDraft(context) : context.openForm(['draft-form', game.id]);
}

export function verdict(verb: 'accept' | 'discard'): Control {
  return (context, draftId = 0) => {
    context.services.drafts[verb](context.actor, draftId);
    return stateView(context);
  };
}

export function askDiscard({ services, actor }: Context, draftId = 0): View {
  const { discarding } = services.drafts.ready(actor, draftId);
  return confirm(`Discard the draft? ${discarding}`, 'Discard the draft', ['draft-discard', actor.game.id, draftId]);
}

export async function playSetupPhoto(context: Context): Promise<View> {
  const { players, setupPhotos } = context.services;
  setupPhotos.requirePlayable(context.actor);
  await context.deferInPlace();
  players.joinFromDiscord(context.actor, context.user);
  return playedView(await setupPhotos.play(context.actor));
}
