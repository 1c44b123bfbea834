import { startEngine } from '../app.ts';
import { seatPath } from '../game/links.ts';
import { describeProgress } from '../game/turn/summary.ts';
import type { Config } from '../host/config.ts';
import { playDemoTurn, startDemo } from '../services/unattended.ts';
import { runUntilStopped, sayWithCode } from './serve.ts';
import { say } from './terminal.ts';
import { throwaway } from './throwaway.ts';
import { watchTurn } from './watch-turn.ts';

const LABEL = 'SCRIPTED DEMO: the board is drawn, and the pieces read from a script. No model is called.';

async function printOneTurn(config: Config): Promise<number> {
  const { services, stop } = startEngine(config);
  try {
    const { game, player } = startDemo(services);
    say(`${LABEL}\n`);
    await playDemoTurn(services, { game, player, manager: true, name: player.name });
    const { turn, moves } = await watchTurn(services, game);
    say(`${describeProgress(turn, moves)}.`);
    return 0;
  } finally {
    await stop();
  }
}

export function demo(config: Config, once: boolean): Promise<number> {
  // The demo's web table can make other games too, and they must not reach a model.
  const scripted = { ...throwaway(config), providers: {} };
  if (once) return printOneTurn(scripted);
  return runUntilStopped(scripted, (app) => {
    const { game, player } = startDemo(app.services);
    say(`${LABEL}\nOpen ${app.localUrl}${seatPath(game, player)}`);
    sayWithCode(app, seatPath(game, player));
    say('Press Ctrl+C to stop. Nothing is kept.');
    return seatPath(game, player);
  });
}
