import { emptyPlaytest } from './playtest.ts';
import { Visitor, webGame } from './web.ts';

export async function webSeat(playtest) {
  const visitor = new Visitor(playtest.app.localUrl);
  const link = /\/game\/\w+\/play\/\S+seat=\w+/.exec((await playtest.ben.run('/game link')).text)?.[0] ?? '';
  return { visitor, seat: (await visitor.get(link)).path };
}

export async function webOnly(env = {}) {
  const playtest = await emptyPlaytest({ DISCORD_TOKEN: '', ...env });
  return { playtest, origin: playtest.app.localUrl, ...(await webGame(playtest.app.localUrl)) };
}
