import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { holding } from '../support/instructed-thread.ts';
import { emptyPlaytest, playtestWithGame, RULES } from '../support/playtest.ts';
import { open } from '../support/posted-moves.ts';

test('/newgame with no options opens a form, and the panel gives the code', async () => {
  const playtest = await emptyPlaytest();
  const made = await (await playtest.ana.run('/newgame')).submit({ Name: 'Crossing', Rules: RULES });
  expect(made.text).toContain(`Crossing is ready, with the code ${playtest.game.code}`);
  expect(textOf(await until(() => playtest.panel))).toContain(`Code ${playtest.game.code}`);
  expect((await playtest.ben.press(playtest.panel, 'Rules')).text).toContain(RULES);
  expect((await playtest.ben.run('/newgame', { rules: 'Other.' })).text).toMatch(
    /already has a game, Crossing.*\/game end/,
  );
});

test('a refused form gives its text back, and can be opened again as it was', async () => {
  const playtest = await emptyPlaytest();
  const form = await playtest.ana.run('/newgame', { name: 'Crossing' });
  const refused = await form.submit({
    Rules: RULES,
    'Or a rules file': { name: 'rules.rtf', bytes: Buffer.from('{\\rtf1 Rules}') },
  });
  expect(refused.text).toMatch(/That format cannot be read/);
  expect(refused.text).toContain(RULES);
  expect((await (await refused.press('Edit and try again')).submit()).text).toContain('Crossing is ready');
});

test('a form has a new id each time, and one opened under a plain id still saves', async () => {
  const { ben, instruction } = await holding();
  const [first, second] = [await ben.run('/instruct'), await ben.run('/instruct')];
  expect(first.form.custom_id).not.toBe(second.form.custom_id);
  const [label] = Object.keys(first.fields);
  await second.submit({ [label]: 'New.' });
  expect(instruction()).toBe('New.');
  first.form.custom_id = /^instruct:\d+/.exec(first.form.custom_id)?.[0];
  await first.submit({ [label]: 'Old.' });
  expect(instruction()).toBe('Old.');
});

test('a form works across a restart, and a stale button says so', async () => {
  const playtest = await playtestWithGame();
  const { ana, ben } = playtest;
  await playtest.play(1);
  const form = await ben.run('/instruct', { piece: 'tower' });
  const move = await open(playtest, ben, 1, 'tower');
  await playtest.whileOff();
  const card = await form.submit({ Instruction: 'After the restart.' });
  expect(card.text).toContain('After the restart.');
  await playtest.play(2);
  expect((await move.press('Rethink')).text).toContain('play has moved on');
  await ben.run('/piece remove', { piece: 'tower' });
  expect((await card.press('Instruct')).text).toContain('That piece has been removed');
  const { panel } = playtest;
  await (await ana.run('/game delete')).press('Delete for good');
  await ana.run('/newgame', { rules: RULES });
  expect((await ben.press(panel, 'Rules')).text).toContain('no longer played in this channel');
  expect((await open(playtest, ana, 1, 'scout')).text).toContain('no longer played here');
  expect((await ben.interact(3, { component_type: 2, custom_id: 'ancient:1' }, panel)).text).toContain('out of date');
});
