import { expect, test } from 'vitest';
import { controlsOf, textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { NEVER } from '../support/model-plans.ts';
import { playtestWithGame } from '../support/playtest.ts';

test('undone turns come back as they were, one or all, until the next photo', async () => {
  const { model, newGame, services } = await engineOn('anthropic');
  const { turns } = services;
  const { play, start, actor, game } = newGame();
  await play();
  await play();
  model.script = () => NEVER;
  await start();
  turns.cancel({ ...actor(), name: 'Ben' });
  await start();
  model.script = () => undefined;
  for (let count = 0; count < 4; count++) turns.undo(actor());
  const undone = turns.undone(game);
  expect(turns.restore(actor()).number).toBe(1);
  turns.restore(actor(), undone[3].id);
  expect([1, 2, 3, 4].map((number) => turns.show(game, number).turn)).toMatchObject([
    { status: 'done', stoppedBy: null },
    { status: 'done' },
    { status: 'cancelled', stoppedBy: 'Ben' },
    { status: 'cancelled', stoppedBy: 'Ana' },
  ]);
  turns.undo(actor());
  turns.undo(actor());
  const { turn } = await play();
  expect(() => turns.restore(actor(), undone[3].id)).toThrow(/a photo has been played since/);
  turns.undo(actor());
  expect(turns.undone(game).map(({ id }) => id)).toEqual([turn.id]);
});

test('an undo that is taken back leaves each benching with its own turn', async () => {
  const { services, newGame } = await engineOn('anthropic');
  const { game, actor, play } = newGame({ count: 3 });
  const { turns, pieces } = services;
  await play();
  pieces.bench(actor(), 'ant 1', true);
  await play();
  pieces.bench(actor(), 'ant 2', true);
  pieces.bench(actor(), 'ant 1', false);
  const benched = (turn) => turns.show(game, turn).moves.flatMap(({ benched, piece }) => (benched ? piece.name : []));
  turns.undo(actor());
  expect(benched(1)).toEqual(['ant 2']);
  turns.restore(actor());
  expect([benched(1), benched(2)]).toEqual([['ant 1'], ['ant 2']]);
});

test('in Discord, an undo is taken back by its button or by the command', async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, cy } = playtest;
  await playtest.play(1);
  for (const restore of [() => ben.press(playtest.status(1), 'Restore'), () => ben.run('/turn restore')]) {
    await ana.run('/turn undo');
    await until(() => controlsOf(playtest.status(1)).some(({ label }) => label === 'Restore'));
    expect((await cy.run('/turn restore')).text).toContain('not joined');
    expect((await restore()).text).toContain('Turn 1 is restored');
    await playtest.settled();
    expect(playtest.channel.messages.map((message) => textOf(message)).join()).not.toMatch(/~~|Undone/);
    expect(playtest.sheets(1)).toHaveLength(1);
  }
});
