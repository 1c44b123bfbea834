import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../../test/support/playtest.ts';
import { pdf, photos, rulesDesk, textFile } from '../../../test/support/rules-desk.ts';
import { pageActions, rulebookActions } from '../../game/pages/actions.ts';
import { describeReading } from '../../game/pages/progress.ts';
import { withHouseRules } from '../../game/rules/house-rules.ts';

const [ONE, TWO, THREE] = ['A frog hops two pads.', 'A heron eats a frog.', 'A snail blocks a pad.'];
const EDITED = 'A frog hops three pads.';
const all = (...texts: string[]) => texts.join('\n\n');
const housed = (...texts: string[]) => withHouseRules(all(...texts), ['No hopping back.']);

const useOf = (view) => rulebookActions(view).find(({ verb }) => verb === 'use')?.warning;

/** Two photographed pages that are in the rules. */
async function booklet(rules = '') {
  const desk = await rulesDesk(rules);
  desk.give(photos(2));
  desk.arrive({ 1: ONE, 2: TWO });
  return desk;
}

describe('a photographed page', () => {
  test('joins the pages before it, and an edit to them stays', async () => {
    const { give, arrive, type, rules, view } = await booklet();
    type(all(EDITED, TWO, 'Be kind.'));
    expect(give(photos(1))).toContain('Got 3 photographed pages in all.');
    arrive({ 3: THREE });
    expect([rules(), view().use]).toEqual([all(EDITED, TWO, THREE, 'Be kind.'), 'used']);
    expect(view().pages.map(({ text }) => text)).toEqual([EDITED, TWO, THREE]);
  });

  test("is added to a PDF's rules, before the house rules, and the PDF's pages can still be read", async () => {
    const { give, arrive, type, rules } = await rulesDesk();
    give(pdf(ONE, TWO));
    type(housed(ONE, TWO));
    give(photos(1));
    expect(rules()).toBe(housed(ONE, TWO));
    arrive({ 2: 'A heron, drawn.', 3: THREE });
    expect(rules()).toBe(housed(ONE, 'A heron, drawn.', THREE));
  });

  test('replaces the rules only when the manager says so, and that can be taken back', async () => {
    const { rulebooks, versions, actor, rules, view } = await booklet(housed('Old rules.'));
    expect([rules(), view().sharesRules]).toEqual([housed('Old rules.', ONE, TWO), true]);
    rulebooks.replace(actor());
    expect([rules(), view().sharesRules]).toEqual([housed(ONE, TWO), false]);
    versions.restore(actor(), versions.justReplaced(actor().game).id);
    expect([rules(), view().use]).toEqual([housed('Old rules.', ONE, TWO), 'used']);
  });

  test('replaces nothing while it has no text', async () => {
    const { rulebooks, actor, give, arrive, rules, view } = await rulesDesk('Old rules.');
    give(photos(1));
    expect(() => rulebooks.use(actor())).toThrow(/no text yet/);
    arrive({ 1: '' });
    rulebooks.replace(actor());
    expect([rules(), describeReading(view())]).toEqual(['Old rules.', expect.stringContaining('No rules were found')]);
  });

  test('waits for the others of its batch, unless the manager uses it or corrects it', async () => {
    const { rulebooks, actor, give, arrive, rules, view, page } = await rulesDesk();
    give(photos(3), 'Be kind.');
    arrive({ 1: ONE, 3: 'Misread.' });
    expect([rules(), view().use, useOf(view())]).toEqual([
      'Be kind.',
      'waiting',
      expect.stringContaining('without the others'),
    ]);
    rulebooks.correct(actor(), page(3).id, THREE);
    expect(rules()).toBe(all(THREE, 'Be kind.'));
    rulebooks.use(actor());
    expect(rules()).toBe(all(ONE, THREE, 'Be kind.'));
    arrive({ 2: TWO });
    expect(rules()).toBe(all(ONE, TWO, THREE, 'Be kind.'));
  });

  test('keeps what was typed while it was being read', async () => {
    const { give, arrive, type, rules } = await rulesDesk('Old rules.');
    give(pdf('', ''));
    type('Old rules, and a new thought.');
    arrive({ 1: ONE, 2: TWO });
    expect(rules()).toBe(all('Old rules, and a new thought.', ONE, TWO));
  });

  test('is moved with its edits, and removed with them', async () => {
    const { rulebooks, actor, type, rules, page } = await booklet();
    type(housed('Foreword.', EDITED, TWO));
    rulebooks.move(actor(), page(1).id, 1);
    expect([rules(), page(2).isCorrected]).toEqual([housed('Foreword.', TWO, EDITED), true]);
    rulebooks.remove(actor(), page(2).id);
    expect(rules()).toBe(housed('Foreword.', TWO));
  });

  test('takes its text with it even if it is the only one, while discarding leaves the text', async () => {
    const { rulebooks, actor, rules, page, view, give, arrive } = await booklet();
    for (let count = 0; count < 2; count++) rulebooks.remove(actor(), page(1).id);
    expect([rules(), view()]).toEqual(['', undefined]);
    give(photos(1));
    arrive({ 1: ONE });
    rulebooks.discard(actor());
    expect([rules(), view()]).toEqual([ONE, undefined]);
  });

  test('counts towards the limit, for which the pages of a PDF that need no model make way', async () => {
    const { give, view, rules } = await rulesDesk();
    give(pdf(ONE, TWO));
    give(photos(59));
    expect([view().pages.length, rules()]).toEqual([60, all(ONE, TWO)]);
    expect(() => give(photos(2))).toThrow(/61 pages.*limit is 60/);
  });
});

describe('a reading', () => {
  test('does not replace what was edited in the rules, until the manager says so', async () => {
    const { rulebooks, actor, give, arrive, type, rules, view } = await rulesDesk();
    give(pdf(ONE, TWO));
    type(housed(EDITED, TWO));
    arrive({ 1: 'A frog, drawn.', 2: 'A heron, drawn.' });
    expect([rules(), view().use]).toEqual([housed(EDITED, 'A heron, drawn.'), 'edited']);
    expect(useOf(view())).toMatch(/^The text of page 1 goes/);
    rulebooks.use(actor());
    expect([rules(), view().use]).toEqual([housed('A frog, drawn.', 'A heron, drawn.'), 'used']);
  });

  test('does not bring back a page that the manager deleted from the rules', async () => {
    const { rulebooks, actor, give, arrive, type, rules, page } = await booklet();
    type(TWO);
    give(photos(1));
    arrive({ 3: THREE });
    expect([rules(), page(1).isLeftOut]).toEqual([all(TWO, THREE), true]);
    rulebooks.use(actor());
    expect(rules()).toBe(all(ONE, TWO, THREE));
  });

  test('of a page that was corrected, there or in the rules, is refused without consent', async () => {
    const { rulebooks, actor, type, page, view } = await booklet();
    const verbs = (number: number) => pageActions(view(), page(number)).map(({ verb }) => verb);
    expect(verbs(1)).toEqual(['read', 'later', 'remove']);
    type(all(EDITED, TWO));
    rulebooks.correct(actor(), page(2).id, THREE);
    for (const number of [1, 2]) expect(() => rulebooks.read(actor(), page(number).id)).toThrow(/any corrections/);
    expect(verbs(2)).toEqual(['reread', 'earlier', 'remove']);
  });

  test('that would make the rules too long stays out, and a correction meanwhile is kept', async () => {
    const { rulebooks, versions, actor, give, arrive, rules, view, page } = await rulesDesk('x'.repeat(99_990));
    give(photos(1));
    arrive({ 1: ONE });
    rulebooks.correct(actor(), page(1).id, EDITED);
    expect([rules().length, view().use]).toEqual([99_990, 'too-long']);
    expect(versions.list(actor()).versions[0]).toMatchObject({ source: 'stopped', change: `Added “${EDITED}”` });
    rulebooks.correct(actor(), page(1).id, 'Hop.');
    expect(view().use).toBe('used');
  });
});

test('a correction that began from an older text of its page is stopped, but not by a change elsewhere', async () => {
  const { rulebooks, versions, actor, rules, page } = await booklet();
  const [first, second] = [page(1), page(2)];
  const saved = rulebooks.correct(actor(), first.id, EDITED, first.stamp);
  expect(saved).toEqual({ base: page(1).stamp });
  const { stoppedId } = rulebooks.correct(actor(), first.id, 'A frog hops $& pads.', first.stamp);
  expect(versions.find(actor(), stoppedId).text).toBe(all('A frog hops $& pads.', TWO));
  rulebooks.correct(actor(), second.id, THREE, second.stamp);
  expect(rules()).toBe(all(EDITED, THREE));
});

test('a file keeps the house rules and says so, and what was typed with it follows it', async () => {
  const { give, rules } = await rulesDesk(housed(ONE));
  expect(give(textFile(TWO), 'Be kind.')).toBe('Read. The house rules were kept. What you typed was added after them.');
  expect(rules()).toBe(housed(TWO, 'Be kind.'));
  give(textFile(THREE), rules());
  expect(rules()).toBe(housed(THREE));
});

test('a game file gives its rules, and one with a mistake is refused by its line', async () => {
  const { rulebooks } = await rulesDesk();
  const open = (yaml: string) => rulebooks.open([async () => Buffer.from(yaml)]);
  expect(
    await open('piecemind: 1\nname: Pond\nrules: Hop.\npiece_types: [{ name: frog, description: Green. }]'),
  ).toMatchObject({
    rules: 'Hop.',
    receipt: expect.stringContaining('That is a game file'),
  });
  await expect(open('piecemind: 1\nname: Pond\nrules: Hop.\npiece_types: 3')).rejects.toThrow(
    /Line 4 of the game file/,
  );
});

test('the pages and versions of format 11 go on as they were', async () => {
  const folder = scratch();
  copyFileSync(new URL('../../../test/fixtures/format-11/piecemind.db', import.meta.url), join(folder, 'piecemind.db'));
  const desk = await rulesDesk('', { env: { PIECEMIND_DATA_DIR: folder }, gameId: 3 });
  const { engine, rulebooks, versions, actor, give, arrive, rules, view, page } = desk;
  expect([view().use, page(2).text, page(2).isCorrected]).toEqual(['used', 'Rule 2, as corrected.', true]);
  expect(versions.list(actor()).versions[0]).toMatchObject({ source: 'unknown', madeAt: null, isCurrent: true });
  expect(rulebooks.jpeg(actor(), page(1).id).length).toBeGreaterThan(100);
  give(photos(1));
  arrive({ 3: 'Rule 3.' });
  rulebooks.remove(actor(), page(1).id);
  expect(rules()).toBe(all('Rule 2, as corrected.', 'Rule 3.', 'Be kind.'));
  engine.services.games.delete(actor());
  expect(engine.store.sql.all('SELECT page_id FROM page_images')).toEqual([]);
});
