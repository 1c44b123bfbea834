import { expect, test } from 'vitest';
import { controlsOf, textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { playtestWithGame } from '../support/playtest.ts';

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
