import { expect, test } from 'vitest';
import { gate, until } from '../../../test/support/basics.ts';
import { answering, drafting, POND_DRAFT, POND_RULES } from '../../../test/support/drafts.ts';
import { engineOn, openEngine } from '../../../test/support/engine.ts';
import { PHOTO } from '../../../test/support/photos.ts';
import { scratch } from '../../../test/support/playtest.ts';

async function pond({ provider = 'anthropic', env = {}, made = {} } = {}) {
  const engine = await engineOn(provider, env);
  const { games, drafts, access } = engine.services;
  const { id } = games.create(
    { name: 'New game', rules: POND_RULES, settings: {}, pieceTypes: [], ...made },
    { table: 'web' },
  );
  const actor = () => ({ game: access.byId(id), player: undefined, manager: true, name: 'Ana' });
  async function draft(request = {}): Promise<any> {
    await drafts.start(actor(), request);
    await drafts.settled(actor().game);
    return drafts.state(actor().game);
  }
  engine.model.script = drafting();
  return { ...engine, drafts, actor, draft, stored: () => games.blueprint(actor().game) };
}

test.each(['anthropic', 'openai', 'openrouter'])(
  '%s drafts from the rules and the photo, and it is paid for',
  async (provider) => {
    const { model, services, actor, draft, stored } = await pond({ provider });
    const state = await draft({ loadPhoto: async () => PHOTO.bytes });
    expect(state.draft.sides.map(({ counts }) => counts)).toEqual([
      [3, 2, 1, 1],
      [3, 2, 1, 1],
    ]);
    expect(model.calls).toMatchObject([{ prompt: expect.stringContaining(POND_RULES), images: { length: 1 } }]);
    expect(services.games.spending(actor().game).calls).toBe(1);
    expect(stored()).toMatchObject({ name: 'New game', pieceTypes: [], sides: [] });
  },
);

test('accepting twice makes one set, with the changes and only the chosen suggestion', async () => {
  const { drafts, actor, draft, stored } = await pond();
  const { id } = await draft();
  const changes = {
    types: { 3: { dropped: true } },
    sides: { 1: { counts: { 0: 4 } } },
    questions: { 0: { takesSuggestion: true } },
  };
  drafts.accept(actor(), id, changes);
  drafts.accept(actor(), id, changes);
  const game = stored();
  expect(game).toMatchObject({ name: 'Pond Patrol', settings: { takeTurns: true } });
  expect(game.pieceTypes.map(({ name }) => name).sort()).toEqual(['frog', 'heron', 'newt']);
  expect(game.sides?.[1]).toMatchObject({
    looks: 'orange wood',
    pieces: [{ type: 'frog', count: 4 }, { count: 2 }, {}],
  });
  expect(game.rules.match(/House rules|A frog may hop over a snail|A heron steps/g)).toHaveLength(2);
});

test('it adds to a game that has types and sides, and overwrites nothing', async () => {
  const frog = { name: 'Frog', description: 'My own words.', model: null };
  const green = { name: 'Green', colour: 'blue', looks: 'felt', pieces: [{ type: 'Frog', count: 5 }] };
  const { drafts, actor, draft, stored } = await pond({ made: { name: 'Mine', pieceTypes: [frog], sides: [green] } });
  drafts.accept(actor(), (await draft()).id);
  const game = stored();
  expect(game).toMatchObject({ name: 'Mine', settings: { takeTurns: false }, pieceTypes: { length: 4 } });
  expect(game.pieceTypes).toContainEqual(frog);
  expect(game.sides?.[0]).toMatchObject({ looks: 'felt', pieces: [{ type: 'Frog', count: 5 }, {}, {}, {}] });
});

test('a bad answer is sent back once with its mistakes', async () => {
  const { model, draft } = await pond();
  model.script = drafting(answering({ piece_types: POND_DRAFT.piece_types.slice(1) }), answering());
  expect((await draft()).stage).toBe('ready');
  expect(JSON.stringify(model.calls[1]?.body)).toContain('which is not in piece_types');
});

const horde = [{ name: 'Green', colour: '', looks: '', pieces: [{ type: 'frog', count: 400 }] }];

test.each([
  ['nonsense', { text: 'Ribbit.' }, /not a draft/],
  ['cut short', { text: '{"name": "Po', stop: 'max_tokens' }, /cut short/],
  ['over a limit', answering({ sides: horde }), /400 pieces, and the limit is 100/],
  ['empty', answering({ piece_types: [], sides: [] }), /no piece that acts/],
])('a draft that is %s says so, and the rules stay', async (_, plan, message) => {
  const { model, draft, stored } = await pond();
  model.script = drafting(plan);
  expect(await draft()).toMatchObject({ stage: 'failed', problem: expect.stringMatching(message) });
  expect(stored()).toMatchObject({ rules: POND_RULES, pieceTypes: [] });
});

test('a draft that does not fit adds nothing, and can be corrected', async () => {
  const { drafts, actor, draft, stored } = await pond();
  const { id } = await draft();
  expect(() => drafts.accept(actor(), id, { sides: { 1: { counts: { 0: 99 } } } })).toThrow(/100/);
  expect(stored()).toMatchObject({ name: 'New game', pieceTypes: [] });
  drafts.accept(actor(), id, { sides: { 1: { counts: { 0: 9 } } } });
  expect(stored().pieceTypes).toHaveLength(4);
});

test('asking twice makes one call, which discarding cancels; only the manager may do either', async () => {
  const { model, drafts, actor } = await pond();
  model.script = drafting({ ...answering(), during: gate().opened });
  await expect(drafts.start({ ...actor(), manager: false })).rejects.toThrow(/Only the game's manager/);
  await Promise.all([drafts.start(actor()), drafts.start(actor())]);
  await until(() => model.calls.length > 0);
  const { id }: any = drafts.state(actor().game);
  expect(() => drafts.discard({ ...actor(), manager: false }, id)).toThrow(/Only the game's manager/);
  drafts.discard(actor(), id);
  await until(() => model.calls[0]?.aborted);
  expect([model.calls.length, drafts.state(actor().game).stage]).toEqual([1, 'none']);
});

test('a draft outlives a restart', async () => {
  const env = { PIECEMIND_DATA_DIR: scratch() };
  const { model, actor, draft, stop } = await pond({ env });
  const [before, { game }] = [await draft(), actor()];
  await stop();
  expect((await openEngine({ ...model.env, ...env })).services.drafts.state(game)).toEqual(before);
});

test('a button of a discarded draft neither accepts, changes nor discards the next one', async () => {
  const { drafts, actor, draft, stored } = await pond();
  const { id: stale } = await draft();
  drafts.discard(actor(), stale);
  const fresh = await draft();
  expect(() => drafts.accept(actor(), stale)).toThrow('has been accepted or discarded');
  expect(() => drafts.change(actor(), stale, { name: 'Mud' })).toThrow('has been accepted or discarded');
  drafts.discard(actor(), stale);
  expect([drafts.state(actor().game), stored().pieceTypes]).toEqual([fresh, []]);
  drafts.accept(actor(), fresh.id);
  expect(() => drafts.accept(actor(), stale)).toThrow('has been accepted or discarded');
});

test('a draft from older rules says so, and its house rules join the rules as they are now', async () => {
  const { services, drafts, actor, draft, stored } = await pond();
  const { id, cautions } = await draft();
  services.games.edit(actor(), { rules: 'Frogs now fly.' });
  expect([cautions, (drafts.state(actor().game) as any).cautions]).toEqual([
    [],
    [expect.stringContaining('have changed')],
  ]);
  drafts.accept(actor(), id, { questions: { 1: { answer: 'Never.' } } });
  expect(stored().rules).toMatch(/^Frogs now fly\.\n\nHouse rules.*\n- Can a heron move\? Never\.$/);
});

test('a second draft with the same answer adds no second house rule', async () => {
  const { drafts, actor, draft, stored } = await pond();
  const changes = { questions: { 0: { takesSuggestion: true } } };
  drafts.accept(actor(), (await draft()).id, changes);
  const { rules } = stored();
  drafts.accept(actor(), (await draft()).id, changes);
  expect(stored().rules).toBe(rules);
});

test('the set-up photo outlasts a cancelled draft, and a discarded one if the game can play it', async () => {
  const { model, services, drafts, actor, draft } = await pond();
  const hasPhoto = () => services.setupPhotos.has(actor().game);
  const withPhoto = { loadPhoto: async () => PHOTO.bytes };
  async function cancel(request = {}) {
    model.script = drafting({ before: gate().opened });
    await drafts.start(actor(), request);
    drafts.discard(actor(), (drafts.state(actor().game) as any).id);
    model.script = drafting();
  }
  await cancel(withPhoto);
  expect(hasPhoto()).toBe(true);
  const first = await draft();
  drafts.discard(actor(), first.id);
  expect([first.discarding, hasPhoto()]).toEqual([expect.stringContaining('and its photo'), false]);

  drafts.accept(actor(), (await draft(withPhoto)).id);
  await cancel();
  const second = await draft();
  drafts.discard(actor(), second.id);
  expect(second.discarding).not.toContain('photo');
  expect(services.setupPhotos.isPlayable(actor().game)).toBe(true);
});
