// Nothing that the table has is lost to a rethink, an undo, a renaming or a sleeping laptop.

import { expect, onTestFinished, test, vi } from 'vitest';
import { seatPath } from '../../src/game/links.ts';
import { canRetry } from '../../src/game/turn/summary.ts';
import { controlsOf, labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { Rig } from '../support/rig.ts';
import { Visitor } from '../support/web.ts';

const NEVER = { before: gate().opened };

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
  services.moves[how](actor(), move.id, 'By the gate.');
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

test('a sleep that outlasts every clock fails no piece, and buys no answer twice', async () => {
  const clocks = { PIECEMIND_PIECE_SECONDS: '5', PIECEMIND_FIRST_BYTE_SECONDS: '5', PIECEMIND_SILENCE_SECONDS: '5' };
  const rig = await (await Rig.open(clocks)).start();
  onTestFinished(() => rig.close());
  const { table, player } = await rig.newGame(2);
  const answering = gate();
  rig.model.script = () => ({ before: answering.opened });
  player.post('', [PHOTO]);
  await until(() => rig.model.calls.length === 2);
  rig.bot.child.kill('SIGSTOP');
  await new Promise((resolve) => setTimeout(resolve, 5500));
  rig.bot.child.kill('SIGCONT');
  answering.open();
  await table.turnOver(1);
  expect([table.status(1).content.includes('All 2 pieces have moved'), rig.model.calls.length]).toEqual([true, 2]);
});

test.each([-1, 1])('a clock that jumps %i hour in mid-turn spoils no time', async (hours) => {
  const { model, newGame } = await engineOn('anthropic');
  const { start, over } = newGame();
  const answering = gate();
  model.script = () => ({ before: answering.opened });
  await start();
  await until(() => model.calls.length === 1);
  const { now } = Date;
  const jump = vi.spyOn(Date, 'now').mockImplementation(() => now() + hours * 3600_000);
  onTestFinished(() => jump.mockRestore());
  answering.open();
  const { turn, answers } = await over();
  expect(answers[0].state).toBe('moved');
  expect([answers[0].tookMs >= 0, answers[0].tookMs < 1800_000, turn.finishedAt >= turn.startedAt]).toEqual([
    true,
    true,
    true,
  ]);
});

test('a turn that play has left behind offers no Retry, and an open line tells its ruling once', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_RETRIES: '0' });
  const { ana, model, app } = playtest;
  const phone = new Visitor(app.localUrl);
  const { path: seat } = await phone.get(seatPath(playtest.game, app.services.players.find(playtest.game, 'Ana')));
  model.script = ({ piece }) => piece === 'tower' && { error: { status: 529, type: 'overloaded_error' } };
  await playtest.play(1);
  const told = async () => [
    (await phone.get(`${seat}?turn=1`)).text,
    (await ana.run('/turn show', { number: 1 })).text,
    (await ana.press(playtest.move(1, 'tower')?.message, 'tower')).text,
  ];
  for (const text of await told()) expect(text).toContain('is overloaded. Press Retry');
  model.script = () => undefined;
  await playtest.play(2);
  for (const text of await told()) expect(text).toMatch(/is overloaded\.(?!.*Retry)/s);

  const [scout, tower] = app.services.turns.show(playtest.game).moves;
  await phone.post(`${seat}/moves/${scout.id}/ruling`, { kind: 'record', text: 'It slipped.' });
  const { html } = await phone.post(`${seat}/moves/${tower.id}/ruling`, { kind: 'strike', text: 'Too far.' });
  const shown = html.replace(/<textarea.*?<\/textarea>|<[^>]*>/gs, ' ');
  expect(shown.split('My pieces')[0].match(/It slipped|Too far/g)).toEqual(['It slipped', 'Too far']);
});
