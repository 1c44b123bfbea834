import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assistantWithGame, connect, GAME_FILE, openHost, overHttp, PHOTO_BASE64 } from '../support/assistant.ts';
import { gate } from '../support/basics.ts';
import { webGame } from '../support/web.ts';

const TOWER = 'piece_types:\n  - { name: tower, description: Slow. }';
const SIDES = GAME_FILE.replace(/pieces:.*/s, 'sides:\n  - { name: Red, pieces: [{ type: scout, count: 2 }] }\n');

test("the file in create_game's description, and every example, can be played at once", async () => {
  const { call, tools } = await connect(overHttp((await openHost()).app.localUrl));
  const shown = tools.find(({ name }) => name === 'create_game')?.description?.split('\n\n')[1];
  const examples = ['coin-rush', 'dinner-party', 'stampede-chess'].map((id) =>
    readFileSync(`examples/${id}.yaml`, 'utf8'),
  );
  for (const game_file of [shown, ...examples]) {
    const { code, piece_count } = await call('create_game', { game_file });
    expect((await call('play_turn', { code, photo_base64: PHOTO_BASE64 })).moves).toHaveLength(piece_count);
    const own = (await call('get_game', { code })).game_file;
    for (const again of [game_file, own])
      expect(await call('edit_game', { code, game_file: again })).toMatchObject({ piece_count });
  }
});

test('a slow turn gives its number, a second photo is refused, and a cancelled wait stops nothing', async () => {
  const { model, code, play, call, refusal } = await assistantWithGame();
  const slow = gate();
  model.script = () => ({ before: slow.opened });
  expect(await play({ wait_seconds: 0.05 })).toMatchObject({
    turn: 1,
    status: 'running',
    summary: expect.stringContaining('wait_for_turn'),
    moves: [{ state: 'thinking' }, { state: 'thinking' }],
  });
  expect(await refusal('play_turn', { code, photo_base64: PHOTO_BASE64 })).toContain('still running');
  const leave = new AbortController();
  await expect(
    call('wait_for_turn', { code }, { signal: leave.signal, onprogress: () => leave.abort() }),
  ).rejects.toThrow();
  expect(await call('wait_for_turn', { code }, { onprogress: slow.open })).toMatchObject({ turn: 1, status: 'done' });
});

test('lost, off and failed pieces are told apart, and a move stands until its rethink is in', async () => {
  const { model, code, play, call } = await assistantWithGame(
    `${GAME_FILE}  - { type: scout, name: Gone }\n  - { type: scout, name: Mute }\n`,
    { PIECEMIND_RETRIES: '0' },
  );
  const overloaded = { error: { status: 529, type: 'overloaded_error' } };
  model.script = ({ piece }) =>
    ({ Dot: { text: 'AT_XY: lost' }, Gone: { text: 'AT_XY: off' }, Mute: overloaded })[piece];
  const turn = await play();
  expect(turn.moves.map(({ state }) => state)).toEqual(['moved', 'lost', 'off', 'failed']);
  expect(turn.to_settle.map(({ kind, numbers }) => [kind, ...numbers])).toEqual([
    ['lost', 2],
    ['failed', 4],
    ['off', 3],
  ]);
  expect(turn.moves[3].text).toContain('rethink_move');

  const slow = gate();
  model.script = ({ piece }) => piece === 'Pip' && { before: slow.opened, text: 'MOVE: waits' };
  const { move } = await call('rethink_move', { code, piece: 'Pip', reason: 'A wall', wait_seconds: 0 });
  expect(move).toMatchObject({ text: 'Pip steps forward', thinking_again: true });
  const found = await call('rethink_move', { code, piece: 'Dot', where: 'by the red corner' });
  expect([found.move.state, model.lastPrompt('Dot')]).toEqual(['moved', expect.stringContaining('by the red corner')]);
  slow.open();
  expect((await call('wait_for_turn', { code })).moves[0]).toMatchObject({ text: 'waits', thinking_again: false });
});

test('an edit keeps turns, seats and pieces, adds what is new, and is refused whole', async () => {
  const { host, model, code, play, call, refusal } = await assistantWithGame();
  await play();
  const { store, services } = host.app;
  const { id } = services.access.byCode(code);
  const [pieces, players] = [store.pieces.list(id), store.players.list(id)];
  const game_file = `${GAME_FILE.replace('piece_types:', TOWER)
    .replace('Quick', 'Shy')
    .replace(/.*Dot.*\n/, '')}  - { type: tower, name: Keep, count: 2, owner: Red }\n`;
  expect((await call('edit_game', { code, game_file })).notes).toEqual([
    'Added: Keep 1, Keep 2.',
    'Kept, though not in the file: Dot.',
    'Kept with the instruction from before: Pip.',
  ]);
  expect((await call('edit_game', { code, game_file })).piece_count).toBe(4);
  expect([store.pieces.list(id).slice(0, 2), store.players.list(id)]).toEqual([pieces, players]);
  expect(await play()).toMatchObject({ turn: 2, summary: 'All 4 pieces have moved.' });
  expect(model.lastPrompt('Dot')).toContain('Shy and curious');

  const before = await call('get_game', { code });
  expect(await refusal('edit_game', { code, game_file: GAME_FILE.replace('Crossing', 'Other') })).toContain(
    'leaves out the piece type tower',
  );
  expect(await refusal('edit_game', { code, game_file: game_file.replace('count: 2', 'count: many') })).toMatch(
    /^Line 11 /,
  );
  expect(await call('get_game', { code })).toEqual(before);
});

test("a side's new pieces play at once, unless people took the sides", async () => {
  const { host, code, call } = await assistantWithGame(SIDES);
  const game_file = `${SIDES.replace('count: 2', 'count: 3')}  - { name: Blue, pieces: [{ type: scout, name: Sky, marker: a dot }] }\n`;
  await call('edit_game', { code, game_file });
  const { pieces } = await call('get_game', { code });
  expect(pieces.map(({ name, owner, marker }) => [name, owner, marker])).toEqual([
    ...[1, 2, 3].map((number) => [`scout ${number}`, 'Red', '']),
    ['Sky', 'Blue', 'a dot'],
  ]);

  const people = await webGame(host.app.localUrl);
  await people.join('Kit');
  const before = await call('get_game', { code: people.code });
  const more = `${before.game_file}  - { name: Extra, pieces: [{ type: ${before.pieces[0].type}, name: Late }] }\n`;
  await call('edit_game', { code: people.code, game_file: more });
  expect(await call('get_game', { code: people.code })).toMatchObject({
    players: ['Kit'],
    pieces: [...before.pieces, { name: 'Late', owner: null }],
  });
});

test('long results come in pages that add up to the whole', async () => {
  const rules = `${'駒は一歩進む。🎲'.repeat(2000)}\n${'Step once.\n'.repeat(3000)}The end.`;
  const file = {
    name: 'Crowd',
    rules,
    settings: { roll_call: false },
    piece_types: [{ name: 'ant', description: 'Small.' }],
    pieces: [{ type: 'ant', count: 20 }],
  };
  const { host, model, code, play, call, refusal } = await assistantWithGame(JSON.stringify(file));
  model.script = () => ({ thinking: 'Hm. '.repeat(900), text: `MOVE: ${'far '.repeat(450)}` });
  await play();
  async function whole(tool: string, field: string) {
    const pages = [await call(tool, { code })];
    while (pages.length < pages[0].pages) pages.push(await call(tool, { code, page: pages.length + 1 }));
    expect(pages.length).toBeGreaterThan(1);
    for (const page of pages) expect(Buffer.byteLength(JSON.stringify(page))).toBeLessThan(26_000);
    expect(await refusal(tool, { code, page: pages.length + 1 })).toContain(`The last is page ${pages.length}`);
    return pages.flatMap((page) => page[field]);
  }
  const { exports, access } = host.app.services;
  expect((await whole('get_game', 'game_file')).join('')).toBe(String(exports.gameFile(access.byCode(code)).data));
  for (const tool of ['wait_for_turn', 'get_report'])
    expect((await whole(tool, 'moves')).map(({ number }) => number)).toEqual(
      Array.from({ length: 20 }, (_, at) => at + 1),
    );
});

test('each mistake gets a sentence that says what to do', async () => {
  const { host, code, play, refusal } = await assistantWithGame();
  expect(await refusal('get_map', { code })).toContain('No turn has been played');
  await play();
  for (const [tool, args, sentence] of [
    ['get_game', { code: 'AAAAA' }, 'No game has the code'],
    ['play_turn', {}, 'A turn needs a photo'],
    ['play_turn', { photo_base64: 'board.jpg' }, 'is not base64'],
    ['play_turn', { photo_base64: btoa('only words') }, 'not a photo'],
    ['play_turn', { code: (await webGame(host.app.localUrl)).code, photo_base64: PHOTO_BASE64 }, 'Nobody has joined'],
    ['get_report', { turn: 2 }, 'There is no turn 2'],
    ['rethink_move', { piece: 'Pop', reason: 'No' }, 'Choose from: Pip, Dot'],
    ['rethink_move', { piece: 'Pip' }, 'is empty'],
    ['rethink_move', { piece: 'Pip', reason: 'No', where: 'Here' }, 'either reason or where'],
    ['rule_on_move', { piece: 'Pip' }, 'The ruling is empty'],
  ] as const) {
    expect(await refusal(tool, { code, ...args })).toContain(sentence);
  }
});

test('sides take turns for an assistant, and their colours and looks reach the game file and the report', async () => {
  const side = (name: string) =>
    `  - { name: ${name}, colour: teal, looks: ${name} wood, pieces: [{ type: scout, name: ${name}y }] }\n`;
  const file = GAME_FILE.replace(/pieces:.*/s, `sides:\n${side('Ash')}${side('Oak')}`);
  const { host, made, code, call, play } = await assistantWithGame(
    file.replace('settings:', 'settings:\n  take_turns: true'),
  );
  const played = ({ side, next_side, moves }) => [side, next_side, moves.map((move) => move.side)];
  expect(played(await play())).toEqual(['Ash', 'Oak', ['Ash']]);
  expect(played(await play({ side: 'ash' }))).toEqual(['Ash', 'Oak', ['Ash']]);
  expect(played(await play())).toEqual(['Oak', 'Ash', ['Oak']]);
  expect((await call('get_game', { code })).game_file).toMatch(/colour: teal\s+looks: Oak wood/);
  const report: any = await (
    await fetch(`${host.app.localUrl}${new URL(made.links.manage).pathname}/report.json`)
  ).json();
  expect(report.sides).toMatchObject([{ name: 'Ash', colour: 'teal', looks: 'Ash wood' }, { name: 'Oak' }]);
  expect(report.turns.map(({ side }) => side)).toEqual(['Ash', 'Ash', 'Oak']);
});

test('arguments are read as they were meant, and the listed types stay exact', async () => {
  const { model, code, play, call, refusal, tools } = await assistantWithGame();
  await play({ note: 12, side: null, wait_seconds: '30' });
  expect(model.calls[0].prompt).toContain('<note>\n12\n</note>');
  for (const turn of ['1', ' 1 ', null, '', 'null'])
    expect(await call('wait_for_turn', { code, turn, page: '1' })).toMatchObject({ turn: 1 });
  await call('rule_on_move', { code, piece: '1', kind: 'Strike', ruling: null, turn: '1' });
  const game_file = { name: 'Parsed', rules: 'Step.', piece_types: [{ name: 'ant', description: 'Busy.' }] };
  expect((await call('create_game', { game_file })).name).toBe('Parsed');
  expect(await refusal('get_map', { code, turn: 'first' })).toContain('Give a whole number');
  expect(await refusal('get_map', { code: null })).toContain('This is missing');
  expect(tools.find(({ name }) => name === 'get_map')?.inputSchema).toMatchObject({
    type: 'object',
    properties: { turn: { type: 'integer' } },
    required: ['code'],
    additionalProperties: false,
  });
});
