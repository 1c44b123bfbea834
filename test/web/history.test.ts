import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { quarters } from '../support/photos.ts';
import { webOnly } from '../support/web-tables.ts';

/** Kit has `count` marked pieces on a grid. The first walks right, and the camera shifts by `shiftOf` for each photo. */
async function walk(count: number, shiftOf: (turn: number, piece: number) => number) {
  const table = await webOnly();
  const { app, model } = table.playtest;
  const kit = await table.join('Kit', count);
  const pieces = app.store.pieces.list(1).filter(({ ownerId }) => ownerId);
  for (const piece of pieces) app.store.pieces.save({ ...piece, marker: piece.name });
  const play = async (turn: number) => {
    model.script = ({ piece }) => {
      const index = pieces.findIndex(({ name }) => name === piece);
      const [x, y] = index === 0 ? [60 * turn, 60] : [100 + 110 * (index % 4), 150 + 90 * Math.floor(index / 4)];
      const at = x + shiftOf(turn, index);
      const to = index === 0 ? `${at + 60}, ${y}` : 'stay';
      return { text: `SAY: Speech ${turn}.\nMOVE: Step ${turn}\nAT_XY: ${at}, ${y}\nTO_XY: ${to}` };
    };
    const photo = await quarters(640 + turn)
      .jpeg()
      .toBuffer();
    await kit.visitor.sendPhoto(kit.seat, { photo });
    await until(() => app.store.turns.byNumber(1, turn)?.status === 'done');
  };
  const game = app.services.access.byCode(table.code);
  const trail = () =>
    app.services.histories.of({ game, player: undefined, manager: false, name: '' }, pieces[0].id).trail;
  return { ...table, kit, play, trail, piece: `/pieces/${pieces[0].id}` };
}

test("a path is carried into the last photo, wherever the camera stood, and not across a photo that doesn't fit", async () => {
  // In the fifth photo, the pieces are all over the place.
  const { play, trail } = await walk(12, (turn, piece) => (turn === 5 ? ((piece * 53) % 7) * 25 : 30 * turn));
  for (const turn of [1, 2, 3]) await play(turn);
  const rings = trail()?.map.marks.map(({ move, at }) => [move.piece.number, Math.round(at.x / 5) * 5]);
  expect(rings?.sort()).toEqual([
    [1, 150],
    [2, 210],
    [3, 270],
  ]);
  for (const turn of [4, 5]) await play(turn);
  expect(trail()).toBeUndefined();
});

test('with too few pieces to fit the photos, each turn is only on its own; an undone turn is left out', async () => {
  const { kit, play, piece } = await walk(3, () => 0);
  expect((await kit.visitor.get(`${kit.seat}${piece}/history`)).text).toContain('It has not played yet');
  for (const turn of [1, 2, 3]) await play(turn);
  await kit.visitor.post(`${kit.seat}/turns/3/undo`);
  const { text, html } = await kit.visitor.get(`${kit.seat}${piece}/history`);
  expect(text).toMatch(/Turn 2 Step 2 Speech 2\..*Turn 1 Step 1 Speech 1\./);
  expect(text).not.toMatch(/Step 3|Its path/);
  const closeUps = [...html.matchAll(/src="([^"]+close-up)"/g)].map(([, path]) => kit.visitor.get(path));
  expect((await Promise.all(closeUps)).map(({ headers }) => headers.get('content-type'))).toEqual([
    'image/jpeg',
    'image/jpeg',
  ]);
});

test('an instruction shows only to the player who gave it, even once the piece is given away', async () => {
  const { kit, join, manager, game, play, piece, playtest } = await walk(1, () => 0);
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
