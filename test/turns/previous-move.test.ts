import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { POINTING } from '../support/model-plans.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';

test('the previous move is the last one that stands: not a failed, cancelled or undone one', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_RETRIES: '0' });
  const { model, ana } = playtest;
  model.script = () => ({ text: 'POSITION: A1\nMOVE: first' });
  await playtest.play(1);
  await ana.run('/game settings', { previous_move: true });
  model.script = () => ({ error: { status: 500 } });
  await playtest.play(2);
  model.script = () => ({ during: gate().opened });
  ana.post('', [PHOTO]);
  await until(() => model.inFlight === 2);
  await ana.run('/turn cancel');
  model.script = () => ({ text: 'MOVE: on a bad photo' });
  await playtest.play(4);
  await ana.run('/turn undo');
  await playtest.play(4);
  expect(model.lastPrompt('scout')).toMatch(/<previous_move>\nfirst\n.*<previous_position>\nA1\n/s);
});

test('lost and off are no moves: not in the status, the previous move or the report', async () => {
  const playtest = await playtestWithGame();
  const { model, ana } = playtest;
  await ana.run('/game settings', { previous_move: true, auto_bench: false });
  await ana.run('/piecetype add', { name: 'keep', description: 'Stone.' });
  await ana.run('/piece add', { type: 'keep' });
  model.script = () => POINTING;
  await playtest.play(1);
  model.script = ({ piece }) =>
    piece !== 'keep' && { text: `MOVE: I cannot tell\nAT_XY: ${piece === 'scout' ? 'lost' : 'off'}` };
  await playtest.play(2);
  expect(textOf(playtest.status(2))).toMatch(/1 of 3 moved, 1 lost, 1 missing.*Lost: scout\nMissing: tower/s);
  await playtest.play(3);
  for (const piece of ['scout', 'tower']) expect(model.lastPrompt(piece)).toContain('<previous_move>\na step\n');
  const report = JSON.parse(String((await ana.run('/game report', { json: true })).file));
  expect(report.types).toMatchObject([
    { name: 'scout', lost: 2, off: 0, failed: 0 },
    expect.anything(),
    { name: 'tower', lost: 0, off: 2 },
  ]);
  expect(report.turns[0].moves[0]).toMatchObject({
    speech: 'Onward!',
    at: { x: 0.1563, y: 0.2083 },
    to: { x: 0.3125, y: 0.2083 },
    thinking: 'Scripted thinking of scout.\n\nOnward!',
  });
  expect(report.turns[1].moves).toMatchObject([
    { state: 'lost', move: null, at: null },
    { state: 'moved' },
    { state: 'off', move: null },
  ]);
  const page = String((await ana.run('/game report')).file);
  expect(page).toMatch(
    /<a href="#turn-3">.*<section id="turn-1">.*<image href="data:image\/jpeg.*<path .*<details><summary>Thinking/s,
  );
});

test('a piece that sat a turn out on the bench is not followed from where it once stood', async () => {
  const { model, newGame, services } = await engineOn('anthropic');
  model.script = () => ({ text: 'MOVE: a step\nAT_XY: 100, 100\nTO_XY: stay' });
  const { play, actor } = newGame({ count: 2, settings: { previousMove: true } });
  await play();
  services.pieces.bench(actor(), 'ant 1', true);
  await play();
  services.pieces.bench(actor(), 'ant 1', false);
  await play();
  expect(model.lastPrompt('ant 1')).not.toContain('earlier photo');
  expect(model.lastPrompt('ant 2')).toContain('you stood at 100, 100');
});
