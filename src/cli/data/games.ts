import { createInterface } from 'node:readline/promises';
import type { GameSummary } from '../../db/games/games.ts';
import { codeIn } from '../../game/codes.ts';
import { UserError } from '../../game/errors.ts';
import { clip, oneLine, plural } from '../../game/text.ts';
import type { Config } from '../../host/config.ts';
import { ask } from './ask.ts';
import { howToRun, say } from '../terminal.ts';

function describe({ code, name, players, turns, activeAt, running, ended, demo, inDiscord }: GameSummary): string {
  const facts = [
    demo ? 'demo' : inDiscord ? 'Discord' : 'web',
    plural(players, 'player'),
    plural(turns, 'turn'),
    running ? 'a turn is running' : ended && 'ended',
  ];
  // Swedish dates are the ISO form, in the host's own time zone.
  const day = new Date(activeAt).toLocaleDateString('sv');
  return `${code}  ${day}  ${oneLine(name)} (${facts.filter(Boolean).join(', ')})`;
}

function find(all: GameSummary[], typed: string): GameSummary {
  const code = codeIn(typed);
  const game = all.find((each) => each.code === code);
  if (!game) throw new UserError(`No game has the code "${clip(code, 12)}". "${howToRun('games')}" lists them.`);
  return game;
}

async function confirmDeletion(game: GameSummary): Promise<void> {
  say(`${describe(game)}\nDeleting it removes its rules, players, photos and moves for good.`);
  if (!process.stdin.isTTY) throw new UserError('Nothing was deleted. To go ahead, add --yes.');
  const readline = createInterface({ input: process.stdin, output: process.stdout });
  const typed = await new Promise<string>((resolve) => {
    readline.once('close', () => resolve(''));
    readline.question('Delete it? (y/N) ').then(resolve, () => resolve(''));
  });
  readline.close();
  if (!/^y(es)?$/i.test(typed.trim())) throw new UserError('Nothing was deleted.');
}

export async function games(
  config: Config,
  { renew, delete: remove, yes }: { renew?: string; delete?: string; yes?: boolean },
): Promise<void> {
  const all = await ask(config, 'list');
  if (renew) {
    const { code, name } = find(all, renew);
    const { link, codes } = await ask(config, 'renew', code);
    say(`The old manage link of ${oneLine(name)} no longer works. Give this one only to its manager:\n${link}`);
    for (const other of codes.filter((each) => each !== code)) {
      const otherLink = link.replace(`/game/${code}/`, `/game/${other}/`);
      say(`${other} shared the old link through Play again. Its new one is:\n${otherLink}`);
    }
  } else if (remove) {
    const game = find(all, remove);
    if (!yes) await confirmDeletion(game);
    await ask(config, 'delete', game.code);
    say(`Deleted ${oneLine(game.name)} (${game.code}).`);
  } else if (all.length === 0) {
    say(`There are no games in ${config.dataDir}.`);
  } else {
    for (const game of all) say(describe(game));
    say(`\nFor a new manage link: ${howToRun('games --renew <code>')}. To delete a game: --delete <code>.`);
  }
}
