import { newCode } from '../../game/codes.ts';
import type { RulesSource, RulesVersion } from '../../game/rules/version.ts';
import { DEFAULT_SETTINGS } from '../../game/settings.ts';
import type { Game } from '../../game/types.ts';
import type { Sql } from '../sql.ts';
import { Table } from '../table.ts';

const IN_USE = "source != 'stopped'";

/** What the host is told of a game. It holds no secret. */
export interface GameSummary extends Pick<Game, 'id' | 'code' | 'name' | 'demo' | 'ended'> {
  inDiscord: boolean;
  running: boolean;
  players: number;
  turns: number;
  /** When its latest turn began, or else when it was made. */
  activeAt: number;
}

export class GameRows extends Table<Game> {
  readonly #versions = new Table<RulesVersion>(this.sql, 'rulebooks', { unread: ['gameId'] });
  readonly #summaries = new Table<GameSummary>(this.sql, 'games', {
    flags: ['demo', 'ended', 'inDiscord', 'running'],
    derived: {
      inDiscord: 'EXISTS (SELECT 1 FROM channels WHERE game_id = games.id)',
      running: "EXISTS (SELECT 1 FROM turns WHERE game_id = games.id AND status = 'running')",
      players: 'SELECT count(*) FROM players WHERE game_id = games.id',
      turns: "SELECT count(*) FROM turns WHERE game_id = games.id AND status != 'undone'",
      activeAt: 'SELECT coalesce(max(started_at), created_at) FROM turns WHERE game_id = games.id',
    },
    unread: ['settings', 'manageToken', 'managerDiscordId', 'nextId', 'createdAt'],
  });

  constructor(sql: Sql) {
    super(sql, 'games', {
      flags: ['demo', 'ended'],
      json: ['settings'],
      derived: { rulebookId: `SELECT max(id) FROM rulebooks WHERE game_id = games.id AND ${IN_USE}` },
      unread: ['createdAt'],
    });
  }

  /** A game from an earlier release lacks the settings that came later. */
  override where(clause: string, ...values: unknown[]): Game[] {
    return super
      .where(clause, ...values)
      .map((game) => ({ ...game, settings: { ...DEFAULT_SETTINGS, ...game.settings } }));
  }

  get(id: number): Game | undefined {
    return this.first('id = ?', id);
  }

  byCode(code: string): Game | undefined {
    return this.first('code = ?', code);
  }

  /** The game that this one is a rematch of. */
  before(id: number): Game | undefined {
    return this.first('next_id = ?', id);
  }

  /** Lists all games. The game that was played last comes last. */
  list(): GameSummary[] {
    return this.#summaries.where('true ORDER BY activeAt, id');
  }

  /** Returns the games that had the old token. */
  replaceManageToken(old: string, token: string): Pick<Game, 'id' | 'code'>[] {
    return this.sql.transaction(() =>
      this.sql.all('UPDATE games SET manage_token = ? WHERE manage_token = ? RETURNING id, code', token, old),
    );
  }

  /** The game gets a code that no other has. */
  add(game: Omit<Game, 'id' | 'code' | 'rulebookId' | 'ended' | 'nextId'>, rules: string): Game {
    let code = newCode();
    while (this.byCode(code)) code = newCode();
    const made = { ...game, code, ended: false, nextId: null };
    const id = this.insert({ ...made, createdAt: Date.now() });
    return { ...made, id, rulebookId: this.addRules(id, rules, 'first') };
  }

  /** Adds a version of the rules, which keeps the pages of the one before. Returns its id. */
  addRules(gameId: number, text: string, source: RulesSource = 'typed'): number {
    const pageSetId = this.currentVersion(gameId)?.pageSetId;
    return this.#versions.insert({ gameId, text, source, pageSetId, madeAt: Date.now() });
  }

  /** The version of the rules that is in use. */
  currentVersion(gameId: number): RulesVersion | undefined {
    return this.versionBefore(gameId, Number.MAX_SAFE_INTEGER);
  }

  /** The version that was in use until this one was made. */
  versionBefore(gameId: number, id: number): RulesVersion | undefined {
    return this.#versions.first(`game_id = ? AND id < ? AND ${IN_USE} ORDER BY id DESC`, gameId, id);
  }

  version(gameId: number, id: number): RulesVersion | undefined {
    return this.#versions.first('game_id = ? AND id = ?', gameId, id);
  }

  /** The ids of the versions that have any text, newest first. */
  versionIds(gameId: number): number[] {
    return this.sql.column(
      'SELECT id FROM rulebooks WHERE game_id = ? AND octet_length(text) > 0 ORDER BY id DESC',
      gameId,
    );
  }

  rules(rulebookId: number): string {
    return this.sql.value<string>('SELECT text FROM rulebooks WHERE id = ?', rulebookId) ?? '';
  }

  override delete(id: number): void {
    this.sql.transaction(() => {
      super.delete(id);
      // These rows stay until their threads have been archived, which needs only their ids.
      this.sql.run("UPDATE threads SET name = '', user_id = '', drawn = '' WHERE game_id = ?", id);
    });
    // secure_delete has zeroed the pages; this empties the log that still holds their old contents.
    this.sql.emptyLog();
  }
}
