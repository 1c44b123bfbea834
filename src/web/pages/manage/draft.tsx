// The manage page's draft: the offer, the wait, and the whole draft as one form.

import { directionOf } from '../../../game/direction.ts';
import { countInGame, decidesTurns, named } from '../../../game/draft/additions.ts';
import type { DraftSide, DraftType, Question } from '../../../game/draft/draft.ts';
import { plural } from '../../../game/text.ts';
import type { DraftOffer, ReadyDraft } from '../../../services/drafts/drafts.ts';
import { hasFeedbackUnder } from '../../components/feedback.tsx';
import { CheckField, FileField, InputField, PHOTOS, StepperField, TextAreaField } from '../../components/fields.tsx';
import { Drawer, Fold } from '../../components/fold.tsx';
import { ActionButton, ConfirmButton, Form, Submit } from '../../components/form.tsx';
import { Warning } from '../../components/prose.tsx';
import { draftField } from '../../draft-form.ts';
import { type Part, part, partsOf } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import type { ManageContext, ManageProps } from './context.ts';

const MOST_COLUMNS = 2;

/** An entry of one of the draft's lists, and its place there. */
interface EntryProps<Entry> {
  state: ReadyDraft;
  entry: Entry;
  at: number;
  open: boolean;
}

/** A game that has types already gets the offer folded away. */
function OfferCard({ context: { table, game, base, types, draft }, offer }: ManageProps & { offer: DraftOffer }): Html {
  const hasFailed = draft.stage === 'failed';
  const hint = table.services.setupPhotos.has(game)
    ? 'Your last one is kept, and is used unless you choose another.'
    : 'The model counts the pieces in it, and it can be played as the first turn.';
  return (
    <Drawer id="draft-fold" summary="Draft more from the rules" plain={types.length === 0 || hasFailed}>
      {hasFailed && <Warning text={draft.problem} />}
      <Form id="draft" action={`${base}/drafts`} files>
        <p>A model can draft the piece types and sides from the rules. Nothing is added until you accept it.</p>
        {offer.caveat && <p class="warning">{offer.caveat}</p>}
        <FileField
          name="setup_photo"
          label="Photo of the set-up (optional)"
          hint={hint}
          accept={PHOTOS}
          edge={table.services.turns.photoEdge}
        />
        <Submit label="Draft the pieces" />
        <p class="hint">{offer.terms}</p>
      </Form>
    </Drawer>
  );
}

function Counts({ state: { draft, base }, entry: type, at }: EntryProps<DraftType>): Html {
  return (
    <div class="steppers">
      {draft.sides.map((side, sideAt) => {
        const had = countInGame(base, side, type);
        return had > 0 ? (
          <p class="hint">
            <bdi>{side.name}</bdi> has {had} already
          </p>
        ) : (
          <StepperField
            name={draftField('side', sideAt, `count-${at}`)}
            label={side.name}
            what={`${side.name} ${type.name}`}
            value={String(side.counts[at] ?? '')}
          />
        );
      })}
    </div>
  );
}

function TypeEntry(props: EntryProps<DraftType>): Html {
  const { state, entry: type, at, open } = props;
  const isInGame = named(state.base.pieceTypes, type.name) !== undefined;
  const description = isInGame ? 'The game keeps its own description.' : type.description;
  const summary = (
    <>
      <span class="hint clipped" dir={directionOf(description)}>
        {description}
      </span>{' '}
      <b>Edit</b>
    </>
  );
  return (
    <div class="entry">
      <CheckField name={draftField('type', at, 'kept')} label={type.name} checked={!type.dropped} />
      <Counts {...props} />
      <Fold id={`draft-${state.id}-type-${at}`} class="wording" summary={summary} open={open}>
        <InputField name={draftField('type', at, 'name')} label="Name" value={type.name} />
        <TextAreaField
          name={draftField('type', at, 'description')}
          label="Description"
          value={type.description}
          rows={7}
        />
      </Fold>
    </div>
  );
}

/** One or two sides fit beside a type's name, as columns. With more, each count shows its own label. */
function TypeTable({ state, open }: { state: ReadyDraft; open: boolean }): Html {
  const { sides, types } = state.draft;
  const hasColumns = sides.length <= MOST_COLUMNS;
  return (
    <div class={hasColumns ? 'stack tight columns' : 'stack tight'}>
      {hasColumns && (
        <div class="column-heads" aria-hidden="true">
          {sides.map(({ name }) => (
            <bdi>{name}</bdi>
          ))}
        </div>
      )}
      {types.map((type, at) => (
        <TypeEntry state={state} open={open} entry={type} at={at} />
      ))}
    </div>
  );
}

function SideEntry({ state, entry: side, at, open }: EntryProps<DraftSide>): Html {
  const isInGame = named(state.base.sides, side.name) !== undefined;
  const summary = [side.name, isInGame ? 'in the game already' : side.looks].filter(Boolean).join(' · ');
  return (
    <Fold id={`draft-${state.id}-side-${at}`} summary={summary} open={open}>
      <InputField name={draftField('side', at, 'name')} label="Side name" value={side.name} />
      {!isInGame && <InputField name={draftField('side', at, 'colour')} label="Colour" value={side.colour} />}
      {!isInGame && <InputField name={draftField('side', at, 'looks')} label="Looks" value={side.looks} />}
    </Fold>
  );
}

function QuestionEntry({ state, entry, at, open }: EntryProps<Question>): Html {
  const { question, quote, suggestion, takesSuggestion, answer } = entry;
  return (
    <div class="entry question">
      <p>
        <b>{question}</b>
      </p>
      {suggestion && (
        <CheckField name={draftField('question', at, 'suggestion')} label={suggestion} checked={takesSuggestion} />
      )}
      <Fold id={`draft-${state.id}-question-${at}`} summary="Answer" open={open || answer !== ''}>
        {quote && (
          <p class="hint">
            The rules say: <q>{quote}</q>
          </p>
        )}
        <InputField
          name={draftField('question', at, 'answer')}
          label="Your answer"
          hint="It takes the suggestion's place."
          value={answer}
        />
      </Fold>
    </div>
  );
}

function DraftCard({ context: { base }, state }: ManageProps & { state: ReadyDraft }): Html {
  const { id, draft, cautions, namesGame } = state;
  const action = `${base}/drafts/${id}`;
  const shared = { state, open: hasFeedbackUnder(action) };
  return (
    <div class="card stack tight draft">
      <h3 data-announce="The draft is ready.">
        The draft: {plural(draft.types.length, 'piece type')}, {plural(draft.sides.length, 'side')}
      </h3>
      {cautions.map((caution) => (
        <p class="warning">{caution}</p>
      ))}
      <Form id={`draft-${id}`} action={action} class="stack tight" mode="edit">
        <p class="hint">A model wrote this, so check it, the counts above all. Untick a type to drop it.</p>
        {namesGame && <InputField name="name" label="Name of the game" value={draft.name} />}
        <div class="actions draft-sides">
          {draft.sides.map((side, at) => (
            <SideEntry {...shared} entry={side} at={at} />
          ))}
        </div>
        {decidesTurns(state.base) && (
          <CheckField name="take_turns" label="Sides take turns" checked={draft.takeTurns} />
        )}
        <TypeTable {...shared} />
        {draft.questions.length > 0 && (
          <p class="entry hint">
            The rules leave these open. Tick a suggestion, or answer, to make a house rule, which wins over a
            description.
          </p>
        )}
        {draft.questions.map((question, at) => (
          <QuestionEntry {...shared} entry={question} at={at} />
        ))}
        {/* Enter in a field presses the first button, which must not be the one that accepts. */}
        <div class="actions verdict">
          <Submit label="Save for later" variant="quiet" />
          <Submit label="Accept the draft" name="accept" value="yes" />
        </div>
      </Form>
      <ConfirmButton id="draft-discard" action={`${action}/discard`} label="Discard the draft">
        {state.discarding}
      </ConfirmButton>
    </div>
  );
}

function Waiting({ context: { base }, id, delay }: ManageProps & { id: number; delay: string }): Html {
  return (
    <div class="card stack">
      <p>The model is drafting, which may take a minute. The draft will be here when you come back.</p>
      {delay && <p>{delay}</p>}
      <progress aria-label="Drafting" />
      <ActionButton id="draft-cancel" action={`${base}/drafts/${id}/discard`} label="Cancel" />
    </div>
  );
}

export function draftParts(context: ManageContext): Part[] {
  const { table, game, types, draft: state } = context;
  if (game.ended) return [];
  if (state.stage === 'ready') return [part(`draft-part-${state.id}`, <DraftCard context={context} state={state} />)];
  if (state.stage === 'running')
    return [part('draft-waiting', <Waiting context={context} id={state.id} delay={state.delay} />)];
  const offer = table.services.drafts.offer(game);
  const added = state.stage === 'accepted' && !context.turn && types.length > 0 && (
    <p class="banner">
      The draft added {state.added}. Next, <a href="#invite-title">invite your players</a>.
    </p>
  );
  return partsOf({ 'draft-added': added, 'draft-offer': offer && <OfferCard context={context} offer={offer} /> });
}
