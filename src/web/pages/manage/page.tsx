import { gamePath, managePath, type Site, seatPath } from '../../../game/links.ts';
import type { Game, Player } from '../../../game/types.ts';
import { Fold } from '../../components/fold.tsx';
import { ConfirmButton, LinkButton } from '../../components/form.tsx';
import { GameBanners, PlayAgainButton } from '../../components/game-status.tsx';
import { Invitation, LinkBox, QrCode } from '../../components/invitation.tsx';
import { Layout, Section, Title } from '../../components/layout.tsx';
import type { LiveState } from '../../live/live.ts';
import { part, Region, type Regions } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import type { WebTable } from '../../table.ts';
import { budgetParts, SpendingCard } from '../money.tsx';
import type { ManageContext, ManageProps } from './context.ts';
import { draftParts } from './draft.tsx';
import { typeParts } from './piece-types.tsx';
import { playerParts } from './players.tsx';
import { rulesParts } from './rules.tsx';
import { SettingsCard } from './settings.tsx';
import { sideParts } from './sides.tsx';
import { NextStep, PlayCard } from './steps.tsx';

function Heading({ context: { table, game, types } }: ManageProps): Html {
  const { games } = table.services;
  const unoffered = games.unofferedModels({ settings: game.settings, pieceTypes: types });
  return (
    <div class="stack tight">
      <p class="hint">Manage</p>
      <Title text={game.name} />
      <GameBanners game={game} page="manage" />
      {unoffered && <p class="warning">{unoffered}</p>}
      {games.modelAdvice && !game.demo && <p class="warning">No turn can be played yet. {games.modelAdvice}</p>}
    </div>
  );
}

export function manageRegions(
  table: WebTable,
  state: LiveState,
  seat: Player | undefined,
  gameChanged: boolean,
): Regions {
  const { game } = state.overview;
  const draft = table.services.drafts.state(game);
  const context: ManageContext = { ...state.overview, table, seat, draft, base: managePath(game) };
  const withTheTurn = {
    next: [...budgetParts(state, table), part('next-step', <NextStep context={context} />)],
    play: [part('play-card', <PlayCard context={context} />)],
    spending: [part('spent', <SpendingCard table={table} state={state} />)],
  };
  if (!gameChanged) return withTheTurn;
  return {
    ...withTheTurn,
    head: [part('game-head', <Heading context={context} />)],
    invite: [part('invite-card', <Invitation game={game} site={table.site} />)],
    'rules-card': rulesParts(context),
    'type-list': [...draftParts(context), ...typeParts(context)],
    'side-list': sideParts(context),
    'settings-card': [part('settings-part', <SettingsCard context={context} />)],
    'player-list': playerParts(context),
  };
}

function ManageLink({ url }: { url: string }): Html {
  return (
    <div class="banner stack tight">
      <p>
        <b>Keep this link, and keep it to yourself.</b> Bookmark this page: it is your way back here, and whoever has
        its link manages the game.
      </p>
      <Fold id="manage-link" summary="Show the link">
        <LinkBox url={url} />
      </Fold>
    </div>
  );
}

function AfterGameCard({ game, base }: { game: Game; base: string }): Html {
  return (
    <div class="card stack">
      <p>The report shows every turn, and which piece types were rethought or overruled.</p>
      <div class="actions">
        <LinkButton href={`${base}/report.html`} download label="Playtest report" variant="primary" />
        <LinkButton href={`${base}/report.json`} download label="As JSON" />
      </div>
      <div class="actions">
        <LinkButton href={`${base}/game.yaml`} download label="Export the game file" />
        <LinkButton href={`${gamePath(game)}/clone`} label="Clone" />
      </div>
      <div class="actions">
        <PlayAgainButton game={game} base={base} />
        {!game.ended && (
          <ConfirmButton id="end" action={`${base}/end`} label="End the game">
            No more turns can be played. Its record is kept.
          </ConfirmButton>
        )}
        <ConfirmButton id="delete" action={`${base}/delete`} label="Delete the game">
          Its rules, photos and moves will be gone for good.
        </ConfirmButton>
      </div>
    </div>
  );
}

const TITLES = {
  'rules-card': 'Name and rules',
  'type-list': 'Piece types',
  'side-list': 'Sides',
  invite: 'Invite players',
  'player-list': 'Players',
  play: 'Play',
  'settings-card': 'Settings',
  spending: 'Spending',
  after: 'Take it home',
};
type SectionId = keyof typeof TITLES;

/** The sections follow the job of setting a game up. Later, those that are needed then come first. */
function sectionOrder({ game, turn }: LiveState['overview']): SectionId[] {
  const underWay: SectionId[] = turn ? ['play', 'player-list', 'invite', 'spending', 'after'] : [];
  const first: SectionId[] = game.ended ? ['after', 'spending'] : underWay;
  return [...new Set([...first, ...(Object.keys(TITLES) as SectionId[])])];
}

export function managePage(table: WebTable, state: LiveState, seat: Player | undefined): Html {
  const { game } = state.overview;
  const base = managePath(game);
  const regions = manageRegions(table, state, seat, true);
  const nav = (
    <nav aria-label="This game">
      <a href={gamePath(game)}>Play</a>
      <a href={`${gamePath(game)}/board`}>Board</a>
    </nav>
  );
  return (
    <Layout title={`Manage ${game.name}`} events={`${base}/events`} nav={nav}>
      <Region regions={regions} id="head" />
      <Region regions={regions} id="next" />
      <ManageLink url={table.site.url + base} />
      {sectionOrder(state.overview).map((id) => (
        <Section id={id} title={TITLES[id]}>
          {id === 'after' ? <AfterGameCard game={game} base={base} /> : <Region regions={regions} id={id} />}
        </Section>
      ))}
    </Layout>
  );
}

export function seatLinkPage(game: Game, player: Player, site: Site): Html {
  const url = site.url + seatPath(game, player);
  const title = `A new link for ${player.name}`;
  return (
    <Layout title={title}>
      <h1>{title}</h1>
      <div class="card invite">
        {!site.localOnly && <QrCode url={url} label={`QR code for the seat of ${player.name}`} />}
        <LinkBox url={url} />
        <p class="hint">Show it to them alone: whoever opens it plays as them. It is not shown again.</p>
      </div>
      <LinkButton href={managePath(game)} label="Back to the manage page" />
    </Layout>
  );
}
