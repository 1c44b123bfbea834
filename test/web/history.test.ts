import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { SimulatedBoard } from '../support/board/board.ts';
import { quarters } from '../support/photos.ts';
import { webOnly } from '../support/web-tables.ts';

/** Kit has `count` marked pieces on a grid. The first walks right. */
async function walk(count: number) {
  const table = await webOnly();
  const { app, model } = table.playtest;
  const kit = await table.join('Kit', count);
  const pieces = app.store.pieces.list(1).filter(({ ownerId }) => ownerId);
  for (const piece of pieces) app.store.pieces.save({ ...piece, marker: piece.name });
  const play = async (turn: number) => {
    model.script = ({ piece }) => {
      const index = pieces.findIndex(({ name }) => name === piece);
      const [x, y] = index === 0 ? [60 * turn, 60] : [100 + 110 * (index % 4), 150 + 90 * Math.floor(index / 4)];
      const to = index === 0 ? `${x + 60}, ${y}` : 'stay';
      return { text: `SAY: Speech ${turn}.\nMOVE: Step ${turn}\nAT_XY: ${x}, ${y}\nTO_XY: ${to}` };
    };
    const photo = await quarters(640 + turn)
      .jpeg()
      .toBuffer();
    await kit.visitor.sendPhoto(kit.seat, { photo });
    await until(() => app.store.turns.byNumber(1, turn)?.status === 'done');
  };
  return { ...table, kit, play, piece: `/pieces/${pieces[0].id}` };
}

test("any piece's path is drawn on the latest photo, wherever the camera stood, though no roll call aligned the photos", async () => {
  const { playtest, join } = await webOnly();
  const { app, model } = playtest;
  const kit = await join('Kit', 1);
  for (const piece of app.store.pieces.list(1)) app.store.pieces.save({ ...piece, marker: piece.name });
  const board = new SimulatedBoard(1, ['coin'], 1);
  for (const x of [0, 1, 2]) {
    board.counters[0].x = x;
    const { camera, bytes } = await board.shoot();
    const [at, to] = [x, x + 1]
      .map((each) => camera.pixelOf({ x: each, y: 1 }))
      .map(({ x, y }) => `${Math.round(x)}, ${Math.round(y)}`);
    model.script = () => ({ text: x < 2 ? `MOVE: Step\nAT_XY: ${at}\nTO_XY: ${to}` : 'AT_XY: lost' });
    await kit.visitor.sendPhoto(kit.seat, { photo: bytes });
    await until(() => app.store.turns.byNumber(1, x + 1)?.status === 'done');
  }
  expect(app.store.roster.alignments(2)).toEqual([]);
  const actor = { game: app.services.access.byId(1), player: undefined, manager: false, name: '' };
  const { trail }: any = await app.services.histories.of(actor, app.store.moves.current(1)[0].pieceId);
  const squareOf = ({ x, y }) => board.shots[2].camera.squareAt({ x: x / 800, y: y / 600 }).x;
  const steps = trail.map.marks.map(({ move, at, to }) => [move.piece.number, squareOf(at), squareOf(to)]);
  expect([trail.turn.number, steps.sort()]).toEqual([
    3,
    [
      [1, 0, 1],
      [2, 1, 2],
    ],
  ]);
});

test('where the photos cannot be aligned, the page says why there is no path; an undone turn is left out', async () => {
  const { kit, play, piece } = await walk(3);
  expect((await kit.visitor.get(`${kit.seat}${piece}/history`)).text).toContain('It has not played yet');
  for (const turn of [1, 2, 3]) await play(turn);
  await kit.visitor.post(`${kit.seat}/turns/3/undo`);
  const { text, html } = await kit.visitor.get(`${kit.seat}${piece}/history`);
  expect(text).toMatch(/Turn 2 Step 2 Speech 2\..*Turn 1 Step 1 Speech 1\./);
  expect([text.includes('Step 3'), text.includes('Its path cannot be drawn')]).toEqual([false, true]);
  const closeUps = [...html.matchAll(/src="([^"]+close-up)"/g)].map(([, path]) => kit.visitor.get(path));
  expect((await Promise.all(closeUps)).map(({ headers }) => headers.get('content-type'))).toEqual([
    'image/jpeg',
    'image/jpeg',
  ]);
});

test('an instruction shows only to the player who gave it, even once the piece is given away', async () => {
  const { kit, join, manager, game, play, piece, playtest } = await walk(1);
  const mo = await join('Mo', 0);
  const max = { visitor: manager, seat: (await manager.post(game, { name: 'Max' })).path };
  await kit.visitor.post(`${kit.seat}${piece}/advise`, { instruction: 'Secret of Kit.' });
  await play(1);
  await kit.visitor.post(`${kit.seat}${piece}/give`, { player: String(playtest.app.store.players.list(1)[1].id) });
  await mo.visitor.post(`${mo.seat}${piece}/advise`, { instruction: 'Secret of Mo.' });
  await play(2);
  const secretsFor = async ({ visitor, seat }) => {
    const { html } = await visitor.get(`${seat}${piece}/history`);
    expect(html).toContain('Step 2');
    return html.match(/Secret of \w+/g);
  };
  expect(await Promise.all([kit, mo, max].map(secretsFor))).toEqual([['Secret of Kit'], ['Secret of Mo'], null]);
});
