// The buttons and forms that change a draft. Each id holds the game's, the draft's, and a place in one of its lists.
import type { DraftChanges } from '../../game/draft/draft.ts';
import type { Context } from '../interactions/context.ts';
import { type Control, type Form, ofGame, textField } from '../interactions/control.ts';
import type { View } from '../views/components.ts';
import { draftQuestionView, draftTypeView, draftView, type ShownDraft } from '../views/draft.ts';
import { sideFields, typeFields } from './fields.ts';

type Screen = (shown: ShownDraft, at: number) => View;

const nextQuestionView: Screen = (shown, at) => draftQuestionView(shown, at + 1);

/** Makes the changes, if there are any, and gives the draft as it then is. */
function draftOf({ services, actor }: Context, draftId = 0, changes?: DraftChanges): ShownDraft {
  if (changes) services.drafts.change(actor, draftId, changes);
  return { ...services.drafts.ready(actor, draftId), gameId: actor.game.id };
}

function control(screen: Screen, changes?: (...ids: number[]) => DraftChanges): Control | Form {
  return ofGame((context, draftId, ...ids) => screen(draftOf(context, draftId, changes?.(...ids)), ids[0] ?? 0));
}

const rewordForm: Form = {
  open(context, draftId, at = 0) {
    const type = draftOf(context, draftId).draft.types[at];
    return { title: `Reword ${type?.name}`, fields: typeFields(type) };
  },
  submit: (context, { values: { name, description } }, draftId, at = 0) =>
    draftTypeView(draftOf(context, draftId, { types: { [at]: { name, description } } }), at),
};

const sideForm: Form = {
  open(context, draftId, at = 0) {
    const side = draftOf(context, draftId).draft.sides[at];
    return { title: `Change ${side?.name}`, fields: sideFields(side) };
  },
  submit: (context, { values: { name, colour, looks } }, draftId, at = 0) =>
    draftView(draftOf(context, draftId, { sides: { [at]: { name, colour, looks } } })),
};

const answerForm: Form = {
  open(context, draftId, at = 0) {
    const { question, answer, suggestion } = draftOf(context, draftId).draft.questions[at] ?? {};
    const field = textField('answer', 'Your answer', 'ruling', { help: question, value: answer || suggestion });
    return { title: 'A house rule', fields: [field] };
  },
  submit: (context, { values: { answer } }, draftId, at = 0) =>
    nextQuestionView(draftOf(context, draftId, { questions: { [at]: { answer, takesSuggestion: false } } }), at),
};

export const DRAFT_CHANGES = {
  'draft-show': control(draftView),
  'draft-type': control(draftTypeView),
  'draft-question': control(draftQuestionView),
  'draft-turns': control(draftView, (on) => ({ takeTurns: on === 1 })),
  'draft-count': control(draftTypeView, (at, side, count) => ({ sides: { [side]: { counts: { [at]: count } } } })),
  'draft-drop': control(draftTypeView, (at, dropped) => ({ types: { [at]: { dropped: dropped === 1 } } })),
  'draft-suggest': control(nextQuestionView, (at, taken) => ({
    questions: { [at]: { takesSuggestion: taken === 1, answer: '' } },
  })),
  'draft-reword': ofGame(rewordForm),
  'draft-side': ofGame(sideForm),
  'draft-answer': ofGame(answerForm),
};
