import { expect, test } from 'vitest';
import { canRetry } from '../../src/game/turn/status.ts';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { NEVER } from '../support/model-plans.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { open } from '../support/posted-moves.ts';

async function ruledMove(env = {}) {
  const engine = await engineOn('anthropic', env);
  engine.model.script = () => ({ text: 'MOVE: the first\nAT_XY: 100, 100\nTO_XY: 200, 200' });
  const game = engine.newGame({ count: 2, settings: { previousMove: true } });
  const [move] = (await game.play()).moves;
  engine.services.moves.rule(game.actor(), move.id, 'record', 'It slipped.');
  const standing = { id: move.id, answer: { text: 'the first' }, ruling: { text: 'It slipped.' } };
  return { ...engine, ...game, move, standing, now: () => engine.services.turns.show(game.game) };
}

test.each(['rethink', 'pointOut'])('a cancelled %s leaves the move, its ruling and its points', async (how) => {
  const { model, services, actor, move, standing, now, play } = await ruledMove();
  model.script = () => NEVER;
  if (how === 'rethink') services.moves.rethink(actor(), move.id, 'By the gate.');
  else services.places.pointOut(actor(), [{ moveId: move.id, where: 'By the gate.' }]);
  expect(now().moves).toMatchObject([standing, {}]);
  expect(() => services.moves.rethink(actor(), move.id, 'Again.')).toThrow(/still thinking/);
  services.turns.cancel(actor());
  expect(now()).toMatchObject({ turn: { status: 'done' }, moves: [{ ...standing, reasked: null }, {}] });
  model.script = () => undefined;
  expect((await play()).moves[0].piece).toMatchObject({
    previous: { move: 'It slipped.' },
    whereabouts: { by: 'following' },
  });
});

test.each([{ error: { status: 400 } }, { text: 'I cannot say.' }])(
  'a rethink that ends in %j leaves the move, and Retry asks for it again with its reason',
  async (plan) => {
    const { model, services, actor, move, standing, over, store } = await ruledMove();
    model.script = () => plan;
    services.moves.rethink(actor(), move.id, 'That square is taken.');
    const { moves } = await over();
    expect(moves).toMatchObject([standing, {}]);
    expect(moves.map(canRetry)).toEqual([true, false]);
    model.script = () => ({ text: 'MOVE: the second' });
    services.moves.retry(actor());
    expect((await over()).moves[0]).toMatchObject({ answer: { text: 'the second' }, ruling: null, aside: false });
    expect(model.lastPrompt('ant 1')).toContain('That square is taken.');
    expect(store.moves.get(move.id)).toMatchObject({ replaced: { how: 'rethink' }, reasked: null });
  },
);

test('the channel strikes a move out only when the new one is in, and says when none came', async () => {
  const playtest = await playtestWithGame();
  const { ana, model, app } = playtest;
  await playtest.play(1);
  const { id } = app.services.turns.show(playtest.game).moves[0];
  const actor = { game: playtest.game, player: undefined, manager: true, name: 'Ana' };
  const shown = () => playtest.channel.messages.map((message) => textOf(message)).join('\n');
  const isStruck = () => JSON.stringify(playtest.moves(1).map(({ embed }) => embed)).includes('~~');
  const failing = gate();
  model.script = () => ({ before: failing.opened, error: { status: 400 } });
  app.services.moves.rethink(actor, id, 'No.');
  await until(() => shown().includes('This stands until its new move is in'));
  await playtest.whileOff();
  failing.open();
  await until(() => shown().includes('This try did not change its move'));
  await playtest.settled();
  expect(isStruck()).toBe(false);
  expect(textOf(playtest.channel.messages.at(-1))).toMatch(/but 1 rethink failed.*No new move came: press Retry/s);
  expect(textOf(playtest.status(1))).toMatch(/^⚠️.*No new move from: scout/s);
  expect(labelsOf(playtest.channel.messages.at(-1))).toContain('Retry');
  model.script = () => ({ text: 'MOVE: anew' });
  await ana.run('/turn retry');
  await until(() => shown().includes('MOVE: anew') && isStruck());
});

test('a rethink uses a listed model once its own is no longer on offer', async () => {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  await playtest.whileOff(() => Object.assign(playtest.env, { PIECEMIND_MODELS: 'anthropic/claude-haiku-5-5' }));
  await (await (await open(playtest, playtest.ana, 1, 'scout')).press('Rethink')).submit({
    'Why should it choose again?': 'No.',
  });
  await expect.poll(() => playtest.model.calls[2]?.model).toBe('claude-haiku-5-5');
});

test('a piece that is pointed out is not told the objections to what it chose in the wrong place', async () => {
  const { model, services, actor, move, over } = await ruledMove();
  services.moves.rethink(actor(), move.id, 'A wall is in the way.');
  const [rethought] = (await over()).moves;
  expect(model.lastPrompt('ant 1')).toContain('A wall is in the way.');
  services.places.pointOut(actor(), [{ moveId: rethought.id, where: { x: 0.5, y: 0.5 } }]);
  await over();
  expect(model.lastPrompt('ant 1')).toContain('stands at 320, 240');
  expect(model.lastPrompt('ant 1')).not.toMatch(/A wall|rejected_move/);
});
