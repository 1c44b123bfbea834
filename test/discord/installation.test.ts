import { PermissionFlagsBits as Bits } from 'discord.js';
import { describe, expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest, preparePlaytest, RULES } from '../support/playtest.ts';

describe('the app and its permissions', () => {
  test('an app that was installed without its bot gives the link that adds it', async () => {
    const playtest = await preparePlaytest();
    playtest.discord.inGuild = false;
    await playtest.start();
    const { message } = await playtest.ana.run('/newgame', { rules: RULES });
    expect(message.content).toMatch(
      /without its bot.* <https:\/\/discord\.com\/oauth2\/authorize\?client_id=\d+&scope=bot/,
    );
    expect(playtest.said.join()).toContain("The portal's own install link");
    playtest.discord.inviteBot();
    expect((await playtest.ana.run('/newgame', { rules: RULES })).text).toContain('is ready');
  });

  test('/newgame names missing permissions, and refuses channels that cannot hold threads', async () => {
    const { ana, discord, channel } = await emptyPlaytest();
    for (const place of [
      discord.addChannel('voice', 2),
      discord.addChannel('news', 5),
      discord.addThread(channel, 'chat', 11, ana.user.id),
    ]) {
      expect((await ana.in(place).run('/newgame', { rules: RULES })).text).toContain('ordinary text channel');
    }
    discord.deny(channel, Bits.SendMessages | Bits.EmbedLinks);
    expect((await ana.run('/newgame', { rules: RULES })).text).toMatch(/^I lack Send Messages, Embed Links/);
    discord.deny(channel, Bits.AddReactions);
    expect((await ana.run('/newgame', { rules: RULES })).text).toMatch(/is ready.*I lack Add Reactions/s);
  });

  test('a server outside DISCORD_GUILDS is turned away', async () => {
    const playtest = await emptyPlaytest({ DISCORD_GUILDS: '123456789012345678' });
    expect((await playtest.ana.run('/newgame', { rules: RULES })).text).toContain('DISCORD_GUILDS');
  });
});

describe('the message content intent', () => {
  test.each([
    ['the flags say so', (discord) => Object.assign(discord.application, { flags: 0 })],
    ['the gateway closes with 4014', (discord) => Object.assign(discord, { refusesIntent: true })],
  ])('with the intent off (%s), the switch is named and commands still play', async (_, switchOff) => {
    const playtest = await preparePlaytest();
    switchOff(playtest.discord);
    await (await playtest.start()).setUp();
    expect(playtest.said.join()).toContain('Switch on Message Content Intent');
    const thread = await playtest.thread('tower');
    playtest.ben.in(thread).post('Unheard.');
    await until(() => textOf(thread.messages.at(-1)).includes('that changed nothing'));
    await playtest.ben.run('/instruct', { text: 'Heard.' });
    await playtest.ben.run('/turn play', { photo: PHOTO });
    expect(await playtest.turnOver(1)).toHaveLength(2);
    expect(playtest.model.lastPrompt('tower')).toContain('Heard.');
    await until(() => textOf(playtest.panel).includes('/turn play'));
  });

  test('the "limited" flag means that the intent is on', async () => {
    const playtest = await preparePlaytest();
    playtest.discord.application.flags = 565248;
    await (await playtest.start()).setUp();
    expect(playtest.said.join()).not.toContain('Intent');
    expect(await playtest.play(1)).toHaveLength(2);
  });
});
