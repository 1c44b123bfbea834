import { until } from './basics.ts';
import { ChannelReader } from './channel.ts';
import { playtestWithGame } from './playtest.ts';

/** A game in which Ben has told his tower to "Hold." in its thread. */
export async function holding() {
  const playtest = await playtestWithGame();
  const thread = await playtest.thread('tower');
  const ben = playtest.ben.in(thread);
  const instruction = () => playtest.app.store.pieces.byName(playtest.game.id, 'tower')?.instruction;
  const first = ben.post('Hold.');
  await until(() => first.reactions);
  return { playtest, discord: playtest.discord, thread, inThread: new ChannelReader(thread), ben, instruction };
}

/** A deleted message waits for a proxy bot's repost only while it is new. This spares a test that wait. */
export function ageMessages(discord) {
  discord.setClock(60_000);
}
