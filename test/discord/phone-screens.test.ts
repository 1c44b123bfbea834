import { expect, inject, onTestFinished, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { launch } from '../support/browser.ts';
import { CHESS_PHOTO, CHESSMEN, chessAnswer, setUpChess } from '../support/chess.ts';
import { drawMessages } from '../support/drawing.ts';
import { emptyPlaytest } from '../support/playtest.ts';

const SCREEN = { width: 390, height: 844 };
const browserPath = inject('browser');

test.skipIf(!browserPath).each([
  [24, 8],
  [32, 10],
])(
  'a turn of %i, each move in a message of its own, fits in %i screens and ends on its decisions and map',
  async (count, most) => {
    const playtest = await emptyPlaytest();
    const { ana, model, channel, discord } = playtest;
    discord.windowMs = 10;
    await setUpChess(playtest);
    const playing = CHESSMEN.filter((_, at) => count === 32 || at % 4 !== 0);
    for (const man of CHESSMEN) if (!playing.includes(man)) await ana.run('/piece bench', { piece: man.name });
    // Moves that come together share a message, which is shorter. One at a time is the worst case.
    const gates = new Map(playing.map(({ name }) => [name, gate()]));
    model.script = ({ piece }) => ({ ...chessAnswer(piece), during: gates.get(piece)?.opened });
    ana.post('', [CHESS_PHOTO]);
    for (const [name, { open }] of gates) {
      open();
      await until(() => playtest.move(1, name));
    }
    expect(await playtest.turnOver(1)).toHaveLength(count);

    const browser = await launch(browserPath);
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ viewport: SCREEN });
    await page.setContent(drawMessages(discord, channel.messages.slice(channel.messages.indexOf(playtest.status(1)))));
    const height = await page.evaluate<number>('document.documentElement.scrollHeight');
    expect(height / SCREEN.height).toBeLessThanOrEqual(most);
    const [decisions, map] = (await page.locator('.embed').all()).slice(-2);
    expect([await decisions.innerText(), await map.locator('img').count()]).toEqual([
      expect.stringContaining('may meet'),
      1,
    ]);
    expect(height - ((await decisions.boundingBox())?.y ?? 0)).toBeLessThanOrEqual(SCREEN.height);
  },
  120_000,
);
