import { expect, test } from 'vitest';
import { FairLine } from './fair-line.ts';

/** Each name is a game's number and a letter. A rank may follow a colon. */
function lineOf(names: string) {
  const line = new FairLine<any>();
  const [served, turnedAway]: string[][] = [[], []];
  for (const [name, rank = 0] of names.split(' ').map((each) => each.split(':'))) {
    const waiter = { name, gameId: Number(name[0]), signal: new AbortController().signal };
    line.join(waiter, () => served.push(name), Number(rank)).catch(() => turnedAway.push(name));
  }
  const serveAll = () => {
    while (!line.isEmpty) line.serveNext();
    return served.join(' ');
  };
  return { line, serveAll, turnedAway };
}

test('games take turns, and each keeps its own order', () => {
  expect(lineOf('1a 1b 1c 1d 2a 2b 3a').serveAll()).toBe('1a 2a 3a 1b 2b 1c 1d');
});

test('a lower rank goes ahead in its own game, and not ahead of other games', () => {
  expect(lineOf('1a:5 2a:6 2b:7 2c:1').serveAll()).toBe('1a 2c 2a 2b');
});

test("a game's wait counts only as many of each other game as it has itself", () => {
  const { line } = lineOf('1a 1b 1c 1d 2a 2b 3a');
  expect([1, 2, 3, 4].map((gameId) => line.lengthFor(gameId))).toEqual([7, 5, 3, 0]);
});

test('only the waiters that are given a reason are turned away', async () => {
  const { line, serveAll, turnedAway } = lineOf('1a 1b 1c 2a');
  line.turnAway(({ name }) => name !== '1c' && new Error('No'));
  expect(serveAll()).toBe('1c');
  await Promise.resolve();
  expect(turnedAway).toEqual(['1a', '1b', '2a']);
});
