// Draws docs/turn.png: a scripted turn as the stand-in's channel holds it, beside the web table on a phone.

import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import type { Plan } from '../test/stand-ins/model.ts';
import { until } from '../test/support/basics.ts';
import { launch, openPhone } from '../test/support/browser.ts';
import { ChannelReader } from '../test/support/channel.ts';
import { CHESS_PHOTO, centreOf, chessAnswer, setUpChess } from '../test/support/chess.ts';
import { drawMessages } from '../test/support/drawing.ts';
import { findBrowser } from '../test/support/find-browser.ts';
import { Rig } from '../test/support/rig.ts';

const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 1.25 };
const GAP = 16;

/** The knights go round their corners, and the white queen has her eye on a pawn. */
const BENDS = { 'white knight 1': 'b3', 'white knight 2': 'g3', 'black knight 1': 'b6', 'black knight 2': 'g6' };
const AIMS = { 'white queen': 'f7' };

function answerOf(piece: string): Plan {
  const plan = chessAnswer(piece);
  const bend = BENDS[piece] ? `${centreOf(BENDS[piece]).join(', ')}; ` : '';
  const text = String(plan.text).replace('TO_XY: ', `TO_XY: ${bend}`);
  if (!AIMS[piece]) return { ...plan, text };
  const aimed = text.replace(/^MOVE: .*/m, `$&, and threaten ${AIMS[piece]}`);
  return { ...plan, text: `${aimed}\nAIM_XY: ${centreOf(AIMS[piece]).join(', ')}` };
}

const rig = await (await Rig.open()).start();
const browser = await launch(findBrowser() ?? '');
try {
  const { discord, model } = rig;
  discord.windowMs = 100;
  const table = new ChannelReader(discord.addChannel('chess'));
  const [ana, ben, cy] = ['Ana', 'Ben', 'Cy'].map((name) => discord.person(name, table.channel));
  await setUpChess({ ana, ben, cy, discord, model, channel: table.channel });
  model.script = ({ piece }) => answerOf(piece);
  ana.post('', [CHESS_PHOTO]);
  const sheet = await until(() => table.sheets(1)[0]);
  const told = ['white knight 2', 'white pawn 6', 'black king', 'white queen', 'black pawn 4'].flatMap(
    (piece) => table.move(1, piece) ?? [],
  );
  const embeds = { ...told[0].message, embeds: told.map(({ embed }) => embed), components: [] };

  const page = await openPhone(browser, [], PHONE);
  const shots: Buffer[] = [];
  for (const message of [embeds, sheet]) {
    await page.setContent(drawMessages(discord, [message]));
    // The channel shows the end of the closing message, which is the map.
    if (message === sheet) await page.evaluate('scrollTo(0, document.body.scrollHeight)');
    shots.push(await page.screenshot());
  }
  const seat = /<(\S+\/play\/\S+)>/.exec((await ben.run('/game link')).message.content)?.[1] ?? '';
  await page.goto(seat);
  await page.getByRole('link', { name: 'Moves' }).click();
  shots.push(await page.screenshot());

  const { width, height } = await sharp(shots[0]).metadata();
  await sharp({ create: { width: 3 * width + 2 * GAP, height, channels: 4, background: '#0000' } })
    .composite(shots.map((input, at) => ({ input, left: at * (width + GAP), top: 0 })))
    .png({ palette: true })
    .toFile(fileURLToPath(new URL('../docs/turn.png', import.meta.url)));
} finally {
  await browser.close();
  await rig.close();
}
