import { expect, test } from 'vitest';
import { seatPath } from '../../src/game/links.ts';
import { until } from '../support/basics.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { open } from '../support/posted-moves.ts';
import { Visitor } from '../support/web.ts';

test('a ruling can be taken back', async () => {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  for (const [Ruling, shown] of [
    ['Strike the move', true],
    ['Take the ruling back', false],
  ] as const) {
    await (await (await open(playtest, playtest.ben, 1, 'scout')).press('Ruling')).submit({ Ruling });
    await until(() => playtest.move(1, 'scout')?.text.includes('Struck by Ben') === shown);
  }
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
