import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest, playtestWithGame } from '../support/playtest.ts';
import { webGame } from '../support/web.ts';

const moveIdIn = ({ html }) => /\/moves\/(\d+)\/ruling/.exec(html)?.[1];

test('a web game attached to a channel is one game at two tables', async () => {
  const playtest = await emptyPlaytest();
  const { manage, code, join } = await webGame(playtest.app.localUrl);
  const { visitor, seat } = await join('Kit');
  for (const link of [code, `${playtest.app.localUrl}${manage}x`])
    expect((await playtest.ana.run('/game attach', { link })).text).toContain('manage link');
  await playtest.ana.run('/game attach', { link: ` <${playtest.app.localUrl}${manage}> ` });
  await (await playtest.ben.press(await until(() => playtest.panel), 'New piece')).submit({ Type: 'bruiser' });

  await visitor.sendPhoto(seat);
  expect((await playtest.turnOver(1)).map(({ embed }) => embed.title).sort()).toEqual([
    'Kit coin · Kit',
    'bruiser 1 · Ben',
  ]);
  expect(playtest.status(1).attachments).toHaveLength(1);
  const stream = await visitor.listen(seat);
  playtest.ben.post('From Discord.', [PHOTO]);
  await until(() => /From Discord\..*All 2 pieces have moved/s.test(stream.text));
  await visitor.post(`${seat}/moves/${moveIdIn(await visitor.get(seat))}/ruling`, { kind: 'strike' });
  await until(() => playtest.move(2, 'Kit coin')?.text.includes('Struck by Kit'));
  expect(JSON.stringify(playtest.channel.messages)).not.toContain(manage.slice(-24));
});

test('a game whose channel was deleted is brought to another by its manager', async () => {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  const { code } = playtest.game;
  playtest.discord.deleteChannel(playtest.channel);
  const next = playtest.discord.addChannel('again');
  await playtest.ana.in(next).run('/game attach', { link: code });
  await until(() => next.messages.some((each) => /2 players · 2 pieces · Turn 1/.test(textOf(each))));
  await until(() => playtest.discord.threads(next).length === 2);
});
