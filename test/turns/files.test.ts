import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { paragraph, pdfOf, wordOf } from '../support/documents.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest, playtestWithGame, preparePlaytest, RULES, runProgram, scratch } from '../support/playtest.ts';
import { unescaped, Visitor, webGame } from '../support/web.ts';

test('rules come from PDF and Word at both tables, which say how much was read', async () => {
  const playtest = await emptyPlaytest();
  const pdf = (pages) => ({ rules_file: { name: 'rules.pdf', bytes: pdfOf(pages) } });
  expect((await playtest.ana.run('/newgame', pdf([[]]))).text).toContain('may be a scan');
  expect((await playtest.ana.run('/newgame', pdf([['Step once.']]))).text).toContain(
    'Read 10 characters of rules from 1 page',
  );
  const { manager, manage } = await webGame(playtest.app.localUrl);
  const { text } = await manager.post(`${manage}/rules`, { rules_file: wordOf(paragraph('Step twice.')) });
  expect(text).toMatch(/Rules Step twice\. .*Read 11 characters/);
});

test('a game goes from Discord to the web and back as the same file, which holds no secret', async () => {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/game edit', { name: 'Ünïcode "quoted"/..' });
  await playtest.ana.run('/game settings', { dice: true });
  await playtest.ben.run('/instruct', { text: 'A secret.' });
  const exported = await playtest.ben.run('/game export');
  const { code, manageToken } = playtest.game;
  expect(exported.message.attachments[0].filename).toBe(`unicode-quoted-${code}.yaml`);
  expect(String(exported.file)).toContain(RULES);
  expect(String(exported.file)).not.toMatch(new RegExp(`A secret|Ben|${code}|${manageToken}`));

  const { manager, manage } = await webGame(playtest.app.localUrl, { game_file: exported.file });
  const { bytes, headers } = await manager.get(`${manage}/game.yaml`);
  expect(headers.get('content-disposition')).toMatch(/^attachment; filename="unicode-quoted-[A-Z]{5}\.yaml"$/);
  const cy = playtest.cy.in(playtest.discord.addChannel('two'));
  const broken = Buffer.from(String(bytes).replace('dice: true', 'dice: perhaps'));
  expect((await cy.run('/newgame', { game_file: { name: 'g.yaml', bytes: broken } })).text).toMatch(/^Line 8 .*dice/);
  await cy.run('/newgame', { game_file: { name: 'g.yaml', bytes } });
  expect(String((await cy.run('/game export')).file)).toBe(String(exported.file));
});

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
  expect(String((await within(7000)).file)).toMatch(/Photos are left out.*MOVE: /s);
  expect(String(gunzipSync((await within(2500)).file))).toContain('MOVE: ');
  const { text, message } = await within(500);
  const whole = await new Visitor('').get(/http\S+report\.html/.exec(text)?.[0] ?? '');
  expect([message.attachments, whole.bytes.length > 400_000]).toEqual([[], true]);
});

test('/game delete leaves no trace of its text or photos on the disk, and spares other games', async () => {
  const playtest = await playtestWithGame();
  const other = await webGame(playtest.app.localUrl);
  await playtest.ana.run('/game edit', { rules: 'Zebrarules.' });
  await playtest.ben.run('/instruct', { text: 'Zebraplan.' });
  await playtest.ben.run('/piece edit', { piece: 'tower', name: 'Zebrapiece' });
  await playtest.thread('Zebrapiece');
  await playtest.play(1, 'Zebranote.');
  const folder = playtest.env.PIECEMIND_DATA_DIR;
  const photo = playtest.model.calls[0].images[0].subarray(300, 400);
  const traces = () => {
    const disk = Buffer.concat(readdirSync(folder).map((name) => readFileSync(join(folder, name))));
    return ['Zebra', 'Crossing', RULES, photo].filter((each) => disk.includes(each)).length;
  };
  expect(traces()).toBe(4);
  await (await playtest.ana.run('/game delete')).press('Delete for good');
  expect(traces()).toBe(0);
  await until(() => playtest.discord.threads().every(({ thread_metadata }) => thread_metadata.archived));
  expect((await other.manager.get(other.manage)).status).toBe(200);
});

async function playInTerminal(yaml: string, flags: string[] = [], script?) {
  const { model } = await preparePlaytest();
  if (script) model.script = script;
  const folder = scratch();
  writeFileSync(join(folder, 'game.yaml'), yaml);
  writeFileSync(join(folder, 'board.jpg'), PHOTO.bytes);
  const program = runProgram(['play', 'game.yaml', 'board.jpg', ...flags], model.env, folder);
  return { code: await program.exited, stdout: program.stdout, stderr: program.stderr, model, folder };
}

const TWO_TYPES =
  'name: T\nrules: Step.\npiece_types:\n  - { name: ant, description: Small. }\n  - { name: bee, description: Busy. }\n';

test("piecemind play plays a file's pieces, with their markers and instructions, and keeps nothing", async () => {
  const pieces = 'pieces:\n  - { type: ant, marker: red dot, instruction: Dig. }\n  - { type: ant, owner: Kit }\n';
  const { code, stdout, stderr, model, folder } = await playInTerminal(TWO_TYPES + pieces, [], () => ({
    thinking: '\x1b[2Jcleared',
  }));
  expect([code, stderr.split('\n')[0]]).toEqual([0, 'A roll call is finding 1 piece. 0 of 2 have moved']);
  expect(stdout).toMatch(/ant 2 · Kit\n {2}MOVE: ant 2 steps forward.*All 2 pieces have moved · [\d,]+ tokens in/s);
  expect(stdout).not.toContain('\x1b');
  expect(model.lastPrompt('ant')).toMatch(/red dot.*Dig\./s);
  expect(readdirSync(folder)).toEqual(['board.jpg', 'game.yaml']);
});

test('with --json and no pieces listed it plays one of each type, and exits with 1 if one has no move', async () => {
  const { code, stdout } = await playInTerminal(
    TWO_TYPES,
    ['--json'],
    ({ piece }) => piece === 'bee' && { refusal: null },
  );
  expect(code).toBe(1);
  expect(JSON.parse(stdout).moves).toMatchObject([
    { piece: 'ant', state: 'moved', move: 'ant steps forward' },
    { piece: 'bee', state: 'failed', move: null, reason: expect.stringContaining('refused') },
  ]);
});

test('piecemind play --map writes the picture, and a lost or absent piece makes the exit code 1', async () => {
  for (const [bee, exit] of [
    ['200, 100', 0],
    ['lost', 1],
    ['off', 1],
  ] as const) {
    const { code, stdout, folder } = await playInTerminal(TWO_TYPES, ['--map', 'turn.PNG'], ({ piece }) => ({
      text: `MOVE: go\nAT_XY: ${piece === 'bee' ? bee : '100, 100'}\nTO_XY: 150, 200`,
    }));
    expect([code, stdout.includes('1 and 2 may meet')]).toEqual([exit, exit === 0]);
    expect(await sharp(`${folder}/turn.PNG`).metadata()).toMatchObject({ format: 'png' });
  }
});

test.each([
  [['play', 'a', 'b', '--map'], 2, /Write it as --map <file>/],
  [['play', 'a', 'b', '--map', 'map.txt'], 1, /End it with .jpg/],
  [['play', 'a', 'b.jpg', '--map', 'b.jpg'], 1, /would overwrite the photo/],
  [['play', 'a', 'b', '--map', 'nowhere/map.jpg'], 1, /Check that its folder exists/],
  [['--help'], 0, /Usage: piecemind/],
  [['play', '-h'], 0, /play <game.yaml> <photo>/],
  [['--version'], 0, /^\d+\.\d+\.\d+\n$/],
  [['dance'], 2, /no command "dance"/],
  [['demo', '--json'], 2, /no option --json/],
  [['play', 'game.yaml'], 2, /Usage: piecemind play/],
  [['play', 'nowhere.yaml', 'board.jpg'], 1, /nowhere.yaml cannot be read/],
  [['backup', 'copy.db'], 1, /There is no database/],
])('piecemind %j exits with %i', async (args, code, printed) => {
  const program = runProgram(args);
  expect(await program.exited).toBe(code);
  expect(code === 0 ? program.stdout : program.stderr).toMatch(printed);
});
