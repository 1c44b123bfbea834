// Who has which pieces, and the buttons that take a side or a piece, or deal the rest.

import { sideColour } from '../../game/colours.ts';
import { groupOf } from '../../game/roster/whereabouts.ts';
import type { Squad } from '../../game/sides/sides.ts';
import { byType, sidesOfPlayer, squadOf } from '../../game/sides/sides.ts';
import { plural } from '../../game/text.ts';
import type { Piece, Player, Side } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import { Chip } from '../components/chip.tsx';
import { ActionButton } from '../components/form.tsx';
import { Term } from '../components/prose.tsx';
import { type Part, part, partsOf } from '../live/regions.ts';
import type { Html } from '../render.ts';
import type { PlayContext } from './play-context.ts';

/** How many of a side's pieces each player has, and how many wait for an owner. */
export function SideOwners({ squad: { pieces, waiting, team } }: { squad: Squad }): Html {
  return (
    <span class="chips">
      {team.map(({ id, name, colour }) => (
        <Chip player={{ name: `${name} ${pieces.filter(({ ownerId }) => ownerId === id).length}`, colour }} />
      ))}
      {waiting.length > 0 && <span class="hint">{waiting.length} waiting</span>}
    </span>
  );
}

/** A side's name, in its colour if it has one. */
export function SideName({ side }: { side: Side }): Html {
  const { name } = side;
  const colour = sideColour(name, side.colour);
  return colour ? <Chip player={{ name, colour }} /> : <bdi>{name}</bdi>;
}

export function canDeal({ pieces, game }: Overview): boolean {
  return !game.ended && pieces.some(({ ownerId }) => ownerId === null);
}

export function DealButton({ players, base }: { players: Player[]; base: string }): Html {
  const label = `Deal the rest among ${plural(players.length, 'player')}`;
  return <ActionButton id="deal" action={`${base}/deal`} label={label} variant="primary" />;
}

/** Names pieces of one type: "pawn × 8", or a single piece's own name. */
function describeGroup([first, ...others]: [Piece, ...Piece[]]): string {
  return others.length > 0 ? `${groupOf(first)} × ${others.length + 1}` : first.name;
}

function isNewcomer({ player, mine, overview }: PlayContext): boolean {
  return mine.length === 0 && !overview.game.ended && sidesOfPlayer(overview.sides, player).length === 0;
}

/** With no `side`, the card is for the pieces that wait on no side. */
function SideCard({ side, squad, context }: { side?: Side; squad: Squad; context: PlayContext }): Html {
  const { base } = context;
  const id = `take-${side?.id ?? 0}`;
  const isOpen = squad.waiting.length > 0;
  return (
    <article class="card stack tight">
      <header>
        <div>
          <h3>{side ? <SideName side={side} /> : 'Without an owner'}</h3>
          <SideOwners squad={squad} />
        </div>
        {side && (isOpen || isNewcomer(context)) && (
          <ActionButton
            id={id}
            action={`${base}/side/${side.id}/take`}
            label={`${isOpen ? 'Take' : 'Join'} ${side.name}`}
            variant="primary"
          />
        )}
      </header>
      {side && isOpen && <p class="hint">Or take one piece:</p>}
      {isOpen && (
        <div class="actions">
          {byType(squad.waiting).map((group) => (
            <ActionButton
              id={`${id}-${group[0].typeId}`}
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
  const { player, manager, mine, overview, base } = context;
  const { sides, pieces, players, turn } = overview;
  const shown = isNewcomer(context) || canDeal(overview) ? sides : [];
  const cards = shown.map((side) => part(`side-${side.id}`, <SideCard side={side} squad={side} context={context} />));
  const sideless = squadOf(null, pieces, []);
  const unowned = sideless.waiting.length > 0 && <SideCard squad={sideless} context={context} />;
  const [joined] = sidesOfPlayer(sides, player);
  const advice = joined && mine.length === 0 && (
    <p class="empty">
      You have joined <bdi>{joined.name}</bdi>.{' '}
      {joined.pieces.length > 0
        ? 'Ask a teammate to give you one of its pieces.'
        : 'It has no pieces yet, so add one below.'}
    </p>
  );
  const mayDeal = manager && canDeal(overview);
  const mayPutBack = !turn && mine.some(({ side }) => side);
  const buttons = (mayDeal || mayPutBack) && (
    <div class="actions">
      {mayDeal && <DealButton players={players} base={base} />}
      {mayPutBack && <ActionButton id="put-back" action={`${base}/put-back`} label="Put mine back" />}
    </div>
  );
  return [...cards, ...partsOf({ 'side-none': unowned, 'side-joined': advice, 'side-actions': buttons })];
}

/** Who has which pieces, for the shared screen before the first photo. */
export function Lineup({ overview: { sides, pieces, players } }: { overview: Overview }): Html {
  const describe = (some: Piece[]): string => byType(some).map(describeGroup).join(', ');
  const piecesOf = ({ id }: Player): Piece[] => pieces.filter(({ ownerId }) => ownerId === id);
  const openSides = [...sides, { name: 'No side', ...squadOf(null, pieces, []) }].filter(
    ({ waiting }) => waiting.length > 0,
  );
  return (
    <>
      {players.length === 0 && <p>Nobody has joined yet.</p>}
      <dl class="roster">
        {players.map((player) => (
          <Term name={<Chip player={player} />} text={describe(piecesOf(player)) || 'no pieces yet'} />
        ))}
        {openSides.map(({ name, waiting }) => (
          <Term name={[<bdi>{name}</bdi>, ', waiting']} text={describe(waiting)} />
        ))}
      </dl>
    </>
  );
}
