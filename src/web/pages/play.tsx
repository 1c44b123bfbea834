import { LIMITS } from '../../game/limits.ts';
import { gamePath } from '../../game/links.ts';
import type { TurnView } from '../../services/moves/views.ts';
import { Chip } from '../components/chip.tsx';
import { GameBanners } from '../components/game-status.tsx';
import { BackLink, Layout, Title } from '../components/layout.tsx';
import { Prose } from '../components/prose.tsx';
import type { LiveState } from '../live/live.ts';
import { memoize, type Part, part, Region, type Regions } from '../live/regions.ts';
import type { Html } from '../render.ts';
import { aboutParts } from './about.tsx';
import { Dock, nextSideParts } from './dock.tsx';
import { mapParts } from './map.tsx';
import { budgetParts } from './money.tsx';
import { pieceOfferParts } from './piece-offers.tsx';
import { pieceParts } from './pieces.tsx';
import type { PlayContext } from './play-context.ts';
import { sheetParts } from './sheet.tsx';
import { behindParts, turnRegions, undoneParts } from './turn.tsx';

function NoTurnYet({ demo }: { demo: boolean }): Html {
  const how = demo ? 'Press the button below' : 'When the pieces are on the board, anyone can take a photo';
  return (
    <div class="stack">
      <h2>Moves</h2>
      <p class="empty">No turn yet. {how}, and every piece will answer here.</p>
    </div>
  );
}

function moveRegions(view: TurnView | undefined, context: PlayContext): Regions {
  const { game } = context.overview;
  if (!view) {
    const turn = [part('turn-none', <NoTurnYet demo={game.demo} />)];
    return { turn, map: [], 'map-tools': [], 'move-list': [], 'turn-foot': [] };
  }
  return {
    ...turnRegions(view, context),
    map: mapParts(view, game, context.seat),
    'move-list': sheetParts(view, context),
  };
}

/** The label of the link to the moves, which counts them during a turn: "Moves 3/8". */
const jumpPart = memoize(({ latest }: LiveState): Part => {
  const moves = latest?.moves ?? [];
  const moved = moves.filter((move) => move.moved && move.status !== 'rethinking');
  const label = latest?.turn.status === 'running' ? `Moves ${moved.length}/${moves.length}` : 'Moves';
  return part('jump-label', <span data-turn={latest?.turn.id ?? 0}>{label}</span>);
});

/** The data attributes tell the page's script how far to shrink a photo. */
function Heading({ context: { table, player, overview, seat } }: { context: PlayContext }): Html {
  const { game } = overview;
  const edge = game.settings.zoom ? LIMITS.originalEdge : table.services.turns.photoEdge;
  return (
    <div class="stack tight" data-photo-edge={edge} data-photo-bytes={LIMITS.photoBytes}>
      <p class="hint">
        Game {game.code} · playing as <Chip player={player} />
      </p>
      <Title text={game.name} />
      <GameBanners game={game} seat={seat} />
    </div>
  );
}

export function playRegions(context: PlayContext, gameChanged: boolean): Regions {
  const { table, state, earlier } = context;
  const { latest, undone } = state;
  const { game } = context.overview;
  const view = earlier && latest && earlier < latest.turn.number ? table.services.turns.show(game, earlier) : latest;
  const turn = {
    ...moveRegions(view, context),
    'piece-list': pieceParts(latest, context),
    undone: [...undoneParts(undone, context), ...budgetParts(state, table)],
    behind: behindParts(view, latest, context.base),
    'next-side': nextSideParts(context.overview),
    jump: [jumpPart(state)],
  };
  if (!gameChanged) return turn;
  return {
    ...turn,
    head: [part('game-head', <Heading context={context} />)],
    'piece-offers': pieceOfferParts(context),
    about: aboutParts(context),
  };
}

/** The page's script shows Mine when it would make a difference. */
function PageNav({ regions, playerId }: { regions: Regions; playerId: number }): Html {
  return (
    <nav aria-label="On this page">
      <button type="button" id="mine" data-player={playerId} aria-pressed="false" hidden>
        <span>Mine</span>
      </button>
      <a href="#moves">
        <Region regions={regions} id="jump" class="" />
      </a>
      <a href="#pieces">Pieces</a>
      <a href="#about">Rules</a>
    </nav>
  );
}

export function playPage(context: PlayContext): Html {
  const { name, player, overview, base, earlier } = context;
  const regions = playRegions(context, true);
  return (
    <Layout
      title={`${overview.game.name} · ${name}`}
      class="play"
      events={`${base}/events${earlier ? `?turn=${earlier}` : ''}`}
      nav={<PageNav regions={regions} playerId={player.id} />}
    >
      <Region regions={regions} id="head" />
      <section id="moves" aria-label="Moves">
        <Region regions={regions} id="undone" />
        <Region regions={regions} id="turn" class="spread tight" />
        <div class="map-frame">
          <div class="map-window">
            <Region regions={regions} id="map" class="map" />
          </div>
          <Region regions={regions} id="map-tools" class="" />
        </div>
        <Region regions={regions} id="move-list" class="sheet" />
        <Region regions={regions} id="turn-foot" />
      </section>
      <section id="pieces" class="stack" aria-labelledby="pieces-title">
        <h2 id="pieces-title">My pieces</h2>
        <Region regions={regions} id="piece-list" class="stack tight" />
        <Region regions={regions} id="piece-offers" />
      </section>
      <Region regions={regions} id="about" />
      <Dock context={context}>
        <p id="bubble" aria-hidden="true" hidden />
        <Region regions={regions} id="behind" />
        <Region regions={regions} id="next-side" />
      </Dock>
      <a class="button rejoin" href={gamePath(overview.game)}>
        Go to the game's join page
      </a>
    </Layout>
  );
}

export function promptPage(title: string, prompt: string, base: string): Html {
  return (
    <Layout title={title} nav={<BackLink href={`${base}#moves`} to="the moves" />}>
      <h1>{title}</h1>
      <p class="hint">This is exactly what the piece was told.</p>
      <Prose class="card prose" text={prompt} />
    </Layout>
  );
}
