// From a designer's own rulebook to the first turn, on a phone.

import { describe, expect, test } from 'vitest';
import { flawsOf } from '../support/browser.ts';
import { pdfOf } from '../support/documents.ts';
import { answering, drafting, isDraftCall, POND_DRAFT, POND_PAGES, POND_RULES } from '../support/drafts.ts';
import { copyOf, pagePhoto } from '../support/pages.ts';
import { PHOTO } from '../support/photos.ts';
import { BROWSER, press, sees, TALL_PHONE, unfold, useChromium } from '../support/room.ts';
import { webGame } from '../support/web.ts';

const PDF = { name: 'pond.pdf', mimeType: 'application/pdf', buffer: pdfOf(POND_PAGES.map((page) => [page])) };
const SETUP = { name: 'setup.jpg', mimeType: 'image/jpeg', buffer: PHOTO.bytes };
const photographed = async (n: number) => ({ name: `${n}.png`, mimeType: 'image/png', buffer: await pagePhoto(n) });
const headings = (page) => page.getByRole('heading', { level: 2 }).allTextContents();

async function isOnScreen(locator) {
  const { y, height } = await locator.boundingBox();
  return y >= 0 && y + height <= TALL_PHONE.viewport.height;
}

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const room = useChromium();

  test.each(['a PDF', 'two photographed pages'])(
    '%s and a photo of the set-up reach the first turn within ten taps, with only a name typed',
    async (source) => {
      const { playtest, phone } = await room();
      playtest.model.script = (call) => (isDraftCall(call) ? answering() : !call.piece && copyOf(call));
      let taps = 0;
      const ana = await phone('/', TALL_PHONE);
      const tap = (name: string) => press(ana, name).then(() => taps++);
      const choose = (label: string, files) =>
        ana
          .getByLabel(label)
          .setInputFiles(files)
          .then(() => taps++);
      await choose('Rulebook or game file', source === 'a PDF' ? PDF : await Promise.all([1, 2].map(photographed)));
      await tap('New game');
      if (source === 'a PDF') await sees(ana, 'characters of rules from 2 pages');
      else {
        await sees(ana, 'Next: Have the pages read');
        await tap('Read 2 pages');
      }
      await sees(ana, 'Next: Have the pieces drafted');
      const manage = ana.url();
      expect((await headings(ana)).join()).toMatch(
        /rules,Piece types,Sides,Invite players,Players,Play,Settings,Spending/,
      );
      await choose('Photo of the set-up', SETUP);
      await tap('Draft the pieces');
      await tap('Accept the draft');
      await sees(ana, 'The draft added 4 piece types and 14 pieces on 2 sides');
      await expect.poll(() => isOnScreen(ana.getByText('The draft added 4'))).toBe(true);
      expect(await ana.getByRole('button', { name: 'New piece type' }).isVisible()).toBe(false);
      if (source === 'a PDF') expect(await flawsOf(ana)).toEqual([]);

      const ben = await phone(/\/game\/\w+/.exec(manage)?.[0] ?? '');
      await ben.getByLabel('Your name').fill('Ben');
      await press(ben, 'Join game');
      await press(ben, 'Take Orange');
      await sees(ana, 'Deal the rest among 1 player');
      await ana
        .getByLabel('Your name')
        .tap()
        .then(() => taps++);
      await ana.keyboard.type('Ana');
      await tap('Play the set-up photo');
      await sees(ana, 'All 7 pieces have moved');
      expect(taps).toBe(source === 'a PDF' ? 7 : 8);

      await ana.goto(manage);
      await sees(ana, 'Turn 1 is over. Orange plays next.');
      expect((await headings(ana)).join()).toMatch(/^Play,Players,Invite players,Spending,Take it home,/);
    },
  );

  test('six long types and three questions take under a screen and a half, with every count and question shown', async () => {
    const { playtest, phone } = await room();
    const names = ['frog', 'newt', 'heron', 'snail', 'dragonfly', 'water boatman'];
    const description = 'You are a squat wooden piece. You hop two pads, and never onto a snail. '.repeat(3);
    const question = {
      question: 'What happens when two pieces of one side choose the same pad?',
      quote: 'A frog hops two pads.',
      suggestion: 'If two pieces choose the same pad, both stay where they are.',
    };
    playtest.model.script = drafting(
      answering({
        piece_types: names.map((name) => ({ name, description })),
        sides: POND_DRAFT.sides.map((side) => ({ ...side, pieces: names.map((type) => ({ type, count: 2 })) })),
        questions: [1, 2, 3].map((number) => ({ ...question, question: `${number}. ${question.question}` })),
      }),
    );
    const { manage } = await webGame(playtest.app.localUrl, { example: 'blank', game_file: Buffer.from(POND_RULES) });
    const page = await phone(manage, TALL_PHONE);
    await press(page, 'Draft the pieces');
    const { height } = await page.locator('.draft').boundingBox();
    expect(height).toBeLessThan(1.5 * TALL_PHONE.viewport.height);
    expect(await page.locator('.stepper input:visible').count()).toBe(12);
    expect(await page.getByRole('checkbox', { name: question.suggestion }).count()).toBe(3);
    expect(await page.locator('.question > p:visible').count()).toBe(3);
    await unfold(page.locator('.entry').first(), 'Edit');
    expect(await page.locator('.draft textarea:visible').inputValue()).toBe(description.trim());
    expect(await flawsOf(page)).toEqual([]);
  });

  test('a late guest is offered the sides first, and a manager with no pieces sees the moves first', async () => {
    const { playtest, phone } = await room();
    playtest.model.script = drafting();
    const blank = { example: 'blank', game_file: Buffer.from(POND_RULES) };
    const { manage, code, join } = await webGame(playtest.app.localUrl, blank);
    const { access, drafts, sides } = playtest.app.services;
    const game = access.byCode(code);
    const actor = access.webManager(game, game.manageToken);
    await drafts.start(actor, { loadPhoto: async () => PHOTO.bytes });
    await drafts.settled(game);
    drafts.accept(actor, (drafts.state(game) as any).id);
    for (const name of ['Ana', 'Ben']) await join(name, 0);
    sides.deal(actor);
    const [manager, late] = [await phone(manage, TALL_PHONE), await phone((await join('Cy', 0)).seat, TALL_PHONE)];
    await sees(late, 'Join Orange');
    expect(await late.getByRole('button', { name: 'New piece' }).isVisible()).toBe(false);

    await manager.getByLabel('Your name').fill('Dee');
    await press(manager, 'Play the set-up photo');
    const topOf = async (page, id: string) => (await page.locator(id).boundingBox()).y;
    for (const page of [manager, late]) await sees(page, 'All 7 pieces have moved');
    expect(await topOf(manager, '#moves')).toBeLessThan(await topOf(manager, '#pieces'));
    expect(await topOf(late, '#pieces')).toBeLessThan(await topOf(late, '#moves'));

    // The map's button passes under the top bar, and takes none of its taps.
    await manager.setViewportSize({ width: 390, height: 500 });
    const { x, y, width } = await manager.locator('#enlarge').boundingBox();
    await manager.evaluate(`scrollBy(0, ${y})`);
    expect(await topOf(manager, '#enlarge')).toBeLessThan(5);
    expect(await manager.evaluate(`document.elementFromPoint(${x + width / 2}, 22).closest('.top') !== null`)).toBe(
      true,
    );
  });

  test('a changed draft goes when it is discarded, and no refusal or reload loses a count or a tick', async () => {
    const { playtest, phone } = await room();
    playtest.model.script = drafting();
    const { manage, code } = await webGame(playtest.app.localUrl, {
      example: 'blank',
      game_file: Buffer.from(POND_RULES),
    });
    const page = await phone(manage, TALL_PHONE);
    await press(page, 'Draft the pieces');
    await press(page, 'One Green heron more');
    await unfold(page, 'Discard the draft');
    await press(page, 'Yes, discard the draft');
    await page.locator('.draft').waitFor({ state: 'detached' });

    await press(page, 'Draft the pieces');
    await press(page, 'One Orange frog more');
    await page.getByRole('checkbox', { name: /^snail/ }).uncheck();
    await page.getByLabel('A frog may hop over a snail.').check();
    await page.reload();
    await press(page, 'One Green newt fewer');
    await unfold(page, 'Green · green wood');
    await page.getByLabel('Colour').first().fill('pondish');
    await press(page, 'Accept the draft');
    await sees(page, '"pondish" is not a colour');
    await page.getByLabel('Colour').first().fill('teal');
    await page.keyboard.press('Enter');
    await sees(page, 'Nothing is in the game until you accept it');
    await press(page, 'Accept the draft');
    await sees(page, 'The draft added 3 piece types, 12 pieces on 2 sides and 1 house rule');
    const { games, access } = playtest.app.services;
    expect(games.blueprint(access.byCode(code)).sides).toMatchObject([
      { colour: 'teal', pieces: [{ count: 3 }, { type: 'newt' }, {}] },
      { pieces: [{ count: 4 }, { count: 2 }, {}] },
    ]);
  });
});
