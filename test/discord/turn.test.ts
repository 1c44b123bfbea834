import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { cornersOf, PHOTO, storedAs, UPRIGHT } from '../support/photos.ts';
import { emptyPlaytest, playtestWithGame, RULES } from '../support/playtest.ts';

test('a photo goes in, and each move comes out as it finishes', async () => {
  const playtest = await playtestWithGame();
  const slow = gate();
  playtest.model.script = ({ piece }) => piece === 'tower' && { during: slow.opened };
  playtest.ana.post('Fog rolls in.', [{ name: 'IMG_1.jpg', bytes: await (await storedAs(6)).jpeg().toBuffer() }]);

  const scout = await until(() => playtest.move(1, 'scout'));
  expect(scout.embed.title).toBe('scout · Ana');
  expect(scout.embed.description).toBe(
    '**MOVE: scout steps forward**\n-# Position: scripted square\n||Scripted thinking of scout.\n\nScripted words from scout.||',
  );
  expect(scout.message.flags & 4096).toBe(4096);
  expect(playtest.move(1, 'tower')).toBeUndefined();
  await until(() => textOf(playtest.status(1)).includes('1 of 2 has moved'));

  slow.open();
  const moves = await playtest.turnOver(1);
  expect(moves.map(({ piece }) => piece)).toEqual(['scout', 'tower']);
  expect(moves[0].embed.color).not.toBe(moves[1].embed.color);
  expect(playtest.model.calls).toHaveLength(2);
  for (const { prompt, images, body } of playtest.model.calls) {
    expect(prompt).toContain(RULES);
    expect(prompt).toContain('Fog rolls in.');
    expect(await cornersOf(images[0])).toEqual(UPRIGHT);
    expect(body).toMatchObject({ stream: true, thinking: { type: 'adaptive', display: 'summarized' } });
  }
});

test('32 pieces are all asked before any has answered, and each gets one embed and one button', async () => {
  const playtest = await playtestWithGame();
  await playtest.ben.run('/piece add', { type: 'tower', count: 30 });
  const all = gate();
  playtest.model.script = () => ({ during: all.opened, thinking: 'Hm. '.repeat(275) });
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.model.inFlight === 32);
  all.open();
  const moves = await playtest.turnOver(1);
  expect(new Set(moves.map(({ piece }) => piece)).size).toBe(32);
  expect(moves).toHaveLength(32);
  for (const { message, piece } of moves) expect(JSON.stringify(message.components)).toContain(`"label":"${piece}"`);
  expect(new Set(moves.map(({ message }) => message)).size).toBeLessThan(16);
  expect(playtest.discord.requests.filter(({ status }) => status === 429)).toEqual([]);
});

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

test('/turn play plays, and puts the photo in the channel', async () => {
  const playtest = await playtestWithGame();
  expect((await playtest.ben.run('/turn play', { photo: PHOTO, note: 'Playtest falls.' })).text).toContain('thinking');
  expect(await playtest.turnOver(1)).toHaveLength(2);
  expect(playtest.status(1).attachments).toHaveLength(1);
  expect(playtest.model.lastPrompt('scout')).toContain('Playtest falls.');
});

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

test('a photo during a turn is told so, and not played', async () => {
  const playtest = await playtestWithGame();
  const slow = gate();
  playtest.model.script = () => ({ during: slow.opened });
  playtest.ana.post('', [PHOTO]);
  expect((await playtest.replyTo(playtest.ben.post('', [PHOTO]))).text).toContain('Turn 1 was still running');
  slow.open();
  await playtest.turnOver(1);
  expect(playtest.model.calls).toHaveLength(2);
});

test('a game with no pieces says what to do', async () => {
  const playtest = await emptyPlaytest();
  await playtest.ana.run('/newgame', { name: 'Bare', rules: RULES });
  await playtest.ana.run('/join');
  expect((await playtest.replyTo(playtest.ana.post('', [PHOTO]))).text).toMatch(
    /no pieces yet.*\/piecetype add.*\/piece add/,
  );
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

test('edits made after the photo was posted, even during its download, belong to the next turn', async () => {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/instruct', { text: 'Old advice.' });
  const download = gate();
  playtest.discord.downloadGate = download.opened;
  playtest.ana.post('', [PHOTO]);
  await playtest.ana.run('/instruct', { text: 'New advice.' });
  await playtest.ana.run('/piecetype edit', { type: 'scout', description: 'New nature.' });
  await playtest.ana.run('/game edit', { rules: 'New rules.' });
  await playtest.ana.run('/piece add', { type: 'tower', name: 'latecomer' });
  await playtest.ben.run('/piece remove', { piece: 'tower' });
  download.open();

  expect((await playtest.turnOver(1)).map(({ piece }) => piece).sort()).toEqual(['scout', 'tower']);
  expect(playtest.model.lastPrompt('scout')).toContain('Old advice.');
  expect(playtest.model.lastPrompt('scout')).not.toContain('New ');
  expect((await playtest.play(2)).map(({ piece }) => piece).sort()).toEqual(['latecomer', 'scout']);
  expect(playtest.model.lastPrompt('scout')).toMatch(/New rules.*New nature.*New advice/s);
});

test('an instruction holds, across turns and a restart, until it is changed or cleared', async () => {
  const playtest = await playtestWithGame();
  const heard = async (turn) => {
    await playtest.play(turn);
    return /<instruction>\n(.*)\n/.exec(playtest.model.lastPrompt('scout') ?? '')?.[1];
  };
  await playtest.ana.run('/instruct', { piece: 'SCOUT', text: 'Go left.' });
  expect(await heard(1)).toBe('Go left.');
  await playtest.whileOff();
  expect(await heard(2)).toBe('Go left.');
  await playtest.ana.run('/instruct', { text: 'Go right.' });
  expect(await heard(3)).toBe('Go right.');
  await playtest.ana.run('/instruct', { clear: true });
  expect(await heard(4)).toBeUndefined();
});

test("no piece's prompt holds anything of another piece's, or of an earlier turn", async () => {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/instruct', { text: 'Flank them.' });
  await playtest.ben.run('/instruct', { text: 'Ambush at dawn.' });
  await playtest.ben.run('/piece edit', { piece: 'tower', marker: 'purple ribbon' });
  await playtest.play(1, 'First note.');
  await playtest.play(2);
  const scout = JSON.stringify(playtest.model.callsOf('scout')[1].body);
  expect(scout).toContain('Flank them.');
  expect(scout).not.toMatch(/tower|stubborn|Ambush|purple|Ben\b|First note|steps forward/);
  expect(playtest.model.lastPrompt('tower')).toMatch(/stubborn.*purple.*Ambush/s);
  expect(playtest.model.lastPrompt('tower')).not.toMatch(/scout|curious|Flank/);
  expect(JSON.stringify([playtest.channel.messages, playtest.logged])).not.toMatch(/Flank|Ambush/);
});

test('a failed piece gets an embed that says why, and the others go on', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_RETRIES: '0' });
  playtest.model.script = ({ piece }) => piece === 'tower' && { error: { status: 529, type: 'overloaded_error' } };
  await playtest.play(1);
  expect(playtest.move(1, 'tower')?.text).toContain('No move. Anthropic is overloaded. Press Retry');
  expect(playtest.move(1, 'scout')?.text).toContain('MOVE: scout steps forward');
});

test('a piece that names no move is asked once more, and no move is ever made up', async () => {
  const playtest = await playtestWithGame();
  playtest.model.script = ({ piece, round }) =>
    (piece === 'tower' || round === 0) && { text: 'I fancy the left side.' };
  await playtest.play(1);
  expect(playtest.move(1, 'scout')?.text).toContain('MOVE: scout steps forward');
  expect(playtest.model.callsOf('tower')).toHaveLength(2);
  expect(playtest.move(1, 'tower')?.text).toContain('named no move');
  expect(playtest.move(1, 'tower')?.embed.description).toMatch(/\|\|.*I fancy the left side\.\|\|/s);
  expect(playtest.move(1, 'tower')?.text).not.toContain('MOVE:');
});
