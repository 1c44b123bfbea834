import { randomBytes } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame, RULES } from '../support/playtest.ts';
import { unescaped, Visitor } from '../support/web.ts';

test('the report shows each turn, where the rules changed, and how each type fared', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_RETRIES: '0' });
  const { ana, ben, model } = playtest;
  const open = (turn, piece) => ana.press(playtest.move(turn, piece)?.message, piece);
  await ben.run('/instruct', { text: 'Hold <b>firm</b>.' });
  await playtest.play(1, 'Opening.');
  await (await (await open(1, 'tower')).press('Rethink')).submit({
    'Why should it choose again?': 'Towers cannot jump.',
  });
  await until(() => playtest.moves(1).length === 3);
  await (await (await open(1, 'tower')).press('Ruling')).submit({ 'What really happened?': 'It stayed.' });
  await playtest.play(2);
  await ana.run('/turn undo');
  await ana.run('/game edit', { rules: 'Nobody jumps.' });
  model.script = ({ piece }) => piece === 'scout' && { error: { status: 500 } };
  await playtest.play(2);
  await (await ana.run('/game end')).press('End the game');

  expect((await ben.run('/game report')).text).toContain("Only the game's manager");
  const data = JSON.parse(String((await ana.run('/game report', { json: true })).file));
  expect(data.types).toMatchObject([
    {
      name: 'tower',
      answers: 3,
      rethought: 1,
      overruled: 1,
      failed: 0,
      medianMs: expect.any(Number),
      spending: { calls: 4 },
    },
    { name: 'scout', answers: 2, rethought: 0, overruled: 0, failed: 1 },
  ]);
  expect(data.turns.map(({ number, status, changes }) => [number, status, changes])).toEqual([
    [1, 'done', []],
    [2, 'undone', []],
    [2, 'done', [{ of: null, removed: [RULES], added: ['Nobody jumps.'], text: 'Nobody jumps.' }]],
  ]);
  expect(Buffer.from(data.turns[0].photo.split(',')[1], 'base64').equals(model.calls[0].images[0])).toBe(true);

  const page = String((await ana.run('/game report')).file);
  expect(unescaped(page)).toMatch(
    /Opening\..*Hold <b>firm<\/b>.*Scripted thinking of tower.*Ruling by Ana: It stayed.*Towers cannot jump.*The rules changed/s,
  );
  expect(page.match(/(?:src|href)="[^#,"]+/g)).toEqual(Array(3).fill('href="data:image/jpeg;base64'));
  expect(page).not.toMatch(new RegExp(`<b>firm|<script|${playtest.game.manageToken}`));
  const visitor = new Visitor(playtest.app.localUrl);
  expect((await visitor.get(`/game/${playtest.game.code}/manage/${playtest.game.manageToken}/report.html`)).html).toBe(
    page,
  );
  expect((await visitor.get(`/game/${playtest.game.code}/manage/guess/report.json`)).status).toBe(403);
});

test("a report over Discord's limit still arrives: smaller, packed, or by link", async () => {
  const playtest = await playtestWithGame();
  const bytes = await sharp(randomBytes(1500 * 1000 * 3), { raw: { width: 1500, height: 1000, channels: 3 } })
    .jpeg()
    .toBuffer();
  playtest.ana.post('', [{ ...PHOTO, bytes }]);
  await playtest.turnOver(1);
  const within = (limit: number) => {
    playtest.discord.uploadLimit = limit;
    return playtest.ana.run('/game report');
  };
  expect(String((await within(400_000)).file)).toMatch(/Photos are reduced.*<image/s);
  expect(String((await within(8000)).file)).toMatch(/Photos are left out.*MOVE: /s);
  expect(String(gunzipSync((await within(3000)).file))).toContain('MOVE: ');
  const { text, message } = await within(500);
  const whole = await new Visitor('').get(/http\S+report\.html/.exec(text)?.[0] ?? '');
  expect([message.attachments, whole.bytes.length > 400_000]).toEqual([[], true]);
});

test('the report opens with the objections, the idle pieces and the captures, and a capture is no trouble', async () => {
  const { model, newGame, services } = await engineOn('anthropic');
  const ends = { 'ant 1': 'stay', 'ant 2': 'stay\nAIM_XY: 300, 300', 'ant 3': '300, 200', 'ant 4': '400, 200' };
  model.script = ({ piece }) => ({
    thinking: '**Plan** <i>',
    text: `MOVE: A1 إلى A2 ثم أتوقف.\nAT_XY: ${piece.at(-1)}00, 100\nTO_XY: ${ends[piece]}`,
  });
  const { play, over, actor } = newGame({ count: 4 });
  services.moves.rethink(actor(), (await play()).moves[2].id, 'Ants cannot swim.');
  await over();
  services.moves.rule(actor(), (await play()).moves[3].id, 'record', 'Captured');
  services.moves.rule(actor(), (await play()).moves[2].id, 'strike', 'Undone with its turn.');
  services.turns.undo(actor());

  const { summary } = await services.exports.report(actor(), null);
  expect(summary.objections).toMatchObject([{ turn: 1, piece: 'ant 3', kind: 'rethink', reason: 'Ants cannot swim.' }]);
  expect(summary.types).toMatchObject([{ rethought: 1, overruled: 0 }]);
  expect(summary.pieces.map(({ stayed, capturedIn }) => [stayed, capturedIn])).toEqual([
    [2, null],
    [0, null],
    [0, null],
    [0, 2],
  ]);
  const page = String((await services.exports.reportWithin(actor(), 'html', 1e7))?.data);
  expect(page.replace(/<[^>]+>/g, '')).toMatch(
    /ant: 1 rethink in 9 answersAnts cannot swim.*ant, 1 of 4: ant 1 \(2 of 2 turns\)CapturesAna lost 1 of 4: ant 4 \(turn 2\).*Cost.*a turn/s,
  );
  expect(page).toContain('<span dir="rtl">A1 إلى');
  expect(page).toContain('<b>Plan</b> &lt;i&gt;');
});
