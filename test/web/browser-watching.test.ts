// Speech, Mine, a piece's history, and how a model's words are laid out.
import { describe, expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { flawsOf } from '../support/browser.ts';
import { turn, useTables } from '../support/browser-tables.ts';
import { BROWSER, lineOf, openLine, press, sees } from '../support/room.ts';

const answer = (piece: string, move = 'Step on') => {
  const y = piece.startsWith('Mo') ? 100 : 300;
  return `SAY: Here comes ${piece}!\nMOVE: ${move}\nAT_XY: 100, ${y}\nTO_XY: 200, ${y}`;
};

/** Whether `first` is drawn to the right of `second`, in the text of the element. */
const isRightOf = (element, first: string, second: string): Promise<boolean> =>
  element.evaluate(
    ({ firstChild: text, ownerDocument }, words) => {
      const [one, other] = words.map((word) => {
        const range = ownerDocument.createRange();
        range.setStart(text, text.data.indexOf(word));
        range.setEnd(text, text.data.indexOf(word) + word.length);
        return range.getBoundingClientRect().left;
      });
      return one > other;
    },
    [first, second],
  );

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const { table } = useTables();

  test('speech is on a closed line, and pops up as it arrives if that line is out of view', async () => {
    const { playtest, phone, join, play } = await table();
    const page = await phone((await join('Kit')).seat, { viewport: { width: 360, height: 500 } });
    const slow = gate();
    playtest.model.script = ({ piece }) => ({ text: answer(piece), during: piece === 'Mo coin' ? slow.opened : 0 });
    await play();
    await sees(lineOf(page, 'Kit coin'), 'Here comes Kit coin!');
    await page.getByRole('link', { name: 'Rules' }).click();
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 1000);
    slow.open();
    const bubble = page.locator('#bubble');
    await sees(bubble, 'Here comes Mo coin!');
    await page.clock.fastForward(9000);
    await page.clock.resume();
    await bubble.waitFor({ state: 'hidden' });
    // A line that is drawn again has said nothing new.
    await press(page, 'Mo coin is carried out');
    await page.locator('.line.ticked').waitFor();
    expect(await bubble.isVisible()).toBe(false);
  });

  test("Mine dims others' moves and hides their lines, through a new turn and a reload; a line leads to its history", async () => {
    const { playtest, phone, join, play } = await table();
    const page = await phone((await join('Kit')).seat);
    playtest.model.script = ({ piece }) => ({ text: answer(piece) });
    const lines = () => page.locator('.line:visible .gist bdi, .sheet h3:visible').allTextContents();
    const opacities = () =>
      page.evaluate("[...document.querySelectorAll('.path')].map((path) => getComputedStyle(path).opacity).sort()");
    await play();
    await sees(page, 'All 2 pieces');
    await press(page, 'Mine');
    expect([await lines(), await opacities()]).toEqual([
      ['Kit', 'Kit coin'],
      ['0.2', '1'],
    ]);
    expect(await flawsOf(page)).toEqual([]);
    await play();
    await turn(page, 2);
    await sees(page, 'All 2 pieces');
    expect(await lines()).toEqual(['Kit', 'Kit coin']);
    await page.reload();
    await expect.poll(lines).toEqual(['Kit', 'Kit coin']);
    await press(page, 'Mine');
    expect([await lines(), await opacities()]).toEqual([
      ['Kit', 'Kit coin', 'Mo', 'Mo coin'],
      ['1', '1'],
    ]);

    await (await openLine(page, 'Mo coin')).getByRole('link', { name: 'History' }).click();
    await page.getByRole('heading', { name: 'Mo coin' }).waitFor();
    expect(await page.locator('article .speech').count()).toBe(2);
    expect(await flawsOf(page)).toEqual([]);
  });

  test('thinking never shows its Markdown, and text runs the way of its main script', async () => {
    const { playtest, phone, join, play, game } = await table();
    const page = await phone((await join('Kit')).seat);
    const [slow, move] = [gate(), 'A1 إلى A2 ثم أتوقف.'];
    playtest.model.script = ({ piece }) => ({
      thinking: '**The plan** is *quite* simple: 2*3 steps, <b>not</b> more.',
      text: answer(piece, move),
      during: slow.opened,
    });
    await play();
    const line = await openLine(page, 'Kit coin');
    const plain = 'The plan is quite simple: 2*3 steps, <b>not</b> more.';
    await expect.poll(() => line.locator('.streaming').textContent()).toBe(plain);
    slow.open();
    await sees(page, 'All 2 pieces');
    await sees(line, plain);
    expect(await line.locator('.thinking :is(b, i)').allTextContents()).toEqual(['The plan', 'quite']);

    const board = await phone(`${game}/board`);
    for (const shown of [line.locator('.does'), page.locator('.last > span'), board.locator('.does').first()])
      expect(await isRightOf(shown, 'A1', 'A2')).toBe(true);
    const field = page.getByLabel('Instruction');
    await field.fill(move);
    expect(await field.getAttribute('dir')).toBe('rtl');
  });

  test("Tell all saves after a pause, so that someone else's photo is played with it", async () => {
    const { playtest, phone, join, play } = await table();
    const page = await phone((await join('Kit', 2)).seat);
    await page.clock.install();
    await page.getByLabel('One instruction for all 2').fill('Hold the bridge.');
    await page.clock.fastForward(2000);
    await sees(page.locator('#advise-all'), /^Saved$/);
    await play();
    for (const piece of ['Kit coin 1', 'Kit coin 2'])
      expect(await until(() => playtest.model.lastPrompt(piece))).toContain('Hold the bridge.');
  });
});
