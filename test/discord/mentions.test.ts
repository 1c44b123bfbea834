import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { holding } from '../support/instructed-thread.ts';
import { playedWith } from '../support/posted-moves.ts';

test('nothing that is sent or edited can ping', async () => {
  const { playtest, scout } = await playedWith({ text: 'MOVE: wake @everyone' });
  await (await (await playtest.ben.press(scout.message, 'scout')).press('Ruling')).submit({
    'What really happened?': '@here',
  });
  await until(() => playtest.move(1, 'scout')?.text.includes('@here'));
  const writes = playtest.discord.requests.filter(
    ({ path, method }) => method !== 'GET' && /messages(\/\d+)?$/.test(path),
  );
  expect(new Set(writes.map(({ method, body }) => `${method} [${body.allowed_mentions.parse}]`))).toEqual(
    new Set(['POST []', 'PATCH []']),
  );
});

test('mentions reach a piece as names', async () => {
  const { playtest, discord, ben, instruction } = await holding();
  const { ana, cy, channel } = playtest;
  const scout = await playtest.thread('scout');
  const text = `<@${ana.user.id}> <@!${cy.user.id}> <#${scout.id}> <#${channel.id}> <@&${discord.newId()}> <:axe:${discord.newId()}>`;
  ben.post(text, [], { mentions: [ana.user, cy.user] });
  await expect.poll(instruction).toBe('Ana Cy scout #table-one a role :axe:');
  await ben.run('/instruct', { text: `Follow <@${ana.user.id}>` });
  await playtest.play(1, `<@${ben.user.id}> rolled six`);
  expect(playtest.model.lastPrompt('tower')).toContain('Follow Ana');
  expect(playtest.model.lastPrompt('tower')).toContain('Ben rolled six');
});
