// A draft in Discord: all of it in one message, and a screen for each piece type and each question.
import { countInGame, decidesTurns, named } from '../../game/draft/additions.ts';
import { answerOf, type DraftType, type Question } from '../../game/draft/draft.ts';
import { chunk } from '../../game/lists.ts';
import { clip, oneLine } from '../../game/text.ts';
import type { ReadyDraft } from '../../services/drafts/drafts.ts';
import { type Address, button, buttons, choice, menu, type View } from './components.ts';
import { layOut, type Part } from './layout.ts';
import { bold, DESCRIPTION_WEIGHT, EMBEDS_WEIGHT, escapeText, excerpt, fit } from './markdown.ts';
import { BRAND_COLOUR } from './panel.ts';

/** A ready draft, with the game that its controls belong to. */
export type ShownDraft = ReadyDraft & { gameId: number };

const SIDES_A_ROW = 2;
/** Weight that is kept back for an embed's title and footer. */
const FRAME_WEIGHT = 2000;

function addressIn({ gameId, id }: ShownDraft): (...address: Address) => Address {
  return (name, ...ids) => [name, gameId, id, ...ids];
}

function describeCounts({ draft, base }: ShownDraft, type: DraftType, at: number): string {
  if (type.dropped) return 'dropped';
  const counts = draft.sides.map((side) => {
    const had = countInGame(base, side, type);
    return `${clip(side.name, 20)} ${had > 0 ? `has ${had}` : (side.counts[at] ?? '?')}`;
  });
  return counts.join(', ');
}

function descriptionOf({ base }: ShownDraft, { name, description }: DraftType): string {
  return named(base.pieceTypes, name) ? 'The game has this type, and keeps its own description.' : description;
}

function describeAnswer(question: Question): string {
  const answer = answerOf(question);
  return answer
    ? `House rule: ${answer}`
    : `Not answered. ${question.suggestion && `Suggestion: ${question.suggestion}`}`;
}

/** Names and counts get their room first, then questions, and descriptions last. */
function summarise(shown: ShownDraft): string {
  const { draft, cautions } = shown;
  const line = (rank: number, text: string, before = ''): Part => ({ text, before, rank, least: 0, most: 2400 });
  const parts = [
    ...cautions.map((caution) => line(0, escapeText(caution), '⚠️ ')),
    ...draft.sides.map(({ name, colour, looks }, at) =>
      line(1, [`Side ${at + 1}: ${bold(name)}`, ...[colour, looks].filter(Boolean).map(escapeText)].join(' · ')),
    ),
    ...draft.types.flatMap((type, at) => [
      line(1, `${bold(type.name)}: ${escapeText(describeCounts(shown, type, at))}`, '\n'),
      ...(type.dropped ? [] : [line(3, escapeText(oneLine(descriptionOf(shown, type))))]),
    ]),
    ...draft.questions.flatMap((question) => [
      line(2, escapeText(question.question), '\n❓ '),
      line(2, escapeText(describeAnswer(question)), '-# '),
    ]),
  ];
  const [laid] = layOut([parts], EMBEDS_WEIGHT - FRAME_WEIGHT);
  return fit(laid?.description || 'Choose a piece type to see it.', DESCRIPTION_WEIGHT);
}

export function draftView(shown: ShownDraft): View {
  const { draft, base, namesGame } = shown;
  const to = addressIn(shown);
  const title = excerpt(`The draft of ${(namesGame && draft.name) || base.name}`, 200);
  const types = draft.types.map((type, at) => choice(type.name, at, describeCounts(shown, type, at)));
  const sides = draft.sides.flatMap(({ name, looks }, at) => (named(base.sides, name) ? [] : choice(name, at, looks)));
  const turns = `Sides take turns: ${draft.takeTurns ? 'on' : 'off'}`;
  return {
    content: 'A model wrote this, so check it, the counts above all. Nothing is in the game until you accept it.',
    embeds: [{ title, description: summarise(shown), color: BRAND_COLOUR }],
    components: [
      ...menu('Change a count, or drop or reword a type', to('draft-type'), types),
      ...menu('Change a side', to('draft-side'), sides),
      ...buttons(
        button('Accept the draft', to('draft-accept'), 'main'),
        draft.questions.length > 0 && button('Answer the questions', to('draft-question', 0)),
        decidesTurns(base) && button(turns, to('draft-turns', Number(!draft.takeTurns))),
        button('Discard', to('draft-ask-discard'), 'danger'),
      ),
    ],
  };
}

/** A count's button holds the number that it sets, so that a double tap sets it only once. */
export function draftTypeView(shown: ShownDraft, at: number): View {
  const { draft, base } = shown;
  const type = draft.types[at];
  if (!type) return draftView(shown);
  const to = addressIn(shown);
  const steppers = draft.sides.flatMap((side, sideAt) => {
    if (type.dropped || countInGame(base, side, type) > 0) return [];
    const [count, name] = [side.counts[at] ?? 0, clip(side.name, 30)];
    const fewer = button(`${name} −1`, to('draft-count', at, sideAt, Math.max(0, count - 1)));
    return [[fewer, button(`${name} +1`, to('draft-count', at, sideAt, count + 1))]];
  });
  const description = `${excerpt(descriptionOf(shown, type), 3000)}\n\n${bold(describeCounts(shown, type, at) || 'On no side')}`;
  return {
    embeds: [{ title: excerpt(type.name, 200), description, color: BRAND_COLOUR }],
    components: [
      ...chunk(steppers, SIDES_A_ROW).flatMap((row) => buttons(...row.flat())),
      ...buttons(
        button('Whole draft', to('draft-show'), 'main'),
        at + 1 < draft.types.length && button('Next type', to('draft-type', at + 1)),
        button('Reword', to('draft-reword', at)),
        button(type.dropped ? 'Keep it' : 'Drop it', to('draft-drop', at, Number(!type.dropped))),
      ),
    ],
  };
}

/** Past the last question comes the whole draft. */
export function draftQuestionView(shown: ShownDraft, at: number): View {
  const { questions } = shown.draft;
  const asked = questions[at];
  if (!asked) return draftView(shown);
  const to = addressIn(shown);
  const { question, quote, suggestion, answer } = asked;
  const lines = [
    `**${excerpt(question, 900)}**`,
    quote && `> ${excerpt(quote, 900)}`,
    suggestion && `Suggestion: ${excerpt(suggestion, 900)}`,
    answer && `Your answer: ${excerpt(answer, 900)}`,
  ];
  const footer = { text: 'An answer joins the rules as a house rule, which wins over a description.' };
  return {
    embeds: [
      {
        title: `Question ${at + 1} of ${questions.length}`,
        description: lines.filter(Boolean).join('\n'),
        footer,
        color: BRAND_COLOUR,
      },
    ],
    components: buttons(
      suggestion !== '' && button('Use the suggestion', to('draft-suggest', at, 1), 'main'),
      button('Answer it', to('draft-answer', at)),
      button('Skip', to('draft-suggest', at, 0)),
      button('Whole draft', to('draft-show')),
    ),
  };
}
