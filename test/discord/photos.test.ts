import { describe, expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { cornersOf, HEIC, PHOTO, quarters, storedAs, UPRIGHT } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { playedWith } from '../support/posted-moves.ts';
import { webGame } from '../support/web.ts';

describe('what plays', () => {
  test('a photo plays when it is spoilered, has no label or name, or follows another file', async () => {
    const playtest = await playtestWithGame();
    const notes = {
      name: 'notes.txt',
      bytes: Buffer.from('Bring snacks next time, and more dice.'),
      content_type: 'text/plain',
    };
    const ways = [
      [{ ...PHOTO, name: 'SPOILER_board.jpg', flags: 8 }],
      [{ name: 'board', bytes: PHOTO.bytes }],
      [{ ...PHOTO, name: 'board.txt', content_type: 'text/plain' }],
      [notes, PHOTO],
    ];
    for (const [index, files] of ways.entries()) {
      playtest.ben.post('', files);
      expect(await playtest.turnOver(index + 1)).toHaveLength(2);
    }
  });

  test('of several photos the first is used, and the channel is told', async () => {
    const playtest = await playtestWithGame();
    playtest.ana.post('', [
      PHOTO,
      { ...PHOTO, bytes: await (await storedAs(3)).withMetadata({ orientation: 1 }).jpeg().toBuffer() },
    ]);
    await playtest.turnOver(1);
    expect(textOf(playtest.status(1))).toContain('2 photos; the first was used');
    expect(await cornersOf(playtest.model.calls[0].images[0])).toEqual(UPRIGHT);
  });

  test('a photo with no caption plays, with no empty text part', async () => {
    const { playtest, scout } = await playedWith({});
    expect(scout.text).toContain('MOVE:');
    expect(playtest.model.calls[0].body.messages[0].content.map(({ text }) => text)).not.toContain('');
  });

  test('a forwarded photo plays', async () => {
    const playtest = await playtestWithGame();
    playtest.ben.forward([PHOTO]);
    expect(await playtest.turnOver(1)).toHaveLength(2);
  });

  test('with confirm_photo, a posted photo waits for Play, and a stranger’s is passed over', async () => {
    const playtest = await playtestWithGame();
    const { ana, ben, cy, model } = playtest;
    await ana.run('/game settings', { confirm_photo: true });
    const strangers = cy.post('my cat', [PHOTO]);
    const [lunch, board] = [
      await playtest.replyTo(ben.post('lunch', [PHOTO])),
      await playtest.replyTo(ben.post('the board', [PHOTO])),
    ];
    expect(model.calls).toEqual([]);
    await ana.press(board.message, 'Play');
    await playtest.turnOver(1);
    expect(model.lastPrompt('scout')).toContain('the board');
    expect((await ben.press(lunch.message, 'Play')).text).toContain('a newer one has');
    expect(playtest.fromBot.filter(({ message_reference }) => message_reference?.message_id === strangers.id)).toEqual(
      [],
    );
  });
});

describe('what starts no turn', () => {
  test('a non-player is told how to join, and starts no call', async () => {
    const playtest = await playtestWithGame();
    const reply = await playtest.replyTo(playtest.cy.post('', [PHOTO]));
    expect(reply.text).toMatch(/not joined Crossing.*\/join/);
    expect(playtest.model.calls).toEqual([]);
    expect((await playtest.cy.press(reply.message, 'Join')).text).toContain('joined Crossing as Cy');
  });

  test('other files, bots, table talk and other channels start nothing', async () => {
    const playtest = await playtestWithGame();
    playtest.ana.post('', [{ name: 'rules.pdf', bytes: Buffer.from('%PDF-1.7 and so on and so on') }]);
    playtest.cy.post('', [
      { name: 'clip.mp4', bytes: Buffer.from('\0\0\0\x18ftypmp42 and so on'), content_type: 'video/mp4' },
    ]);
    playtest.ana.post(' // look at my cat', [PHOTO]);
    playtest.ana.post('', [PHOTO], { author: { ...playtest.ana.user, bot: true } });
    playtest.ana.post('', [PHOTO], { webhook_id: playtest.discord.newId() });
    playtest.ana.post('no photo here');
    playtest.ana.in(playtest.discord.addChannel('general')).post('', [PHOTO]);
    await playtest.play(1, 'the real one');
    expect(playtest.model.calls.map(({ prompt }) => prompt.includes('the real one'))).toEqual([true, true]);
    expect(playtest.fromBot.filter(({ message_reference }) => message_reference)).toEqual([]);
  });

  test('a bad photo is refused clearly, and uses no turn number and no call', async () => {
    const playtest = await playtestWithGame();
    const refusal = async (bytes, caption = '') =>
      (await playtest.replyTo(playtest.ana.post(caption, [{ ...PHOTO, bytes }]))).text;
    expect(await refusal(PHOTO.bytes.subarray(0, 900))).toContain('damaged');
    expect(await refusal(Buffer.from('<html>not a picture at all</html>'))).toContain('not a photo');
    expect(await refusal(Buffer.concat([PHOTO.bytes], 51 * 1024 * 1024))).toContain('limit of 50 MB');
    expect(await refusal(PHOTO.bytes, 'a'.repeat(1001))).toContain('limit is 1,000');
    expect(playtest.model.calls).toEqual([]);
    expect(await playtest.play(1)).toHaveLength(2);
  });

  test('an HTML file with a picture-like name starts no call', async () => {
    const playtest = await playtestWithGame();
    playtest.ana.post('html', [{ name: 'Image_2_1.html', bytes: Buffer.from('<html><body>A page</body></html>') }]);
    await playtest.play(1, 'photo');
    expect(playtest.model.calls.map(({ prompt }) => /<note>\n(.*)/.exec(prompt)?.[1])).toEqual(['photo', 'photo']);
  });

  test('system messages are neither instructions nor photos', async () => {
    const playtest = await playtestWithGame();
    const ben = playtest.ben.in(await playtest.thread('tower'));
    ben.post('A reply counts.', [], { type: 19 });
    ben.post('A new thread name', [], { type: 4 });
    playtest.ben.post('system', [PHOTO], { type: 18 });
    await playtest.play(1);
    expect(playtest.model.lastPrompt('tower')).toContain('A reply counts.');
    expect(playtest.model.lastPrompt('tower')).not.toMatch(/thread name|system/);
  });

  test("a player's link to a photo gets a hint, and other links get none", async () => {
    const playtest = await playtestWithGame();
    playtest.ben.post('https://example.test/rules');
    playtest.ben.post('// https://example.test/cat.png');
    playtest.cy.post('https://example.test/cat.png');
    const hint = await playtest.replyTo(playtest.ben.post('https://example.test/IMG_1.jpeg?ex=1'));
    expect(hint.text).toContain('attach the photo itself');
    expect(playtest.fromBot.filter(({ message_reference }) => message_reference)).toHaveLength(1);
  });
});

describe('formats', () => {
  test('a PNG that Discord labels as WebP is read by its bytes', async () => {
    const playtest = await playtestWithGame();
    playtest.ana.post('', [
      { name: 'image.webp', content_type: 'image/webp', bytes: await quarters().png().toBuffer() },
    ]);
    await playtest.turnOver(1);
    expect(await cornersOf(playtest.model.calls[0].images[0])).toEqual(UPRIGHT);
  });

  test('a raw HEIC with no type or size is converted', async () => {
    const playtest = await playtestWithGame();
    playtest.ana.post('', [HEIC]);
    await playtest.turnOver(1);
    expect(await cornersOf(playtest.model.calls[0].images[0])).toEqual(UPRIGHT);
  });
});

describe('downloads', () => {
  test('a second photo is fetched at once, so it outlives its address; one that is gone is reported', async () => {
    const playtest = await playtestWithGame();
    playtest.model.script = ({ prompt }) => !prompt.includes('second') && { during: gate().opened };
    playtest.ana.post('', [PHOTO]);
    const offer = await playtest.replyTo(playtest.ben.post('second', [PHOTO]));
    const lost = playtest.ben.post('third', [PHOTO]);
    playtest.discord.files.clear();
    expect((await playtest.replyTo(lost)).text).toContain('could not be downloaded');
    await playtest.ben.press(offer.message, 'Play this one instead');
    await until(() => playtest.moves(1).length === 2);
  });

  test("one channel's stalled downloads hold up no other game's photo", async () => {
    const playtest = await playtestWithGame();
    const { visitor, seat } = await (await webGame(playtest.app.localUrl)).join('Kit');
    playtest.model.script = ({ piece }) => piece === 'tower' && { during: gate().opened };
    playtest.ana.post('', [PHOTO]);
    await until(() => playtest.status(1));
    playtest.discord.downloadGate = gate().opened;
    for (let count = 0; count < 7; count++) playtest.ben.post('', [PHOTO]);
    await playtest.ben.run('/help');
    void visitor.sendPhoto(seat).catch(() => {});
    await until(() => playtest.model.callsOf('Kit coin').length === 1, 15_000);
  });
});

describe('reaching the model', () => {
  test('a model with an unfamiliar name gets the photo, and one that cannot see is reported', async () => {
    const playtest = await playtestWithGame({ PIECEMIND_MODELS: 'anthropic/unheard-of-9,anthropic/text-only-1' });
    await playtest.ana.run('/piecetype edit', { type: 'tower', model: 'text-only-1' });
    await playtest.play(1);
    expect(playtest.model.calls.map(({ model, images }) => [model, images.length])).toEqual([['unheard-of-9', 1]]);
    expect(playtest.move(1, 'tower')?.text).toContain('text-only-1 cannot see images');
  });
});
