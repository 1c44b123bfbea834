// The app below the tables, for tests that are about models rather than about Discord or the web.

import { onTestFinished } from 'vitest';
import { startEngine } from '../../src/app.ts';
import { factsOf } from '../../src/game/turn/facts.ts';
import { readConfig } from '../../src/host/config.ts';
import { Anthropic } from '../stand-ins/anthropic.ts';
import { OpenAi } from '../stand-ins/openai.ts';
import { Responses } from '../stand-ins/responses.ts';
import { until } from './basics.ts';
import { PHOTO } from './photos.ts';
import { RULES, scratch, watched } from './playtest.ts';

export async function openEngine(env) {
  const logged: string[] = [];
  const engine = await startEngine(readConfig({ PIECEMIND_DATA_DIR: scratch(), ...env }), {
    write: (line) => logged.push(line),
  });
  onTestFinished(() => engine.stop());
  const { games, players, pieces, turns, access } = engine.services;

  /** Pieces are named "ant", or "ant 1", "ant 2" and so on. */
  function newGame({ count = 1, rules = RULES, settings = {}, instruction = '' } = {}) {
    const pieceTypes = [{ name: 'ant', description: 'Small and busy.', model: null }];
    const game = games.create(
      { name: 'Ants', rules, settings: { openTable: true, rollCall: false, ...settings }, pieceTypes },
      { table: 'web' },
    );
    const user = { id: '1', name: 'Ana', guildId: '', managesServer: false };
    const player = players.joinFromDiscord(access.discordActor(game, user), user);
    const actor = () => ({ game: access.byId(game.id), player, manager: true, name: 'Ana' });
    pieces.add(actor(), { type: 'ant', count, instruction });
    const start = (bytes = PHOTO.bytes) => turns.play(actor(), { load: async () => bytes, note: '', source: null });
    const over = async () => {
      await until(() => turns.show(game).turn.status !== 'running', 50_000);
      const view = turns.show(game);
      return { ...view, answers: view.moves.map((move): any => ({ ...move.answer, text: factsOf(move).text })) };
    };
    return { game, actor, start, over, play: (bytes?: Buffer) => start(bytes).then(over) };
  }
  return { ...engine, logged, newGame };
}

/** An engine whose one model is served by the stand-in for that provider. */
export async function engineOn(provider: string, env = {}) {
  const own = { anthropic: Anthropic, openai: Responses }[provider];
  const model = watched(await (own ? own.start() : OpenAi.start(provider)));
  const listed = model instanceof Anthropic ? {} : { PIECEMIND_MODELS: model.id };
  return { model: model as Anthropic & OpenAi, ...(await openEngine({ ...model.env, ...listed, ...env })) };
}
