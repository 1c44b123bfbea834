import { expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { Visitor } from '../support/web.ts';

/** It leaves an attribute in either kind of quotes, and opens a tag that names the field. */
const hostile = (field: string) => `'"><x-${field}>`;
const fieldsIn = (text: string, pattern: RegExp) => [...new Set([...text.matchAll(pattern)].map(([, field]) => field))];
const typed = (fields: Record<string, string>) =>
  Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, hostile(field)]));

test("hostile text in every field, people's and models', is only ever text: on pages, in updates, on maps and in the report", async () => {
  const playtest = await playtestWithGame();
  const { ana, cy, model, app } = playtest;
  const game = `/game/${playtest.game.code}`;
  const manage = `${game}/manage/${playtest.game.manageToken}`;
  const visitor = new Visitor(app.localUrl);
  const seen: Record<string, string> = {};
  const look = async (name: string, path: string) => {
    const { status, html } = await visitor.get(path);
    expect(status, name).toBe(200);
    seen[name] = (seen[name] ?? '') + html;
  };
  const post = async (path: string, fields = {}) => {
    const { status, html } = await visitor.post(path, fields);
    expect(status, path).toBe(200);
    seen.answers = (seen.answers ?? '') + html;
  };

  // Only Discord takes a player's name with signs in it.
  await cy.run('/join', { name: hostile('player') });
  const { path: seat } = await visitor.get(
    /\/game\/\w+\/play\/\w+\?seat=\w+/.exec((await cy.run('/game link')).text)?.[0] ?? '',
  );
  await visitor.get(manage);
  const streams = {
    'seat stream': await visitor.listen(seat),
    'board stream': await visitor.listen(`${game}/board`),
    'manage stream': await visitor.listen(manage),
  };
  const lookAround = async () => {
    const pages = { home: '/', join: `${game}?another`, clone: `${game}/clone`, board: `${game}/board`, seat, manage };
    for (const [name, path] of Object.entries(pages)) await look(name, path);
    for (const path of [seat, `${game}/board`, manage]) await look('polls', `${path}/events?poll`);
  };
  const moveOf = (piece: number) =>
    app.services.turns.show(playtest.game).moves.find(({ pieceId }) => pieceId === piece);
  const movePath = (piece: number) => `${seat}/moves/${moveOf(piece)?.id}`;
  const settled = () => until(() => app.services.turns.show(playtest.game).turn.status === 'done');

  await post(`${manage}/rules`, typed({ name: 'game', rules: 'rules' }));
  await post(`${manage}/types`, typed({ name: 'type', description: 'description' }));
  await post(`${seat}/pieces`, { type: '3', name: hostile('piece') });
  await post(`${manage}/sides`, { name: hostile('side'), 'type-3': '1' });
  await post(`${seat}/pieces/3/advise`, typed({ instruction: 'instruction', marker: 'marker' }));
  await lookAround();

  const slow = gate();
  const answer = `SAY: ${hostile('speech')}\nPOSITION: ${hostile('position')}\nAT_XY: 100, 100\nTO_XY: 300, 300\nMOVE: ${hostile('move')}`;
  model.script = ({ piece }) =>
    piece === 'tower'
      ? { error: { status: 400, message: hostile('fault') } }
      : { thinking: hostile('thinking'), text: answer, during: slow.opened };
  await visitor.sendPhoto(seat, typed({ note: 'note' }));
  await until(async () => (await visitor.get(seat)).text.includes('x-thinking'));
  await look('seat', seat);
  slow.open();
  await settled();
  await lookAround();
  await post(`${movePath(3)}/words`, typed({ words: 'pin' }));
  await settled();
  await post(`${movePath(3)}/rethink`, typed({ reason: 'reason' }));
  await settled();
  await post(`${movePath(3)}/ruling`, typed({ text: 'ruling' }));
  await post(`${movePath(1)}/ruling`, { kind: 'strike', ...typed({ text: 'strike' }) });
  await lookAround();
  await look('prompt', `${movePath(3)}/prompt`);
  await look('history', `${seat}/pieces/3/history`);
  await look('replay', `${game}/board/turns/1`);
  await look('point', `${movePath(3)}/point`);
  await look('seat', `${seat}?turn=1`);

  await post(`${manage}/rules`, typed({ rules: 'newrules' }));
  await post(`${manage}/types/3/edit`, typed({ description: 'newdescription' }));
  await ana.run('/game settings', { open_table: true });
  await visitor.sendPhoto(seat, { photo: (await visitor.get(`${game}/maps/1`)).bytes });
  await settled();
  await post(`${seat}/turns/2/undo`);
  await lookAround();
  await look('report', `${manage}/report.html`);
  await until(() => streams['board stream'].text.includes('was undone'));
  // The script sets a piece's thinking as text, and everything else as markup.
  for (const [name, { text }] of Object.entries(streams)) seen[name] = text.replace(/^event: thinking\n.*/gm, '');
  await post(`${manage}/players/3/link`);

  const refusals = [
    visitor.get(`/game/${encodeURIComponent('"><x-c>')}`),
    visitor.post('/join', typed({ code: 'code' })),
    visitor.post(game, typed({ name: 'name' })),
    visitor.post('/game', typed({ example: 'example', name: 'name' })),
    visitor.post(`${manage}/settings`, typed({ model: 'model' })),
    visitor.post(`${manage}/types/99/edit`, typed({ name: 'gone' })),
    visitor.post('/game', { game_file: Buffer.from(`piecemind: 1\nname: a\n${JSON.stringify(hostile('key'))}: 1`) }),
  ];
  seen.refusals = (await Promise.all(refusals)).map(({ html }) => html).join();

  for (const [name, text] of Object.entries(seen)) {
    expect(fieldsIn(text, /<x-(\w+)/gi), `markup in ${name}`).toEqual([]);
    expect(fieldsIn(text, /(?:'&quot;|")&gt;&lt;x-(\w+)/gi), `quotes in ${name}`).toEqual([]);
  }
  // The text did get to where it is shown, so that its absence as markup means something.
  const shown = (name: string) => fieldsIn(seen[name], /&lt;x-(\w+)/g);
  const onBoard = ['game', 'player', 'piece', 'note', 'move', 'speech', 'ruling'];
  const inFull = [
    ...onBoard,
    'rules',
    'type',
    'instruction',
    'marker',
    'thinking',
    'position',
    'pin',
    'reason',
    'strike',
    'newrules',
    'newdescription',
  ];
  const wanted = {
    seat: [...inFull, 'description', 'side'],
    'seat stream': inFull,
    polls: inFull,
    report: inFull,
    board: [...onBoard, 'side'],
    'board stream': onBoard,
    manage: ['game', 'rules', 'type', 'description', 'side', 'player', 'piece'],
    'manage stream': ['game', 'rules', 'type', 'description', 'side', 'player', 'piece'],
    prompt: ['piece', 'rules', 'instruction', 'marker', 'note', 'reason'],
    point: ['piece'],
    history: ['piece', 'type', 'instruction', 'note', 'move', 'speech', 'thinking', 'ruling', 'reason'],
    replay: ['player', 'piece', 'note', 'speech', 'ruling'],
    home: ['game'],
    join: ['game', 'player'],
    clone: ['game'],
    refusals: ['code', 'name', 'gone'],
  };
  for (const [name, fields] of Object.entries(wanted))
    expect(
      fields.filter((field) => !shown(name).includes(field)),
      `missing from ${name}`,
    ).toEqual([]);
  // A provider's own words are cut where markup begins.
  expect(seen.board).toContain('rejected the request (&quot;&#39;&quot;&gt;&quot;)');
  for (const name of ['seat', 'board', 'report'])
    expect(seen[name], `the map in ${name}`).toMatch(/aria-label="The (map of|board at) turn 1/);
});
