// Who has which pieces, and the buttons that take a side or a piece, or deal the rest.
import { sideColour } from '../../game/colours.ts';
import { groupOf } from '../../game/roster/whereabouts.ts';
import { byType, type SideState, sidesOf, teamOf } from '../../game/sides.ts';
import { plural } from '../../game/text.ts';
import type { Piece, Player } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import { owns } from '../../services/people/actor.ts';
import { Chip } from '../components/chip.tsx';
import { ActionButton } from '../components/form.tsx';
import { type Part, part } from '../live/regions.ts';
import type { Html } from '../render.ts';
import type { Forms } from './forms.ts';
import type { PlayContext } from './play-context.ts';

/** How many of a side's pieces each player has, and how many wait for an owner. */
export function SideOwners({ side, players }: { side: SideState<Piece>; players: Player[] }): Html {
  const { pieces, waiting } = side;
  return (
    <span class="chips">
      {teamOf(side, players).map(({ id, name, colour }) => (
        <Chip player={{ name: `${name} ${pieces.filter(({ ownerId }) => ownerId === id).length}`, colour }} />
      ))}
      {waiting.length > 0 && <span class="hint">{waiting.length} waiting</span>}
    </span>
  );
}

/** A side's name, in its colour if it has one. */
export function SideName({ name, pieces }: { name: string; pieces: Piece[] }): Html {
  const colour = sideColour(name, pieces.find(({ side }) => side === name)?.sideColour ?? '');
  return colour ? <Chip player={{ name, colour }} /> : <bdi>{name}</bdi>;
}

export function canDeal({ pieces, game }: Overview): boolean {
  return !game.ended && pieces.some(({ ownerId }) => ownerId === null);
}

export function DealButton({ players, forms, base }: { players: Player[]; forms: Forms; base: string }): Html {
  const label = `Deal the rest among ${plural(players.length, 'player')}`;
  return <ActionButton forms={forms} id="deal" action={`${base}/deal`} label={label} variant="primary" />;
}

/** Names pieces of one type: "pawn × 8", or a single piece's own name. */
function describeGroup([first, ...others]: [Piece, ...Piece[]]): string {
  return others.length > 0 ? `${groupOf(first)} × ${others.length + 1}` : first.name;
}

function isNewcomer({ actor, overview }: PlayContext): boolean {
  const isOnTeam = overview.players.some(({ id, side }) => id === actor.player?.id && side);
  return !isOnTeam && !overview.game.ended && !overview.pieces.some((piece) => owns(actor, piece));
}

function SideCard({ side, index, context }: { side: SideState<Piece>; index: number; context: PlayContext }): Html {
  const { overview, forms, base } = context;
  const { name, waiting } = side;
  const isOpen = waiting.length > 0;
  return (
    <article class="card stack tight">
      <header>
        <div>
          <h3>{name ? <SideName name={name} pieces={side.pieces} /> : 'Without an owner'}</h3>
          <SideOwners side={name ? side : { ...side, pieces: waiting }} players={overview.players} />
        </div>
        {name && (isOpen || isNewcomer(context)) && (
          <ActionButton
            forms={forms}
            id={`take-${index}`}
            action={`${base}/sides/${side.pieces[0]?.id}/take`}
            label={`${isOpen ? 'Take' : 'Join'} ${name}`}
            variant="primary"
          />
        )}
      </header>
      {name && isOpen && <p class="hint">Or take one piece:</p>}
      {isOpen && (
        <div class="actions">
          {byType(waiting).map((group) => (
            <ActionButton
              forms={forms}
              id={`take-${index}-${group[0].typeId}`}
              action={`${base}/pieces/${group[0].id}/take`}
              label={describeGroup(group)}
            />
          ))}
        </div>
      )}
    </article>
  );
}

/** The sides on a player's page. They show while a piece waits or the player has none, or a wrong tap can be taken back. */
export function sideOfferParts(context: PlayContext): Part[] {
  const { actor, overview, forms, base } = context;
  const { pieces, players, turn } = overview;
  const sides = sidesOf(pieces);
  const cards =
    isNewcomer(context) || sides.some(({ waiting }) => waiting.length > 0)
      ? sides.map((side, index) => part(`side-${index}`, <SideCard side={side} index={index} context={context} />))
      : [];
  const team = overview.players.find(({ id }) => id === actor.player?.id)?.side;
  if (team && !pieces.some((piece) => owns(actor, piece))) {
    const advice = (
      <p class="empty">
        You have joined <bdi>{team}</bdi>. Ask a teammate to give you one of its pieces.
      </p>
    );
    cards.push(part('side-joined', advice));
  }
  const mayDeal = actor.manager && canDeal(overview);
  const mayPutBack = !turn && pieces.some((piece) => piece.side && owns(actor, piece));
  if (!mayDeal && !mayPutBack) return cards;
  const buttons = (
    <div class="actions">
      {mayDeal && <DealButton players={players} forms={forms} base={base} />}
      {mayPutBack && <ActionButton forms={forms} id="put-back" action={`${base}/put-back`} label="Put mine back" />}
    </div>
  );
  return [...cards, part('side-actions', buttons)];
}

/** Who has which pieces, for the shared screen before the first photo. */
export function Lineup({ overview: { pieces, players } }: { overview: Overview }): Html {
  const describe = (some: Piece[]): string => byType(some).map(describeGroup).join(', ');
  const openSides = sidesOf(pieces).filter(({ waiting }) => waiting.length > 0);
  return (
    <>
      {players.length === 0 && <p>Nobody has joined yet.</p>}
      <dl class="roster">
        {players.map((player) => (
          <>
            <dt>
              <Chip player={player} />
            </dt>
            <dd>{describe(pieces.filter(({ ownerId }) => ownerId === player.id)) || 'no pieces yet'}</dd>
          </>
        ))}
        {openSides.map(({ name, waiting }) => (
          <>
            <dt>
              <bdi>{name || 'No side'}</bdi>, waiting
            </dt>
            <dd>{describe(waiting)}</dd>
          </>
        ))}
      </dl>
    </>
  );
}
