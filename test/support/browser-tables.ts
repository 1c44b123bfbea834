import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { Readable } from 'node:stream';
import { onTestFinished } from 'vitest';
import { LAN_NAME } from './browser.ts';
import { quarters } from './photos.ts';
import { useChromium } from './room.ts';
import { webGame } from './web.ts';

/** A proxy in front of the table, with the faults that a test gives it. */
async function proxyTo(origin: string) {
  const faults = { dropsCookies: false, holdsStreams: false, refusesPosts: 0 };
  const replies: Readable[] = [];
  const server = createServer((asked, answer) => {
    if (faults.refusesPosts && asked.method === 'POST')
      return void asked.resume().on('end', () => answer.writeHead(faults.refusesPosts).end('<h1>Refused</h1>'));
    const onward = request(origin + asked.url, { method: asked.method, headers: asked.headers }, (reply) => {
      if (faults.dropsCookies) delete reply.headers['set-cookie'];
      replies.push(reply);
      answer.writeHead(reply.statusCode ?? 502, reply.headers);
      if (faults.holdsStreams && reply.headers['content-type']?.includes('event-stream')) answer.flushHeaders();
      else reply.pipe(answer);
    });
    asked.pipe(onward.on('error', () => answer.destroy()));
    answer.on('close', () => onward.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const silence = () => {
    for (const reply of replies) reply.unpipe();
  };
  return Object.assign(faults, { silence, url: `http://${LAN_NAME}:${(server.address() as any).port}` });
}

export const turn = (page, number: number) => page.getByRole('heading', { name: `Turn ${number}` }).waitFor();

/** Starts Chromium for a `describe` group. `seated` and `table` each set up a game to play in it. */
export function useTables() {
  const room = useChromium();

  async function table() {
    const { playtest, phone } = await room();
    const game = await webGame(playtest.app.localUrl);
    const mo = await game.join('Mo');
    let photos = 0;
    const play = async () =>
      mo.visitor.sendPhoto(mo.seat, {
        photo: await quarters(640 + photos++)
          .jpeg()
          .toBuffer(),
      });
    return { playtest, phone, ...game, mo, play, proxy: await proxyTo(playtest.app.localUrl) };
  }

  async function seated(env = {}) {
    const { playtest, phone } = await room(env);
    const { join } = await webGame(playtest.app.localUrl);
    const [kit, mo] = [await join('Kit'), await join('Mo')];
    return { playtest, kit, mo, page: await phone(kit.seat) };
  }

  return { room, seated, table };
}
