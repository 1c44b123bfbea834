// What goes wrong between a guest's phone and the table.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { Readable } from 'node:stream';
import { describe, expect, onTestFinished, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { flawsOf, LAN_NAME } from '../support/browser.ts';
import { cornersOf, PHOTO, quarters, UPRIGHT } from '../support/photos.ts';
import { BROWSER, lineOf, openLine, press, sees, shoot, unfold, useChromium } from '../support/room.ts';
import { webGame } from '../support/web.ts';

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

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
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
  const turn = (page, number: number) => page.getByRole('heading', { name: `Turn ${number}` }).waitFor();

  test('a half-typed ruling goes below the new turn, under the name of its own, and can be sent or discarded', async () => {
    const { playtest, phone, join, play } = await table();
    const page = await phone((await join('Kit')).seat);
    await play();
    await sees(page, 'All 2 pieces');
    for (const piece of ['Kit coin', 'Mo coin']) {
      const line = await openLine(page, piece);
      await unfold(line, 'Ruling');
      await line.getByLabel('What really happened?').fill('It fell');
    }
    await play();
    await turn(page, 2);
    await page.keyboard.type(' over.');
    const order = await page.locator('#move-list > [id^=move-]').evaluateAll((all) => all.map(({ id }) => id[5]));
    expect(order.join('')).toBe('2211');
    const left = page.locator('.left-over');
    await sees(left.last(), 'From turn 1, not sent yet');
    expect(await flawsOf(page)).toEqual([]);
    await press(left.first(), 'Discard');

    await page.getByRole('link', { name: 'Earlier' }).click();
    await turn(page, 1);
    expect(await lineOf(page, 'Kit coin').getByLabel('What really happened?').inputValue()).toBe('');
    await press(lineOf(page, 'Mo coin'), 'Record ruling');
    await expect.poll(() => playtest.app.store.moves.get(1)?.ruling?.text).toBe('It fell over.');
  });

  test('someone looking at an earlier turn is told of a new one, and is one tap from it', async () => {
    const { playtest, phone, mo, play } = await table();
    const page = await phone(mo.seat);
    for (const number of [1, 2]) {
      await play();
      await until(() => playtest.app.store.turns.get(number)?.status === 'done');
    }
    await turn(page, 2);
    await page.getByRole('link', { name: 'Earlier' }).click();
    await sees(page, 'This is turn 1. Turn 2 is the latest.');
    playtest.model.script = () => ({ during: gate().opened });
    await play();
    await sees(page, 'Turn 3 is being played.');
    expect(await flawsOf(page)).toEqual([]);
    await page.getByRole('link', { name: 'Go to turn 3' }).click();
    await turn(page, 3);
    expect(await page.locator('#turn-behind').count()).toBe(0);
  });

  test('where the canvas gives stripes, the photo itself is sent', async () => {
    const { playtest, phone, mo } = await table();
    const page = await phone(mo.seat);
    await page.evaluate(`{
      const { toBlob } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.toBlob = function (...rest) {
        const pen = this.getContext('2d');
        for (let x = 0; x < this.width; x += 8) {
          pen.fillStyle = x % 16 ? '#a3c' : '#5b9';
          pen.fillRect(x, 0, 8, this.height);
        }
        toBlob.apply(this, rest);
      };
      0;
    }`);
    const bytes = await quarters(4032, 3024).jpeg().toBuffer();
    // Padded to the size of a real photo, so that the stripes would be the smaller file.
    await shoot(page, { ...PHOTO, bytes: Buffer.concat([bytes, Buffer.alloc(2_000_000)]) });
    await sees(page, 'Mo coin steps forward');
    expect(await cornersOf(playtest.model.calls[0].images[0])).toEqual(UPRIGHT);
  });

  test("behind a proxy that holds streams back the page polls, and the proxy's own refusals are named", async () => {
    const { playtest, phone, proxy, mo, play, manager, manage } = await table();
    proxy.holdsStreams = true;
    const page = await phone(proxy.url + mo.seat);
    const slow = gate();
    playtest.model.script = () => ({ thinking: 'Weighing it up.', during: slow.opened });
    await play();
    await sees(await openLine(page, 'Mo coin'), 'Weighing it up.');
    slow.open();
    await sees(page, 'Mo coin steps forward');
    for (const [status, cause] of [
      [413, 'A proxy in front of Piecemind refused that as too large'],
      [502, 'it is kept. A proxy could not reach Piecemind (error 502)'],
    ] as const) {
      proxy.refusesPosts = status;
      await shoot(page);
      await sees(page, cause);
    }
    await manager.post(`${manage}/settings`, {});
    await sees(page, 'This table is closed');
  });

  test('a browser that drops cookies joins, plays on at a closed table, and follows the rematch', async () => {
    const { playtest, phone, proxy, game, manage } = await table();
    proxy.dropsCookies = true;
    const [page, manager] = [await phone(proxy.url + game), await phone(proxy.url + manage)];
    await page.getByLabel('Your name').fill('Mary Jane');
    await press(page, 'Join game');
    await sees(page, 'Try "MaryJane"');
    await press(page, 'Join as MaryJane');
    await sees(page, 'playing as');
    await manager.getByLabel('Open table').uncheck();
    await press(manager, 'Save settings');
    await sees(manager, 'The table is closed');
    await page.reload();
    const photo = page.waitForResponse('**/photos/**');
    await shoot(page);
    await sees(page, 'Mo coin steps forward');
    expect((await photo).status()).toBe(200);

    await unfold(manager, 'Play again');
    await press(manager, 'Yes, play again');
    const { code } = await until(() => playtest.app.store.games.get(2));
    await manager.waitForURL(`**/game/${code}/manage/*`);
    await sees(page, `Game ${code} · playing as`);
    expect(await page.context().cookies()).toEqual([]);

    // The same address in a browser that keeps cookies loses its token.
    proxy.dropsCookies = false;
    await page.reload();
    await page.reload();
    expect(page.url()).toBe(`${proxy.url}/game/${code}/play/MaryJane`);
  });

  test('a phone that slept catches up when it wakes, whether or not it knows that it slept', async () => {
    const { phone, proxy, mo, play, playtest } = await table();
    const page = await phone('/');
    await page.clock.install();
    await page.goto(proxy.url + mo.seat);
    const screen = (hidden: boolean) =>
      page.evaluate(`Object.defineProperty(document, 'hidden', { value: ${hidden}, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'))`);
    await page.getByLabel('Instruction').fill('Typed last thing.');
    await screen(true);
    await expect
      .poll(() => playtest.app.store.pieces.list(1).map(({ instruction }) => instruction))
      .toContain('Typed last thing.');
    await play();
    await page.clock.fastForward('10:00');
    await screen(false);
    await sees(lineOf(page, 'Mo coin'), 'steps forward');

    // Its connection has died with no error, and it has only the silence to go by.
    proxy.silence();
    await play();
    await expect
      .poll(
        async () => {
          await page.clock.fastForward(5000);
          return page.getByRole('heading', { name: 'Turn 2' }).count();
        },
        { interval: 200 },
      )
      .toBe(1);
  });
});
