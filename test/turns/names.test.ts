import { describe, expect, test } from 'vitest';
import { engineOn } from '../support/engine.ts';
import { playtestWithGame } from '../support/playtest.ts';

describe('invisible characters', () => {
  test.each(['\u034f', '\u3164', '\u200b', '\u00ad', '\u2800', '\u{e0041}', '\u202e'])(
    'the invisible %j makes no new name, and is no name by itself',
    async (unseen) => {
      const { newGame, services } = await engineOn('anthropic');
      const { game, actor } = newGame();
      expect(() => services.players.seat(game, `Ana${unseen}`, '2')).toThrow(/Ana is taken/);
      expect(() => services.players.seat(game, unseen, '2')).toThrow(/is empty/);
      expect(() => services.types.add(actor(), { name: `ant${unseen}`, description: 'Again.' })).toThrow(/already/);
    },
  );

  test('two such names in an old database are each still found', async () => {
    const { newGame, store } = await engineOn('anthropic');
    const { game } = newGame();
    store.players.add({ gameId: game.id, name: 'Ana\u034f', colour: 1, discordId: null, seatToken: 'old' });
    expect(['ana', 'ana\u034f'].map((name) => store.players.byName(game.id, name)?.colour)).toEqual([0, 1]);
  });
});

describe('renaming', () => {
  test('a renamed type keeps its model for a retry, and its one row in the report', async () => {
    const [first, second] = ['anthropic/claude-sonnet-5-5', 'anthropic/claude-haiku-5-5'];
    const { model, newGame, services } = await engineOn('anthropic', { PIECEMIND_MODELS: `${first},${second}` });
    const { play, over, actor } = newGame();
    model.script = () => ({ error: { status: 400 } });
    await play();
    services.types.edit(actor(), 'ant', { name: 'termite', description: 'Pale.', model: second });
    services.types.add(actor(), { name: 'ant', description: 'Another kind.' });
    model.script = () => undefined;
    services.moves.retry(actor());
    expect((await over()).answers[0].model).toBe(second);
    await play();
    const { summary, turns } = await services.exports.report(actor(), false);
    expect(summary.types).toMatchObject([{ name: 'termite', answers: 3 }]);
    const changes: unknown[] = [];
    for await (const { entry } of turns) changes.push(...entry.changes);
    expect(changes).toMatchObject([{ of: 'termite', added: ['Pale.'] }]);
  });

  test('a form that only renames the game does not bring back older rules', async () => {
    const playtest = await playtestWithGame();
    const form = await playtest.ana.run('/game edit');
    await playtest.ana.run('/game edit', { rules: 'Newer rules.' });
    await form.submit({ Name: 'Renamed' });
    expect([playtest.game.name, playtest.app.services.games.rules(playtest.game)]).toEqual(['Renamed', 'Newer rules.']);
  });
});
