// The shared screen, which everyone watches and nobody has to touch.

import { gamePath, type Site } from '../../game/links.ts';
import { numberOf } from '../../game/turn/facts.ts';
import type { Game, Move } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import { pieceClass } from '../assets.ts';
import { GameBanners } from '../components/game-status.tsx';
import { Invitation } from '../components/invitation.tsx';
import { Layout, Title } from '../components/layout.tsx';
import type { LiveState } from '../live/live.ts';
import { type Part, part, Region, type Regions } from '../live/regions.ts';
import type { Html } from '../render.ts';
import { Speech } from './gist.tsx';
import { mapParts } from './map.tsx';
import { ReplayButtons, ReplayFrame } from './replay.tsx';
import { plainSheetParts } from './sheet.tsx';
import { Lineup, SideName } from './sides.tsx';
import { TurnNote, TurnProgress, undoneParts } from './turn.tsx';

function Said({ move }: { move: Move }): Html {
  return (
    <p class={`said ${pieceClass(move)}`}>
      <span class="number">{numberOf(move)}</span>
      <span class="gist">
        <b>
          <bdi>{move.piece.name}</bdi>
        </b>{' '}
        <Speech move={move} />
      </span>
    </p>
  );
}

/** The speeches in their order of arrival. The page's script shows one at a time, so that each can be read. */
function speechParts(moves: Move[]): Part[] {
  const cameAt = ({ askedAt, answer }: Move): number => askedAt + (answer?.tookMs ?? 0);
  return moves
    .filter(({ answer }) => answer?.speech)
    .sort((a, b) => cameAt(a) - cameAt(b))
    .map((move) => ({ id: `speech-${move.id}`, key: String(move.askedAt), draw: () => <Said move={move} /> }));
}

function NextSide({ overview: { nextSide, sides } }: { overview: Overview }): Html | null {
  const side = sides.find(({ name }) => name === nextSide);
  return side ? (
    <b>
      <SideName side={side} /> plays next
    </b>
  ) : null;
}

function Waiting({ overview }: { overview: Overview }): Html {
  return (
    <div class="empty stack">
      <p class="progress">Waiting for the first photo</p>
      <NextSide overview={overview} />
      <Lineup overview={overview} />
    </div>
  );
}

function Heading({ game }: { game: Game }): Html {
  return (
    <div class="stack tight">
      <Title text={game.name} />
      <GameBanners game={game} page="board" />
    </div>
  );
}

export function boardRegions(site: Site, { overview, latest, undone }: LiveState, gameChanged: boolean): Regions {
  const { game } = overview;
  const progress = latest && (
    <>
      <TurnProgress view={latest} />
      <TurnNote turn={latest.turn} />
      {latest.turn.status !== 'running' && <NextSide overview={overview} />}
    </>
  );
  const turn = {
    undone: undoneParts(undone),
    turn: [progress ? part('turn-progress', progress) : part('turn-none', <Waiting overview={overview} />)],
    map: latest ? mapParts(latest, game) : [],
    speech: speechParts(latest?.moves ?? []),
    'move-list': latest ? plainSheetParts(latest, overview) : [],
  };
  if (!gameChanged) return turn;
  const invitation = <Invitation game={game} site={site} />;
  return { ...turn, head: [part('game-head', <Heading game={game} />)], invite: [part('invite-card', invitation)] };
}

export function boardPage(site: Site, state: LiveState): Html {
  const { game } = state.overview;
  const regions = boardRegions(site, state, true);
  return (
    <Layout title={`${game.name} · board`} class="board" events={`${gamePath(game)}/board/events`}>
      <div class="side">
        <Region regions={regions} id="head" />
        <Region regions={regions} id="map" class="map" />
        <Region regions={regions} id="speech" class="speech-strip" />
        <Region regions={regions} id="invite" />
      </div>
      <section aria-label="Moves">
        <Region regions={regions} id="undone" />
        <div class="wall-head">
          <Region regions={regions} id="turn" />
          <p id="wall-page" class="wall-page" />
          <ReplayButtons />
        </div>
        <Region regions={regions} id="move-list" class="sheet wall" />
      </section>
      <ReplayFrame game={game} />
    </Layout>
  );
}
