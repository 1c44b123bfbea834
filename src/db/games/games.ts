import type { RulesSource, RulesVersion } from '../../game/rules/version.ts';
import { DEFAULT_SETTINGS } from '../../game/settings.ts';
import type { Game } from '../../game/types.ts';
import type { Sql } from '../sql.ts';

type Row = Omit<Game, 'settings' | 'demo' | 'ended'> & { settings: string; demo: number; ended: number };

const SELECT = `SELECT id, code, name, settings, manage_token AS manageToken, manager_discord_id AS managerDiscordId,
  demo, ended, next_id AS nextId,
  (SELECT max(id) FROM rulebooks WHERE game_id = games.id AND source != 'stopped') AS rulebookId FROM games`;

const SELECT_VERSION = 'SELECT id, text, source, made_at AS madeAt, page_set_id AS pageSetId FROM rulebooks';

/** What the host is told of a game. It holds no secret. */
export interface GameSummary extends Pick<Game, 'id' | 'code' | 'name' | 'demo' | 'ended'> {
  inDiscord: boolean;
  running: boolean;
  players: number;
  turns: number;
  /** When its latest turn began, or else when it was made. */
  activeAt: number;
}

function toGame(row: Row | undefined): Game | undefined {
  if (!row) return undefined;
  const settings = { ...DEFAULT_SETTINGS, ...JSON.parse(row.settings) };
  return { ...row, settings, demo: row.demo === 1, ended: row.ended === 1 };
}

export class GameRows {
  constructor(private readonly sql: Sql) {}

  get(id: number): Game | undefined {
    return toGame(this.sql.get(`${SELECT} WHERE id = ?`, id));
  }

  byCode(code: string): Game | undefined {
    return toGame(this.sql.get(`${SELECT} WHERE code = ?`, code));
  }

  /** The game that this one is a rematch of. */
  before(id: number): Game | undefined {
    return toGame(this.sql.get(`${SELECT} WHERE next_id = ?`, id));
  }

  /** Lists all games. The game that was played last comes last. */
  list(): GameSummary[] {
    type Flag = 'demo' | 'ended' | 'inDiscord' | 'running';
    const rows = this.sql.all<Omit<GameSummary, Flag> & Record<Flag, number>>(
      `SELECT id, code, name, demo, ended,
       EXISTS (SELECT 1 FROM channels WHERE game_id = games.id) AS inDiscord,
       EXISTS (SELECT 1 FROM turns WHERE game_id = games.id AND status = 'running') AS running,
       (SELECT count(*) FROM players WHERE game_id = games.id) AS players,
       (SELECT count(*) FROM turns WHERE game_id = games.id AND status != 'undone') AS turns,
       coalesce((SELECT max(started_at) FROM turns WHERE game_id = games.id), created_at) AS activeAt
       FROM games ORDER BY activeAt, id`,
    );
    return rows.map((row) => ({
      ...row,
      demo: row.demo === 1,
      ended: row.ended === 1,
      inDiscord: row.inDiscord === 1,
      running: row.running === 1,
    }));
  }

  /** Returns the games that had the old token. */
  replaceManageToken(old: string, token: string): Pick<Game, 'id' | 'code'>[] {
    return this.sql.transaction(() =>
      this.sql.all('UPDATE games SET manage_token = ? WHERE manage_token = ? RETURNING id, code', token, old),
    );
  }

  add(game: Omit<Game, 'id' | 'rulebookId' | 'ended' | 'nextId'>, rules: string): Game {
    const id = this.sql.insert(
      `INSERT INTO games (code, name, settings, manage_token, manager_discord_id, demo, created_at)
       VALUES (@code, @name, @settings, @manageToken, @managerDiscordId, @demo, @now)`,
      { ...game, settings: JSON.stringify(game.settings), demo: Number(game.demo), now: Date.now() },
    );
    return { ...game, id, rulebookId: this.addRules(id, rules, 'first'), ended: false, nextId: null };
  }

  save(game: Game): void {
    this.sql.run(
      'UPDATE games SET name = ?, settings = ?, manager_discord_id = ?, ended = ?, next_id = ? WHERE id = ?',
      game.name,
      JSON.stringify(game.settings),
      game.managerDiscordId,
      Number(game.ended),
      game.nextId,
      game.id,
    );
  }

  /** Adds a version of the rules, which keeps the pages of the one before. Returns its id. */
  addRules(gameId: number, text: string, source: RulesSource = 'typed'): number {
    return this.sql.insert(
      `INSERT INTO rulebooks (game_id, text, source, made_at, page_set_id) VALUES (@gameId, @text, @source, @now,
       (SELECT page_set_id FROM rulebooks WHERE game_id = @gameId AND source != 'stopped' ORDER BY id DESC LIMIT 1))`,
      { gameId, text, source, now: Date.now() },
    );
  }

  /** The version of the rules that is in use. */
  currentVersion(gameId: number): RulesVersion | undefined {
    return this.versionBefore(gameId, Number.MAX_SAFE_INTEGER);
  }

  /** The version that was in use until this one was made. */
  versionBefore(gameId: number, id: number): RulesVersion | undefined {
    const inUse = "game_id = ? AND id < ? AND source != 'stopped'";
    return this.sql.get(`${SELECT_VERSION} WHERE ${inUse} ORDER BY id DESC LIMIT 1`, gameId, id);
  }

  version(gameId: number, id: number): RulesVersion | undefined {
    return this.sql.get(`${SELECT_VERSION} WHERE game_id = ? AND id = ?`, gameId, id);
  }

  /** The ids of the versions that have any text, newest first. */
  versionIds(gameId: number): number[] {
    return this.sql
      .all<{ id: number }>(
        'SELECT id FROM rulebooks WHERE game_id = ? AND octet_length(text) > 0 ORDER BY id DESC',
        gameId,
      )
      .map(({ id }) => id);
  }

  rules(rulebookId: number): string {
    return this.sql.get<{ text: string }>('SELECT text FROM rulebooks WHERE id = ?', rulebookId)?.text ?? '';
  }

  delete(id: number): void {
    this.sql.transaction(() => {
      this.sql.run('DELETE FROM games WHERE id = ?', id);
      // These rows stay until their threads have been archived, which needs only their ids.
      this.sql.run("UPDATE threads SET name = '', user_id = '', drawn = '' WHERE game_id = ?", id);
    });
    // secure_delete has zeroed the pages; this empties the log that still holds their old contents.
    this.sql.emptyLog();
  }
}
