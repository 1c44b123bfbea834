// What the manager should do next, and the way into play.
import { gamePath } from '../../../game/links.ts';
import { describeToday, describeTurnCost } from '../../../game/money.ts';
import { toRead } from '../../../game/pages/progress.ts';
import { plural } from '../../../game/text.ts';
import { InputField } from '../../components/fields.tsx';
import { Form, LinkButton, Submit } from '../../components/form.tsx';
import type { Html } from '../../render.ts';
import { canDeal, DealButton } from '../sides.tsx';
import type { ManageContext, ManageProps } from './context.ts';

const STEPS = [
  { id: 'rules-card', label: 'Rules' },
  { id: 'type-list', label: 'Pieces' },
  { id: 'invite', label: 'Invite' },
  { id: 'play', label: 'Play' },
] as const;

function nextStep(context: ManageContext): [id: (typeof STEPS)[number]['id'], advice: string] {
  const { table, game, types, players, pieces, draft, awaitsDraft, hasRules } = context;
  const rulebook = table.services.rulebooks.view(game);
  if (rulebook?.isReading) return ['rules-card', 'Check the pages as they are read'];
  if (!hasRules) return ['rules-card', rulebook ? 'Have the pages read' : 'Give the game its rules'];
  if (draft.stage === 'running' || draft.stage === 'ready') return ['type-list', 'Check the draft, and accept it'];
  if (awaitsDraft && rulebook && toRead(rulebook).length > 0)
    return ['rules-card', 'Have the pages read, or go on to the pieces'];
  if (awaitsDraft) return ['type-list', 'Have the pieces drafted, or add them by hand'];
  if (types.length === 0) return ['type-list', 'Add a piece type'];
  if (players.length === 0) return ['invite', 'Invite your players'];
  if (pieces.every(({ ownerId }) => ownerId === null)) return ['play', 'Let the players get their pieces'];
  return ['play', 'Play the first turn'];
}

/** It is shown until the first turn. */
export function NextStep({ context }: ManageProps): Html | null {
  if (context.turn || context.game.ended) return null;
  const [current, advice] = nextStep(context);
  return (
    <nav class="card stack tight" aria-label="Steps">
      <ol class="steps spread hint">
        {STEPS.map(({ id, label }) => (
          <li aria-current={id === current ? 'step' : undefined}>{label}</li>
        ))}
      </ol>
      <LinkButton href={`#${current}-title`} label={`Next: ${advice}`} variant="primary" />
    </nav>
  );
}

function SetupPhotoForm({ context: { base, seat, pieces } }: ManageProps): Html {
  const waiting = pieces.filter(({ ownerId }) => ownerId === null).length;
  return (
    <Form id="first-turn" action={`${base}/first-turn`}>
      {!seat && <InputField name="name" label="Your name" hint="Letters and digits, with no spaces." required />}
      <Submit label="Play the set-up photo" />
      {waiting > 0 && <p class="hint">It first deals out the {plural(waiting, 'piece')} that nobody has taken.</p>}
    </Form>
  );
}

function describePlay({ turn, nextSide, pieces }: ManageContext): string {
  if (!turn) return 'Any player starts a turn, by photographing the board from their own page.';
  const waiting = pieces.filter(({ ownerId }) => ownerId === null).length;
  return [
    `Turn ${turn.number} ${turn.status === 'running' ? 'is being played' : 'is over'}.`,
    nextSide && `${nextSide} plays next.`,
    waiting > 0 && `Still without an owner: ${plural(waiting, 'piece')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function PlayCard({ context }: ManageProps): Html {
  const { table, game, players, base, seat } = context;
  if (game.ended) return <p class="empty">No more turns can be played.</p>;
  const hasPhoto = table.services.setupPhotos.isPlayable(game);
  const outlook = context.turn ? undefined : table.services.money.outlook(context);
  return (
    <div class="card stack">
      {hasPhoto && <SetupPhotoForm context={context} />}
      <p>{describePlay(context)}</p>
      {outlook?.cost && (
        <p class="hint">
          {describeTurnCost(outlook.cost)} {describeToday(outlook)}
        </p>
      )}
      {players.length > 0 && canDeal(context) && <DealButton players={players} base={base} />}
      <div class="actions">
        <LinkButton
          href={gamePath(game)}
          label={seat ? 'Go to your seat' : 'Take a seat yourself'}
          variant={hasPhoto ? 'quiet' : 'primary'}
        />
        <LinkButton href={`${gamePath(game)}/board`} label="Big screen" />
      </div>
    </div>
  );
}
