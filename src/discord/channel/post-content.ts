// What each kind of post should show, going by what is stored.

import type { Channel } from '../../db/channel/channels.ts';
import type { Post } from '../../db/channel/posts.ts';
import { mapOf } from '../../game/map/geometry.ts';
import { drawMarks } from '../../game/map/svg.ts';
import type { Turn } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { drawMapPicture } from '../../photos/map-picture.ts';
import { shrinkPhoto } from '../../photos/photo.ts';
import type { Overview } from '../../services/games/games.ts';
import type { TurnView } from '../../services/moves/views.ts';
import { fingerprint } from '../connection/api.ts';
import { lacks, permissionAdvice } from '../connection/permissions.ts';
import type { DiscordTable } from '../connection/table.ts';
import type { Address, View } from '../views/components.ts';
import { bareMovesView, type Density, movesView, plainMovesView } from '../views/moves.ts';
import { OLD_PANEL_VIEW, panelView } from '../views/panel.ts';
import { sheetView } from '../views/sheet.ts';
import { statusView } from '../views/status.ts';

export interface PostContent extends Pick<Post, 'kind' | 'turnId' | 'moveIds' | 'drawn'> {
  /** A button that only this message has. The message is found by it once Discord has forgotten the nonce. */
  mark?: Address;
  /** Style 0 is the full one, 1 has no embed or file, and 2 has nothing that people or models wrote. */
  view(style: number): View;
  /** The files to attach. An edit sends them again only if `filesDrawn` has changed. */
  files?(): Promise<View['files']>;
}

/** The part of `drawn` that is a fingerprint of the message's files. Only a sheet has one. */
export function filesDrawn({ drawn }: Pick<Post, 'drawn'>): string | undefined {
  return drawn.split('+')[1];
}

/** Begins the `source` of a turn whose photo was posted in the channel. The message's id follows. */
export const MESSAGE_SOURCE = 'message:';

export function panelContent({ readsMessages, services }: DiscordTable, overview: Overview): PostContent {
  const outlook = overview.turn ? undefined : services.money.outlook(overview);
  const view = (style: number): View => panelView(overview, readsMessages, style, outlook);
  const mark: Address = ['rules', overview.game.id];
  return { kind: 'panel', turnId: null, moveIds: [], drawn: fingerprint(view(0)), mark, view };
}

/** It only ever takes the place of a panel that has been posted, so it needs no mark. */
export const OLD_PANEL: PostContent = {
  kind: 'old-panel',
  turnId: null,
  moveIds: [],
  drawn: fingerprint(OLD_PANEL_VIEW),
  view: () => OLD_PANEL_VIEW,
};

export function statusContent({ store }: DiscordTable, turnView: TurnView): PostContent {
  const { turn } = turnView;
  const view = (style: number): View => statusView(turnView, style > 1);
  // A photo from the web or from a command is not in the channel yet, so it is attached here. The copy is small, so
  // that uploading it does not delay the moves.
  const files = async (): Promise<View['files']> => {
    const jpeg = turn.source?.startsWith(MESSAGE_SOURCE) ? undefined : store.photos.jpeg(turn.id);
    return jpeg && [{ name: `turn-${turn.number}.jpg`, data: await shrinkPhoto(jpeg, 1024, 70) }];
  };
  const mark: Address = ['turn', turn.id];
  return { kind: 'status', turnId: turn.id, moveIds: [], drawn: fingerprint(view(0)), mark, view, files };
}

export function movesContent(turn: Turn, moves: MoveView[], density: Density): PostContent {
  return {
    kind: 'moves',
    turnId: turn.id,
    moveIds: moves.map(({ id }) => id),
    drawn: `${turn.status === 'undone'} ${moves.map(({ version }) => version)}`,
    mark: ['move', moves[0]?.id ?? 0],
    view: (style) => ([movesView, plainMovesView][style] ?? bareMovesView)(turn, moves, density),
  };
}

export function sheetContent(table: DiscordTable, { channelId }: Channel, seen: TurnView): PostContent {
  const { turn, moves } = seen;
  const map = mapOf(turn, turn.status === 'undone' ? [] : moves);
  const barred = map.marks.length > 0 && lacks(table, channelId, 'Attach Files');
  const notice = barred ? `There is no map. ${permissionAdvice(['Attach Files'])}` : '';
  const game = table.services.access.byId(turn.gameId);
  const next = game.settings.takeTurns && !game.ended ? table.services.games.overview(game) : undefined;
  const nextSide = next?.turn?.id === turn.id ? next.nextSide : '';
  const isLast = turn.status !== 'running' && table.store.turns.latest(game.id)?.id === turn.id;
  const warning = isLast ? table.services.money.outlook({ game, turn }).warning : '';
  const name = `map-${turn.number}.jpg`;
  const mapFile = map.marks.length > 0 && !barred ? name : '';
  const view = (style: number): View =>
    sheetView(seen, style, { mapFile, notice, autoBench: game.settings.autoBench, nextSide, warning });
  const files = async (): Promise<View['files']> => {
    if (map.marks.length === 0) return [];
    const data = await drawMapPicture(() => table.store.photos.jpeg(turn.id) ?? Buffer.alloc(0), map);
    return [{ name, data }];
  };
  return {
    kind: 'sheet',
    turnId: turn.id,
    moveIds: moves.map(({ id }) => id),
    drawn: `${fingerprint(view(0))}+${fingerprint([barred, drawMarks(map)])}`,
    mark: ['sheet', turn.id],
    view,
    files,
  };
}
