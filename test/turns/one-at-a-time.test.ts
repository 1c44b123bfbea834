import { expect, test } from 'vitest';
import { labelsOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { open } from '../support/posted-moves.ts';
import { webOnly, webSeat } from '../support/web-tables.ts';

test('a repeated gateway event plays no second turn, even after a restart', async () => {
  const playtest = await playtestWithGame();
  const photo = playtest.ana.post('', [PHOTO]);
  playtest.discord.announce('MESSAGE_CREATE', photo);
  await playtest.turnOver(1);
  await playtest.whileOff();
  playtest.discord.announce('MESSAGE_CREATE', photo);
  await playtest.play(2, 'the next photo');
  expect(playtest.model.calls.map(({ prompt }) => prompt.includes('the next photo'))).toEqual([
    false,
    false,
    true,
    true,
  ]);
  expect(playtest.fromBot.filter(({ message_reference }) => message_reference)).toEqual([]);
});

test('two photos at the same instant, one from each table, start one turn', async () => {
  const playtest = await playtestWithGame();
  const { visitor, seat } = await webSeat(playtest);
  const slow = gate();
  playtest.model.script = () => ({ during: slow.opened });
  playtest.ana.post('', [PHOTO]);
  const { text } = await visitor.sendPhoto(seat);
  await until(
    () =>
      text.includes('Play this one instead') ||
      playtest.fromBot.some((each) => labelsOf(each).includes('Play this one instead')),
  );
  slow.open();
  await playtest.turnOver(1);
  expect([playtest.model.calls.length, playtest.app.store.turns.list(playtest.game.id).length]).toEqual([2, 1]);
});

test('a photo during a turn is told so, and not played', async () => {
  const playtest = await playtestWithGame();
  const slow = gate();
  playtest.model.script = () => ({ during: slow.opened });
  playtest.ana.post('', [PHOTO]);
  expect((await playtest.replyTo(playtest.ben.post('', [PHOTO]))).text).toContain('Turn 1 was still running');
  slow.open();
  await playtest.turnOver(1);
  expect(playtest.model.calls).toHaveLength(2);
});

test('a photo sent twice plays once, and another during the turn can take its place', async () => {
  const { playtest, join } = await webOnly();
  const { visitor, seat } = await join('Kit');
  playtest.model.script = ({ prompt }) => !prompt.includes('better') && { during: gate().opened };
  await Promise.all([visitor.sendPhoto(seat, { upload: 'a' }), visitor.sendPhoto(seat, { upload: 'a' })]);
  const second = await visitor.sendPhoto(seat, { upload: 'b', note: 'better' });
  expect(second.text).toContain('Play this one instead');
  await visitor.post(/formaction="([^"]+)"/.exec(second.html)?.[1] ?? '');
  await until(async () => /Turn 1 .*steps forward.*better/.test((await visitor.get(seat)).text));
  expect(playtest.model.calls).toHaveLength(2);
});

test('"Play this one instead" does not discard a turn that the table has acted on', async () => {
  const playtest = await playtestWithGame();
  const slow = gate();
  playtest.model.script = () => ({ during: slow.opened });
  playtest.ana.post('', [PHOTO]);
  const offer = await playtest.replyTo(playtest.ben.post('', [PHOTO]));
  slow.open();
  await playtest.turnOver(1);
  await (await (await open(playtest, playtest.ben, 1, 'scout')).press('Ruling')).submit({ Ruling: 'Strike the move' });
  expect((await playtest.ben.press(offer.message, 'Play this one instead')).text).toContain(
    'has played on from turn 1',
  );
});

test('one ticked move is enough to protect a turn from "Play this one instead"', async () => {
  const { model, newGame, services } = await engineOn('anthropic');
  const slow = gate();
  model.script = () => ({ during: slow.opened });
  const { start, over, actor } = newGame();
  await start();
  const { heldId }: any = await start();
  slow.open();
  const [move] = (await over()).moves;
  services.moves.tick(actor(), move.id, true);
  expect(() => services.turns.playHeld(actor(), heldId)).toThrow('has played on from turn 1');
  services.moves.tick(actor(), move.id, false);
  expect(services.turns.playHeld(actor(), heldId).number).toBe(1);
});
