// What the host can ask from the terminal. The running process answers; if there is none, the command itself does.
import type { GameSummary } from '../db/games/games.ts';
import { UserError } from '../game/errors.ts';
import { managePath } from '../game/links.ts';
import type { Today } from '../game/money.ts';
import type { Services } from '../services/services.ts';

/** Where the web table is, for links; and the port that it listens on. */
export interface Address {
  url: string;
  port: number;
}

/** Each request by its name. Its one word is a game's code, or for `budget` a new budget in cents. */
const ANSWERS = {
  address: (_services: Services, _word: string, address: Address): Address => address,
  list: ({ games }: Services): GameSummary[] => games.list(),
  renew({ games, access }: Services, code: string, { url }: Address): { link: string; codes: string[] } {
    const codes = games.renewManageLink(access.byCode(code));
    return { link: url + managePath(access.byCode(code)), codes };
  },
  budget({ money }: Services, cents: string): Today {
    if (cents) money.setBudget(Number(cents) / 100);
    return money.today();
  },
  delete({ games, access }: Services, code: string): null {
    games.delete({ game: access.byCode(code), player: undefined, manager: true, name: 'the host' });
    return null;
  },
};

export type Answers = { [Request in keyof typeof ANSWERS]: ReturnType<(typeof ANSWERS)[Request]> };

export function answerHost(services: Services, address: Address, [request = '', word = '']: string[]): unknown {
  if (!Object.hasOwn(ANSWERS, request))
    throw new UserError('The running Piecemind is older than this command: restart it, and try again.');
  return ANSWERS[request as keyof Answers](services, word, address);
}
