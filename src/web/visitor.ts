// Who a request is from, and which game it is about.

import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { codeIn } from '../game/codes.ts';
import { attempt, UserError } from '../game/errors.ts';
import { gamePath, playPath, seatPath } from '../game/links.ts';
import { clip } from '../game/text.ts';
import type { Game, Player } from '../game/types.ts';
import { sameSecret, type WebKeys } from '../services/people/access.ts';
import { visitorNetwork } from './guards/hosts.ts';
import type { WebContext, WebTable } from './table.ts';

/** One browser may hold several seats, since a phone may be passed round the table. */
const SEATS_PER_BROWSER = 8;
const RECENT_GAMES = 4;
/** A cookie holds 4,096 bytes, and a character takes up to 12 of them. */
const LONGEST_NOTICE = 320;
const YEAR_SECONDS = 365 * 24 * 3600;
const PRIVATE = { httpOnly: true, sameSite: 'Lax' } as const;

/** Separates a name from its seat's token in a path, as in "/play/Ana~token". No name in a path contains it. */
export const SEAT_SEPARATOR = '~';

export function addressOf(table: WebTable, c: WebContext): string {
  return visitorNetwork(c.env.incoming.socket.remoteAddress ?? '', c.req.header(), table);
}

/** The id in the path, of whatever the route is about. */
export const idOf = (c: WebContext): number => Number(c.req.param('id'));

/** The seat that the path names. For a browser that keeps no cookies, the token follows the name. */
export function seatInPath(c: WebContext): { name: string; token: string | undefined } {
  const [name = '', token] = (c.req.param('username') ?? '').split(SEAT_SEPARATOR);
  return { name, token };
}

/** The path of a player's page. With a token it is secret, and every form and link under it carries the token. */
export function seatBase(game: Game, player: Player, token: string | undefined): string {
  return playPath(game, player) + (token ? SEAT_SEPARATOR + token : '');
}

export function rememberedSeats(c: WebContext): string[] {
  return getCookie(c, 'seats')?.split('.').slice(0, SEATS_PER_BROWSER) ?? [];
}

export function keysOf(c: WebContext): WebKeys {
  return {
    seatTokens: [c.req.query('seat') ?? [], seatInPath(c).token ?? [], rememberedSeats(c)].flat(),
    manageToken: c.req.param('mgmtid') ?? getCookie(c, 'manage'),
  };
}

/** Whether a browser (known by its Origin header) posted with none of our cookies. It is new here, or drops them. */
export function mayDropCookies(c: WebContext): boolean {
  return c.req.header('origin') !== undefined && recentCodes(c).length === 0;
}

/** Where a new player is redirected. The seat's link is used when it must be found out whether cookies are kept. */
export function pathAfterJoining(c: WebContext, game: Game, player: Player): string {
  return mayDropCookies(c) ? seatPath(game, player) : playPath(game, player);
}

function recentCodes(c: WebContext): string[] {
  return getCookie(c, 'games')?.split('.').slice(0, RECENT_GAMES) ?? [];
}

function remember(table: WebTable, c: WebContext, game: Game, name: string, value: string): void {
  const secure = c.req.header('x-forwarded-proto') === 'https' || table.publicUrl === `https://${c.req.header('host')}`;
  const options = { ...PRIVATE, secure, maxAge: YEAR_SECONDS };
  setCookie(c, name, value, { ...options, path: gamePath(game) });
  setCookie(c, 'games', [...new Set([game.code, ...recentCodes(c)])].join('.'), { ...options, path: '/' });
}

export function rememberSeat(table: WebTable, c: WebContext, game: Game, player: Player): void {
  const tokens = [...new Set([player.seatToken, ...rememberedSeats(c)])];
  remember(table, c, game, 'seats', tokens.slice(0, SEATS_PER_BROWSER).join('.'));
}

export function rememberManager(table: WebTable, c: WebContext, game: Game): void {
  remember(table, c, game, 'manage', game.manageToken);
}

/** Leaves words for the manage page that a redirect leads to, so that they stay out of the address to be bookmarked. */
export function leaveNotice(c: WebContext, game: Game, notice: string): void {
  setCookie(c, 'notice', clip(notice, LONGEST_NOTICE), { ...PRIVATE, maxAge: 60, path: gamePath(game) });
}

export function takeNotice(c: WebContext, game: Game): string | undefined {
  return getCookie(c, 'notice') ? deleteCookie(c, 'notice', { path: gamePath(game) }) : undefined;
}

/**
 * Once a network has made too many wrong guesses, even a right code is refused, so that guessing on reveals nothing.
 * A browser that holds a seat or the manage link still gets in.
 */
export function gameOf(table: WebTable, c: WebContext, code = c.req.param('gameid') ?? ''): Game {
  const { access } = table.services;
  const address = addressOf(table, c);
  let game: Game;
  try {
    game = access.byCode(code);
  } catch (error) {
    table.guesses.require(address);
    table.guesses.use(address, codeIn(code).slice(0, 12));
    throw error;
  }
  try {
    table.guesses.require(address);
  } catch (error) {
    const { player, manager } = access.webActor(game, keysOf(c));
    if (!player && !manager) throw error;
  }
  return game;
}

/** The games that this browser has joined or managed, and that are still there. */
export function recentGames(table: WebTable, c: WebContext): Game[] {
  return recentCodes(c).flatMap((code) => attempt(() => gameOf(table, c, code)) ?? []);
}

export function allowNewGame(table: WebTable, c: WebContext, password: string | undefined): void {
  const address = addressOf(table, c);
  if (table.password) {
    table.guesses.require(address);
    if (!sameSecret(password?.trim(), table.password)) {
      table.guesses.use(address);
      throw new UserError('That is not the host password. Ask the host for it.', 'forbidden');
    }
  }
  table.newGames.require(address);
  table.newGames.use(address);
}
