// The buttons and forms that change a draft. Each id holds the game's, the draft's, and a place in one of its lists.
import type { DraftChanges } from '../../game/draft/draft.ts';
import type { Context } from '../interactions/context.ts';
import { type Control, type Form, textField } from '../interactions/control.ts';
import type { View } from '../views/components.ts';
import { draftQuestionView, draftTypeView, draftView, type ShownDraft } from '../views/draft.ts';
import { sideFields, typeFields } from './fields.ts';

type Screen = (shown: ShownDraft, at: number) => View;

const nextQuestionView: Screen = (shown, at) => draftQuestionView(shown, at + 1);

function read(context: Context, [gameId = 0, draftId = 0]: number[]): ShownDraft {
  return { ...context.services.drafts.ready(context.actor(gameId), draftId), gameId };
}

function changeAndShow(context: Context, ids: number[], screen: Screen, changes?: DraftChanges): Promise<void> {
  const [gameId, draftId = 0, at = 0] = ids;
  if (changes) context.services.drafts.change(context.actor(gameId), draftId, changes);
  return context.show(screen(read(context, ids), at));
}

function control(screen: Screen, changes?: (...ids: number[]) => DraftChanges): Control {
  return (context, ...ids) => changeAndShow(context, ids, screen, changes?.(...ids.slice(2)));
}

const rewordForm: Form = {
  open(context, ...ids) {
    const type = read(context, ids).draft.types[ids[2] ?? 0];
    return { title: `Reword ${type?.name}`, fields: typeFields(type) };
  },
  submit: (context, { values: { name, description } }, ...ids) =>
    changeAndShow(context, ids, draftTypeView, { types: { [ids[2] ?? 0]: { name, description } } }),
};

const sideForm: Form = {
  open(context, ...ids) {
    const side = read(context, ids).draft.sides[ids[2] ?? 0];
    return { title: `Change ${side?.name}`, fields: sideFields(side) };
  },
  submit: (context, { values: { name, colour, looks } }, ...ids) =>
    changeAndShow(context, ids, draftView, { sides: { [ids[2] ?? 0]: { name, colour, looks } } }),
};

const answerForm: Form = {
  open(context, ...ids) {
    const { question, answer, suggestion } = read(context, ids).draft.questions[ids[2] ?? 0] ?? {};
    const field = textField('answer', 'Your answer', 'ruling', { help: question, value: answer || suggestion });
    return { title: 'A house rule', fields: [field] };
  },
  submit: (context, { values: { answer } }, ...ids) =>
    changeAndShow(context, ids, nextQuestionView, { questions: { [ids[2] ?? 0]: { answer, takesSuggestion: false } } }),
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
  'draft-reword': rewordForm,
  'draft-side': sideForm,
  'draft-answer': answerForm,
};
