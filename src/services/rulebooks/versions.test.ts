import { describe, expect, test } from 'vitest';
import { engineOn } from '../../../test/support/engine.ts';
import { pdf, photos, rulesDesk, textFile } from '../../../test/support/rules-desk.ts';

describe('a save', () => {
  test('that began from an older text is stopped and kept once, and either text can then be used', async () => {
    const { versions, actor, base, rules, type } = await rulesDesk('Hop.');
    const began = base();
    type('Theirs.');
    const { stoppedId } = versions.save(actor(), 'Mine.', began);
    expect(versions.save(actor(), 'Mine.', began)).toEqual({ stoppedId });
    expect([rules(), versions.find(actor(), stoppedId).text]).toEqual(['Theirs.', 'Mine.']);
    versions.restore(actor(), stoppedId);
    expect(versions.list(actor()).versions.map(({ source, text }) => `${source} ${text}`)).toEqual([
      'restored Mine.',
      'stopped Mine.',
      'typed Theirs.',
      'first Hop.',
    ]);
  });

  test('is not stopped if the text that it began from is in use again, or if it agrees with the newer one', async () => {
    const { versions, actor, base, rules, type } = await rulesDesk('Hop.');
    const began = base();
    type('Theirs.');
    expect(versions.save(actor(), 'Theirs.', began)).toEqual({ base: base() });
    versions.restore(actor(), began);
    expect([versions.save(actor(), 'Mine.', began), rules()]).toEqual([{ base: base() }, 'Mine.']);
  });

  test('of the text that the form showed changes nothing, and keeps its base', async () => {
    const { versions, actor, base, rules, type } = await rulesDesk('Hop.\nSkip.');
    const began = base();
    type('Theirs.');
    expect([versions.save(actor(), 'Hop.\r\nSkip. ', began), rules()]).toEqual([{ base: began }, 'Theirs.']);
  });

  test('from a version that the game does not have is stopped, and an empty one is refused', async () => {
    const { versions, actor } = await rulesDesk('Hop.');
    expect(versions.save(actor(), 'Mine.', 99).stoppedId).toBeDefined();
    expect(() => versions.save(actor(), ' ')).toThrow(/rules text is empty/);
  });
});

test('the list says what made each version, when, and what it changed, ten to a page', async () => {
  const { versions, actor, type, give, arrive, base } = await rulesDesk();
  const began = Date.now();
  give(textFile('Hop 0 pads.'));
  expect(versions.hasOthers(actor().game)).toBe(false);
  for (let count = 1; count <= 9; count++) type(`Hop ${count} pads.`);
  expect([versions.hasOthers(actor().game), versions.list(actor()).hasOlder]).toEqual([true, false]);
  give(photos(1));
  arrive({ 1: 'Skip.' });
  const [newest, older] = [versions.list(actor()), versions.list(actor(), 1)];
  expect(newest.versions.slice(0, 2)).toMatchObject([
    { id: base(), source: 'pages', isCurrent: true, change: 'Added “Skip.”' },
    { source: 'typed', isCurrent: false, change: '“8” became “9”' },
  ]);
  expect(newest.versions[0].madeAt).toBeGreaterThanOrEqual(began);
  expect([newest.hasOlder, older]).toMatchObject([true, { versions: [{ source: 'file' }], hasOlder: false }]);
});

test('restoring twice adds one version', async () => {
  const { versions, actor, base, type } = await rulesDesk('Hop.');
  const first = base();
  type('Skip.');
  for (let tap = 0; tap < 2; tap++) versions.restore(actor(), first);
  expect(versions.list(actor()).versions.map(({ text }) => text)).toEqual(['Hop.', 'Skip.', 'Hop.']);
});

test('photos stay when a text from before them is restored', async () => {
  const { versions, actor, base, type, give, view } = await rulesDesk('Hop.');
  const first = base();
  type('Skip.');
  give(photos(1));
  versions.restore(actor(), first);
  expect(view().pages).toHaveLength(1);
});

test("only the game's own manager sees or restores a version, and an ended game's can only be seen", async () => {
  const { engine, versions, actor, base, type } = await rulesDesk('Hop.');
  const first = base();
  type('Skip.');
  const guest = { ...actor(), manager: false };
  for (const attempt of [
    () => versions.list(guest),
    () => versions.find(guest, first),
    () => versions.restore(guest, first),
    () => versions.save(guest, 'Mine.'),
  ])
    expect(attempt).toThrow(/Only the game's manager/);
  expect(() => versions.restore(actor(), engine.newGame().game.rulebookId)).toThrow(/no such version/);
  engine.services.games.end(actor());
  expect(versions.find(actor(), first).text).toBe('Hop.');
  expect(() => versions.restore(actor(), first)).toThrow(/has ended/);
});

describe('a file that replaced the rules', () => {
  test('is taken back with the pages and corrections that it replaced', async () => {
    const { versions, rulebooks, actor, give, arrive, page, view, rules } = await rulesDesk();
    give(photos(2));
    arrive({ 1: 'Rule one.', 2: 'Rule two.' });
    rulebooks.correct(actor(), page(2).id, 'Rule two, corrected.');
    give(pdf('A shopping list.'));
    expect([rules(), view().pages.length]).toEqual(['A shopping list.', 1]);
    versions.restore(actor(), versions.justReplaced(actor().game).id);
    expect([rules(), view().use]).toEqual(['Rule one.\n\nRule two, corrected.', 'used']);
    expect([page(2).text, page(2).isCorrected]).toEqual(['Rule two, corrected.', true]);
    expect(versions.justReplaced(actor().game)).toBeUndefined();
  });

  test('is taken back from a game that had only photos, whose text was not in the rules yet', async () => {
    const { versions, actor, give, arrive, view, rules } = await rulesDesk();
    give(photos(2));
    arrive({ 1: 'Rule one.' });
    give(textFile('A shopping list.'));
    versions.restore(actor(), versions.justReplaced(actor().game).id);
    expect([rules(), view().pages.map(({ text }) => text)]).toEqual(['', ['Rule one.', null]]);
  });

  test('takes its own pages with it, and only the pages of the file before are kept', async () => {
    const { engine, versions, actor, give, view, base } = await rulesDesk('Hop.');
    const typed = base();
    for (const text of ['One.', 'Two.', 'Three.']) give(pdf(text));
    expect(engine.store.sql.all('SELECT offline FROM pages')).toEqual([{ offline: 'Two.' }, { offline: 'Three.' }]);
    versions.restore(actor(), typed);
    expect(view()).toBeUndefined();
  });

  test('is offered back until a turn is played with it', async () => {
    const { services, newGame } = await engineOn('anthropic');
    const { actor, play } = newGame();
    await play();
    services.rulebooks.give(actor(), textFile('Skip.'));
    expect(services.rulebooks.versions.justReplaced(actor().game)).toBeDefined();
    await play();
    expect(services.rulebooks.versions.justReplaced(actor().game)).toBeUndefined();
  });

  test('is not offered back when there were no rules, or once they are edited', async () => {
    const { versions, actor, give, type } = await rulesDesk();
    give(textFile('One.'));
    expect(versions.justReplaced(actor().game)).toBeUndefined();
    give(textFile('Two.'));
    expect(versions.justReplaced(actor().game)?.text).toBe('One.');
    type('Three.');
    expect(versions.justReplaced(actor().game)).toBeUndefined();
  });
});
