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

export interface Answers {
  address: Address;
  list: GameSummary[];
  renew: { link: string; codes: string[] };
  delete: null;
  budget: Today;
}

export function answerHost(
  { games, access, money }: Services,
  address: Address,
  [request = '', code = '']: string[],
): unknown {
  const answers: { [Request in keyof Answers]: () => Answers[Request] } = {
    address: () => address,
    list: () => games.list(),
    renew() {
      const codes = games.renewManageLink(access.byCode(code));
      return { link: address.url + managePath(access.byCode(code)), codes };
    },
    budget() {
      // In place of a game's code, this request may hold a new budget in cents.
      if (code) money.setBudget(Number(code) / 100);
      return money.today();
    },
    delete() {
      games.delete({ game: access.byCode(code), player: undefined, manager: true, name: 'the host' });
      return null;
    },
  };
  if (!Object.hasOwn(answers, request))
    throw new UserError('The running Piecemind is older than this command: restart it, and try again.');
  return answers[request as keyof Answers]();
}
