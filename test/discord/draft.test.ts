import { expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { pdfOf } from '../support/documents.ts';
import { answering, drafting, POND_DRAFT, POND_PAGES, POND_RULES } from '../support/drafts.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest } from '../support/playtest.ts';

async function showing(pending, text: string) {
  const answer = await pending;
  await until(() => answer.text.includes(text));
  return answer;
}

async function pond() {
  const playtest = await emptyPlaytest();
  playtest.model.script = drafting();
  await playtest.ana.run('/newgame', { name: 'Pond', rules: POND_RULES });
  return playtest;
}

test('a PDF and a photo of the set-up reach the first turn within ten taps, with nothing typed', async () => {
  const playtest = await emptyPlaytest();
  const { ana, ben, model } = playtest;
  model.script = drafting();
  let taps = 0;
  // Choosing a command, choosing a file, sending and pressing each count as one.
  const tap = (count: number, action) => action.finally(() => (taps += count));
  const rules_file = { name: 'pond.pdf', bytes: pdfOf(POND_PAGES.map((page) => [page])) };
  await tap(3, ana.run('/newgame', { rules_file }));
  const form = await tap(1, ana.press(await until(() => playtest.panel), 'Draft the pieces'));
  expect(JSON.stringify(form.form)).toMatch(/It costs about \$0\.\d\d/);
  expect(model.calls).toEqual([]);
  const draft = await showing(tap(2, form.submit({ 'Photo of the set-up (optional)': PHOTO })), 'The draft of');
  const accepted = await tap(1, draft.press('Accept the draft'));
  await until(() => JSON.stringify(playtest.panel).includes('Take Orange'));
  await ben.press(playtest.panel, 'Take Orange');
  await tap(1, accepted.press('Play the set-up photo'));
  expect(await playtest.turnOver(1)).toHaveLength(7);
  expect(playtest.game.name).toBe('Pond Patrol');
  expect(taps).toBeLessThanOrEqual(10);
});

test('/game draft names its price first, and the draft is changed in place', async () => {
  const playtest = await pond();
  const { ana, ben, model } = playtest;
  expect((await ben.run('/game draft')).text).toContain("Only the game's manager");
  const offer = await ana.run('/game draft', { setup_photo: PHOTO });
  expect([offer.text, model.calls]).toEqual([expect.stringContaining('It costs about'), []]);
  let screen = await showing(offer.press('Draft the pieces'), 'The draft of');
  expect(model.calls[0]?.images).toHaveLength(1);
  screen = await (await screen.choose('frog')).press('Orange +1');
  expect(screen.text).toContain('Green 3, Orange 4');
  screen = await (await screen.press('Reword')).submit({ Name: 'toad' });
  screen = await (await (await screen.press('Next type')).press('Drop it')).press('Whole draft');
  screen = await (await screen.choose('Green')).submit({ Looks: 'green felt' });
  screen = await (await screen.press('Answer the questions')).press('Use the suggestion');
  await (await screen.press('Answer it')).submit({ 'Your answer': 'It never moves.' });

  await playtest.whileOff();
  const [first, second] = [await ana.run('/game draft'), await ana.run('/game draft')];
  for (const copy of [first, second])
    expect((await copy.press('Accept the draft')).text).toContain('3 piece types, 11 pieces');
  const game = playtest.app.services.games.blueprint(playtest.game);
  expect(game).toMatchObject({
    name: 'Pond',
    sides: [{ looks: 'green felt' }, { pieces: [{ type: 'toad', count: 4 }, {}, {}] }],
  });
  expect(game.rules).toMatch(/A frog may hop over a snail\.\n- Can a heron move\? It never moves\.$/);
});

test('a failed draft can be tried again, and one under way can be cancelled', async () => {
  const { ana, model } = await pond();
  model.script = drafting({ text: '{', stop: 'max_tokens' }, { during: gate().opened });
  const failed = await showing((await ana.run('/game draft')).press('Draft the pieces'), 'cut short');
  const waiting = await failed.press('Draft again');
  expect((await waiting.press('Cancel')).text).toContain('discarded');
});

test('the set-up photo can still be played after a second draft is cancelled', async () => {
  const { ana, model } = await pond();
  model.script = drafting(answering(), { before: gate().opened });
  const offer = await ana.run('/game draft', { setup_photo: PHOTO });
  await (await showing(offer.press('Draft the pieces'), 'The draft of')).press('Accept the draft');
  const cancelled = await (await (await ana.run('/game draft')).press('Draft the pieces')).press('Cancel');
  expect((await cancelled.press('Play the set-up photo')).text).toContain('The pieces are thinking');
});

test('the largest draft fits within the limits of Discord', async () => {
  const { ana, model } = await pond();
  const long = (at: number, length: number) => `${at} @everyone ${'蛙*'.repeat(length)}`.slice(0, length);
  const many = (count: number, make) => Array.from({ length: count }, (_, at) => make(at));
  model.script = drafting(
    answering({
      piece_types: [
        ...POND_DRAFT.piece_types,
        ...many(96, (at) => ({ name: long(at, 80), description: long(at, 300) })),
      ],
      sides: many(8, (at) => ({ ...POND_DRAFT.sides[0], name: long(at, 80), looks: long(at, 300) })),
      questions: many(5, (at) => ({ question: long(at, 1000), quote: '', suggestion: long(at, 1000) })),
    }),
  );
  const draft = await showing((await ana.run('/game draft')).press('Draft the pieces'), 'The draft of');
  const type = await draft.choose('frog');
  expect(type.buttons).toHaveLength(20);
  const question = await (await type.press('Whole draft')).press('Answer the questions');
  expect((await question.press('Answer it')).form.title).toBe('A house rule');
});
