import { describe, expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { flawsOf } from '../support/browser.ts';
import { turn, useTables } from '../support/browser-tables.ts';
import { BIG_SCREEN, BROWSER, press, sees } from '../support/room.ts';

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const { table } = useTables();

  /** A Board after two turns of two pieces. Its clock stands still, unless the test moves it. */
  async function playedBoard() {
    const { playtest, phone, join, play, game } = await table();
    await join('Kit');
    const playTurn = async (number: number) => {
      playtest.model.script = ({ piece }) => {
        const y = piece === 'Mo coin' ? 100 : 300;
        return {
          text: `SAY: ${piece} in turn ${number}.\nMOVE: Go\nAT_XY: 100, ${y}\nTO_XY: 200, ${y}; 200, ${y + 90}`,
        };
      };
      await play();
      await until(() => playtest.app.store.turns.byNumber(1, number)?.status === 'done');
    };
    for (const number of [1, 2]) await playTurn(number);
    const board = await phone('about:blank', BIG_SCREEN);
    await board.clock.install();
    await board.goto(`${playtest.env.PIECEMIND_PUBLIC_URL}${game}/board`);
    await board.clock.pauseAt(Date.now() + 60_000);
    return { board, replay: board.getByRole('dialog', { name: 'Replay' }), playTurn };
  }

  const slides = (board): Promise<number> => board.evaluate("document.querySelector('.token').getAnimations().length");

  test('the Board replays turns move by move, by itself or by hand, and then returns to the live one', async () => {
    const { board, replay } = await playedBoard();
    const shown = async () => [
      await replay.locator('.scene.now .speech').textContent(),
      await replay.locator('[data-way]:visible').count(),
    ];
    await press(board, 'Replay');
    await sees(replay, 'Move 1 of 2');
    expect([await shown(), await slides(board)]).toEqual([['Mo coin in turn 2.', 1], 1]);
    await board.clock.runFor(3500);
    expect(await shown()).toEqual(['Kit coin in turn 2.', 2]);
    await press(replay, 'Pause');
    await board.clock.runFor(20_000);
    await sees(replay, 'Move 2 of 2');
    await press(replay, 'Play');
    await board.clock.runFor(10_000);
    expect(await replay.isVisible()).toBe(false);

    // It steps through earlier turns, keeps still for reduced motion, and gives way when left alone.
    await board.emulateMedia({ reducedMotion: 'reduce' });
    await press(board, 'Earlier turn');
    await sees(replay, 'Kit coin in turn 1.');
    await press(replay, 'Later turn');
    await turn(replay, 2);
    await board.keyboard.press('ArrowRight');
    await sees(replay, 'Move 1 of 2');
    expect(await slides(board)).toBe(0);
    await board.clock.runFor(46_000);
    expect(await replay.isVisible()).toBe(false);
  });

  test('it is accessible, says when a turn does not come, and ends when a new photo is played', async () => {
    const { board, replay, playTurn } = await playedBoard();
    await board.clock.resume();
    await board.route('**/board/turns/*', (route) => route.abort(), { times: 1 });
    await press(board, 'Earlier turn');
    await sees(replay, 'Turn 1 did not come');
    await press(replay, 'Earlier turn');
    await turn(replay, 1);
    expect(await flawsOf(board)).toEqual([]);
    await press(replay, 'Previous move');
    await sees(replay, 'Move 2 of 2');
    expect(await flawsOf(board)).toEqual([]);
    await playTurn(3);
    await board.locator('#turn-progress', { hasText: 'Turn 3' }).waitFor();
    expect(await replay.isVisible()).toBe(false);
  });
});
