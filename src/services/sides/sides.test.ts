import { describe, expect, test } from 'vitest';
import { pond } from '../../../test/support/pond.ts';
import { readGameFile } from '../../documents/game-file/game-file.ts';

const namesOf = (things) => things.map(({ name }) => name);
const players = ({ moves }) => namesOf(moves.map(({ piece }) => piece));

describe('the order of turns', () => {
  test("holds when all of a side's pieces change type", async () => {
    const { services, ana, type, overview } = await pond({ seated: false });
    services.sides.save(ana, 'Red', {}, [
      [type('heron'), 1],
      [type('frog'), 0],
    ]);
    expect(overview().sides.map(({ name, pieces }) => [name, pieces.length])).toEqual([
      ['Red', 1],
      ['Blue', 2],
      ['Green', 2],
    ]);
  });

  test('holds through a rename and a capture', async () => {
    const { services, ana, play, overview, game } = await pond();
    await play();
    await play();
    services.sides.save(ana, 'Blue', { name: 'Navy' }, []);
    services.pieces.bench(ana, 'Green frog 1', true);
    expect([services.turns.show(game).turn.side, overview().nextSide]).toEqual(['Navy', 'Green']);
  });

  test('goes on from a side that was removed, whose pieces leave play', async () => {
    const { services, ana, play, game } = await pond();
    await play();
    await play();
    expect(namesOf(services.sides.remove(ana, 'Blue'))).toEqual(['Blue frog 1', 'Blue frog 2']);
    expect(services.turns.show(game).turn.side).toBe('Blue');
    services.sides.save(ana, undefined, { name: 'blue' }, []);
    expect(players(await play())).toEqual(['Green frog 1', 'Green frog 2']);
  });

  test.each([
    ['Green', 1, 'Green Red Blue'],
    ['Red', 2, 'Blue Red Green'],
    ['Red', 3, 'Blue Green Red'],
    ['Blue', 2, 'Red Blue Green'],
  ])('with %s moved to %i is %s, in a clone and a rematch too', async (side, position, order) => {
    const { services, ana, play, game } = await pond();
    services.sides.move(ana, side, position);
    expect((await play()).turn.side).toBe(order.split(' ')[0]);
    for (const each of [game, services.games.clone(game, undefined, { table: 'web' }), services.games.again(ana)])
      expect(namesOf(services.sides.list(each)).join(' ')).toBe(order);
  });

  test('is changed only by the manager, and only to a position that there is', async () => {
    const { services, ana, ben } = await pond();
    expect(() => services.sides.move(ben, 'Blue', 1)).toThrow("Only the game's manager");
    for (const position of [0, 4, 1.5, Number.NaN])
      expect(() => services.sides.move(ana, 'Blue', position)).toThrow('Give a position from 1 to 3');
  });
});

describe('renaming a side', () => {
  test('renames the pieces that were named after it, and none that a person named', async () => {
    const { services, ana, cy, overview, setupOf, type } = await pond();
    services.pieces.edit(cy, 'Green frog 2', { name: 'Green frog 9' });
    services.pieces.edit(cy, 'Green frog 1', { name: 'Green frog 1', marker: '' });
    services.pieces.add(cy, { type: 'heron' });
    services.pieces.add(cy, { type: 'heron', name: 'Green giant' });
    services.types.edit(ana, type('frog').id, { name: 'toad' });
    services.sides.save(ana, 'Green', { name: 'Purple' }, []);
    expect(namesOf(overview().sides[2].pieces)).toEqual([
      'Purple frog 1',
      'Green frog 9',
      'Purple heron',
      'Green giant',
    ]);
    expect(setupOf('Purple')).toEqual([{ type: 'toad' }, { type: 'toad', name: 'Green frog 9' }]);
  });

  test('goes round a name that is taken, and keeps its colour and looks', async () => {
    const { services, ana, overview } = await pond();
    services.pieces.edit(ana, 'Red frog 1', { name: 'Purple frog 1' });
    services.sides.save(ana, 'Green', { colour: 'lime' }, []);
    services.sides.save(ana, 'Green', { name: 'Purple' }, []);
    const pieces = [{ name: 'Purple frog 2' }, { name: 'Purple frog 3' }];
    expect(overview().sides[2]).toMatchObject({ colour: 'lime', looks: 'Green', pieces });
  });

  test('leaves pieces that are named after their type, and refuses the name of another side', async () => {
    const { services, ana, overview } = await pond();
    const pawn = services.types.add(ana, { name: 'White pawn', description: 'Small.' });
    services.sides.save(ana, undefined, { name: 'White' }, [[pawn, 2]]);
    expect(() => services.sides.save(ana, 'White', { name: 'RED' }, [])).toThrow('already a side called Red');
    services.sides.save(ana, 'White', { name: 'Light' }, []);
    expect(namesOf(overview().sides[3].pieces)).toEqual(['White pawn 1', 'White pawn 2']);
  });
});

describe('a lower count', () => {
  test('benches the piece that has no instruction, for good, until the count is raised again', async () => {
    const { services, ana, ben, type, play, benched, setupOf, piece } = await pond({ takeTurns: false });
    services.pieces.instruct(ben, 'Blue frog 2', 'Hide.');
    await play();
    expect(namesOf(services.sides.save(ana, 'Blue', {}, [[type('frog'), 1]]))).toEqual(['Blue frog 1']);
    services.turns.undo(ana);
    expect(players(await play())).not.toContain('Blue frog 1');
    expect([piece('Blue frog 1').side, setupOf('Blue')]).toEqual(['Blue', [{ type: 'frog' }]]);
    services.sides.save(ana, 'Blue', {}, [[type('frog'), 3]]);
    expect([benched(), piece('Blue frog 3').ownerId, piece('Blue frog 4')]).toEqual([[], null, undefined]);
  });

  test('takes a captured piece before a living one, and deletes one that waits', async () => {
    const { services, ana, type, benched, piece } = await pond();
    services.sides.save(ana, 'Red', {}, [[type('frog'), 3]]);
    services.pieces.bench(ana, 'Red frog 1', true);
    expect(services.sides.save(ana, 'Red', {}, [[type('frog'), 1]])).toEqual([]);
    expect([benched(), piece('Red frog 3')]).toEqual([['Red frog 1'], undefined]);
  });
});

test('a side stays when its last type is removed, and an empty side goes through a game file', async () => {
  const { services, ana, game, overview } = await pond({ seated: false });
  services.types.remove(ana, 'frog');
  expect(namesOf(overview().sides)).toEqual(['Red', 'Blue', 'Green']);
  const { blueprint } = readGameFile(services.exports.gameFile(game).data);
  expect(namesOf(services.sides.list(services.games.create(blueprint, { table: 'web' })))).toHaveLength(3);
});

test('play never changes the set-up, and a rematch starts from it', async () => {
  const { services, ana, ben, play, setupOf, benched, overview, type, piece } = await pond();
  services.pieces.edit(ana, 'Red frog 1', { marker: 'a hat' });
  const before = setupOf('Red');
  expect(before).toEqual([{ type: 'frog' }, { type: 'frog', marker: 'a hat' }]);
  services.pieces.bench(ben, 'Blue frog 1', true);
  await play();
  services.pieces.add(ana, { type: 'heron' });
  services.pieces.remove(ana, 'Red frog 1');
  services.pieces.edit(ana, 'Red frog 2', { name: 'Hero' });
  services.sides.save(ana, 'Red', { colour: 'pink' }, [[type('frog'), 2]]);
  services.sides.save(ana, 'Green', {}, [[type('frog'), 1]]);
  expect([setupOf('Red'), piece('Red frog')]).toEqual([before, undefined]);

  const next = services.games.again(ana);
  expect([setupOf('Red', next), benched(next)]).toEqual([before, ['Green frog 2', 'Red heron']]);
  const [red] = overview(next).sides;
  expect(red.pieces.at(-1)).toMatchObject({ name: 'Red frog', marker: 'a hat', ownerId: red.team[0].id });
});

test('before the first turn, saving a side makes a piece again that was removed', async () => {
  const { services, ana, overview } = await pond();
  services.pieces.remove(ana, 'Red frog 2');
  services.sides.save(ana, 'Red', {}, []);
  expect(namesOf(overview().sides[0].waiting)).toEqual(['Red frog 2']);
});

test('a player who holds two sides takes waiting pieces freely, but has to choose a side for a new one', async () => {
  const { services, ana, type } = await pond({ seated: false });
  for (const side of ['Red', 'Blue']) services.sides.takeSide(ana, side);
  services.sides.save(ana, 'Blue', {}, [[type('frog'), 3]]);
  expect(namesOf(services.pieces.add(ana, { type: 'frog' }))).toEqual(['Blue frog 3']);
  expect(() => services.pieces.add(ana, { type: 'heron' })).toThrow('Choose from: Red, Blue.');
  expect(services.pieces.add(ana, { type: 'heron', side: 'blue' })).toMatchObject([
    { name: 'Blue heron', side: 'Blue' },
  ]);
  expect(services.pieces.add(ana, { type: 'heron', side: null })).toMatchObject([{ name: 'heron', side: '' }]);
});

test("a piece that is put back or left behind waits, without its last owner's instruction", async () => {
  const { services, ana, ben, piece } = await pond();
  for (const actor of [ana, ben]) services.pieces.instructAll(actor, 'Make for the gate.');
  services.sides.putBack(ana);
  services.players.leave(ben);
  for (const name of ['Red frog 1', 'Blue frog 1'])
    expect(piece(name)).toMatchObject({ ownerId: null, instruction: '', benched: false });
});

test("a side of another game cannot be reached by its id, or by one of its pieces' ids", async () => {
  const { services, game, overview } = await pond();
  const other = services.games.clone(game, undefined, { table: 'web' });
  const [{ id, pieces }] = overview(other).sides;
  for (const ref of [id, { pieceId: pieces[0].id }]) {
    expect(services.sides.find(other, ref).name).toBe('Red');
    expect(() => services.sides.find(game, ref)).toThrow('That side has been removed');
  }
});
