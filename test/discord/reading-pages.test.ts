import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { pdfOf } from '../support/documents.ts';
import { drafting, isDraftCall } from '../support/drafts.ts';
import { copyOf, pageNumberOf, pagePhoto, REJECTED } from '../support/pages.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest } from '../support/playtest.ts';
import { pdf } from '../support/rules-desk.ts';

const photos = (...numbers: number[]) =>
  Promise.all(numbers.map(async (n) => ({ name: `${n}.png`, bytes: await pagePhoto(n) })));

async function showing(pending, text: string) {
  const answer = await pending;
  await until(() => answer.text.includes(text));
  return answer;
}

test('two photographed pages and a photo of the set-up reach the first turn within ten taps', async () => {
  const playtest = await emptyPlaytest();
  const { ana, ben, model } = playtest;
  const draft = drafting();
  model.script = (call) => (isDraftCall(call) ? draft(call) : !call.piece && copyOf(call));
  let taps = 0;
  // Sending a command, choosing files, sending a form and pressing each count as one.
  const tap = (count: number, action) => action.finally(() => (taps += count));
  const form = await tap(2, ana.run('/newgame'));
  const offer = await tap(2, form.submit({ 'Or a rules file': await photos(1, 2) }));
  expect([offer.text, model.calls]).toEqual([expect.stringMatching(/pages 1, 2\. Reading sends them to/), []]);
  expect(textOf(await until(() => playtest.panel))).toContain('Have its pages read with /game pages');
  const read = await showing(tap(1, offer.press('Read 2 pages')), 'The text is in the rules');
  const setup = await tap(1, read.press('Draft the pieces'));
  const drafted = await showing(tap(2, setup.submit({ 'Photo of the set-up (optional)': PHOTO })), 'The draft of');
  const accepted = await tap(1, drafted.press('Accept the draft'));
  await until(() => JSON.stringify(playtest.panel).includes('Take Orange'));
  await ben.press(playtest.panel, 'Take Orange');
  await tap(1, accepted.press('Play the set-up photo'));
  await playtest.turnOver(1);
  expect(model.calls.at(-1)?.prompt).toContain('Rule 1.\n\nRule 2.');
  expect([taps, playtest.game.name]).toEqual([10, 'Pond Patrol']);
});

test('pages are added, moved, tried again alone and corrected, through a restart', async () => {
  const playtest = await emptyPlaytest();
  const { ana, ben, model } = playtest;
  const [rules_file] = await photos(2);
  const made = await ana.run('/newgame', { name: 'Pond', rules_file, rules: 'Be kind.' });
  const both = await (await made.press('Add pages')).submit({ 'Photos of pages': await photos(1) });
  const moved = await (await both.choose('Page 2')).press('Move up');
  const doubtful = { text: '<page>@everyone pays [unreadable].</page>' };
  model.script = (call) => (pageNumberOf(call) === 2 ? REJECTED : doubtful);
  await showing((await moved.press('All pages')).press('Read 2 pages'), 'Could not read page 2');

  await playtest.whileOff();
  expect((await ben.run('/game pages')).text).toContain("Only the game's manager");
  model.script = copyOf;
  const read = await showing((await ana.run('/game pages')).press('Read 1 page'), '2 of 2 pages read');
  const first = await read.choose('Page 1');
  expect([first.text, first.file.length > 0]).toEqual([expect.stringContaining('⚠️'), true]);
  const rules = () => playtest.app.services.games.rules(playtest.game);
  const [form, older] = [await first.press('Correct the text'), await first.press('Correct the text')];
  const corrected = await form.submit({ Text: 'Pay 2.' });
  expect(rules()).toBe('Pay 2.\n\nRule 2.\n\nBe kind.');

  const question = await corrected.press('Read it again');
  expect([question.text, rules()]).toEqual([
    expect.stringContaining('any corrections'),
    expect.stringContaining('Pay 2.'),
  ]);
  const again = await showing(question.press('Read it again'), '2 of 2 pages read. The text is in');
  await (await again.press('Replace the rules')).press('Replace the rules');
  expect(rules()).toBe('Rule 1.\n\nRule 2.');
  expect((await older.submit({ Text: 'Pay 3.' })).text).toMatch(/changed while you typed.*Pay 3\./s);
});

test('a scan of 60 pages fits in a message, and its reading can be cancelled', async () => {
  const playtest = await emptyPlaytest();
  const { ana, model } = playtest;
  await ana.run('/newgame', { rules: 'Old rules.' });
  const { rulebooks, access } = playtest.app.services;
  rulebooks.give(access.webManager(playtest.game, playtest.game.manageToken), pdf(...Array(60).fill('')));
  model.script = () => ({ before: gate().opened });
  const reading = await (await ana.run('/game pages')).press('Read 60 pages');
  expect(reading.text).toContain('Reading: 0 of 60');
  const cancelled = await reading.press('Cancel');
  await until(() => model.inFlight === 0);
  await (await cancelled.press('Discard the pages')).press('Discard the pages');
  expect((await ana.run('/game pages')).text).toContain('has no pages');
  expect(playtest.app.services.games.rules(playtest.game)).toBe('Old rules.');
});

test('a PDF that seems to need no model leads on to the draft, and can be read all the same', async () => {
  const playtest = await emptyPlaytest();
  const { ana, model } = playtest;
  const bytes = pdfOf([['Step.'], ['Hop.'], ['Skip.']]);
  const made = await ana.run('/newgame', { rules_file: { name: 'rules.pdf', bytes } });
  expect(made.text).toMatch(/Next, have the pieces drafted.*all 3 pages read\. Reading sends them to/s);
  expect([made.buttons, model.calls]).toEqual([expect.arrayContaining(['Draft the pieces', 'Read all 3 pages']), []]);
  model.script = () => ({ text: '<page>Seen.</page>' });
  const one = await showing((await made.choose('Page 2')).press('Read this one'), '1 of 1 page read');
  expect(playtest.app.services.games.rules(playtest.game)).toBe('Step.\n\nSeen.\n\nSkip.');
  await showing(one.press('Read all 2 pages'), '3 of 3 pages read');
});
