import type { Engine } from '../../app.ts';
import { seatPath } from '../../game/links.ts';
import { describeProgress } from '../../game/turn/summary.ts';
import type { Config } from '../../host/config.ts';
import { playDemoTurn, startDemo } from '../../services/games/unattended.ts';
import { printQrCode, runUntilStopped } from '../serve.ts';
import { say } from '../terminal.ts';
import { throwaway, withThrowawayEngine } from './throwaway.ts';
import { watchTurn } from './watch-turn.ts';

const LABEL = 'SCRIPTED DEMO: the board is drawn, and the pieces read from a script. No model is called.';

async function printOneTurn({ services }: Engine): Promise<void> {
  const { game, player } = startDemo(services);
  say(`${LABEL}\n`);
  await playDemoTurn(services, { game, player, manager: true, name: player.name });
  const { turn, moves } = await watchTurn(services, game);
  say(`${describeProgress(turn, moves)}.`);
}

export function demo(config: Config, once = false): Promise<void> {
  // The demo's web table can make other games too, and they must not reach a model.
  const scripted = { ...config, providers: {} };
  if (once) return withThrowawayEngine(scripted, printOneTurn);
  return runUntilStopped(throwaway(scripted), (app) => {
    const { game, player } = startDemo(app.services);
    say(`${LABEL}\nOpen ${app.localUrl}${seatPath(game, player)}`);
    printQrCode(app, seatPath(game, player));
    say('Press Ctrl+C to stop. Nothing is kept.');
    return seatPath(game, player);
  });
}
