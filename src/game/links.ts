// The addresses of the web table. Discord hands them out too, so they are spelt in one place.
import { playerHandle } from './text.ts';
import type { Game, Player } from './types.ts';

/** Where the web table can be reached. Read it each time: a laptop's address changes with the wifi. */
export interface Site {
  url: string;
  /** Only the host's own machine can open this address. */
  localOnly: boolean;
}

export const LOCAL_ONLY_ADVICE =
  "This link opens only on the host's own computer. To let phones in, the host starts Piecemind with --lan, or sets PIECEMIND_PUBLIC_URL.";

export function gamePath({ code }: Game): string {
  return `/game/${code}`;
}

export function playPath(game: Game, player: Player): string {
  return `${gamePath(game)}/play/${encodeURIComponent(playerHandle(player.name))}`;
}

/** Leads from a game that was played again to the same page of the new one. */
export function nextPath(game: Game, page: 'play' | 'board' | 'manage'): string {
  return `${gamePath(game)}/next/${page}`;
}

/** Secret. */
export function seatPath(game: Game, player: Player): string {
  return `${playPath(game, player)}?seat=${player.seatToken}`;
}

/** Secret. */
export function managePath(game: Game): string {
  return `${gamePath(game)}/manage/${game.manageToken}`;
}

export function parseManageLink(link: string): { code: string; token: string } | undefined {
  const [, code, token] = /\/game\/([a-z]{5})\/manage\/([a-z0-9]+)/i.exec(link) ?? [];
  return code && token ? { code, token } : undefined;
}

export function listensEverywhere(host: string): boolean {
  return host === '0.0.0.0' || host === '::';
}

/** For a table that listens on every address, this is the one by which its own machine reaches it. */
export function urlOf(host: string, port: number): string {
  const name = listensEverywhere(host) ? '127.0.0.1' : host;
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}`;
}
