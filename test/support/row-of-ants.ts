// Ants in a row, on which a model makes only the mistakes that a test asks for. An ant is known by its x.
import { engineOn } from './engine.ts';

export class AntRow {
  /** Where each ant stands, by the x at which it began. An ant that is not here is off the board. */
  board = new Map<number, { x: number; y: number }>();
  /** What is said of an ant instead of the truth, once for each entry. */
  slips: Record<number, string[]> = {};

  constructor(count: number) {
    for (let at = 1; at <= count; at++) this.board.set(at * 100, { x: at * 100, y: 100 });
  }

  #find(x: string) {
    const now = this.board.get(Number(x));
    return this.slips[x]?.shift() ?? (now ? `${now.x}, ${now.y}` : 'off');
  }

  rollCall = ({ prompt }) => {
    const followed = [...prompt.matchAll(/it stood at (\d+)/g)].map(([, x], at) => `${at + 1}: ${this.#find(x)}`);
    const listed = prompt.includes('list every piece') ? [...this.board.values()] : [];
    return { text: [...followed, ...listed.map(({ x, y }) => `ant: ${x}, ${y}`)].join('\n') };
  };

  piece = ({ prompt }) => {
    const stood = /you stood at (\d+)/.exec(prompt)?.[1];
    const at = /stands at (\d+, \d+)/.exec(prompt)?.[1] ?? (stood ? this.#find(stood) : 'lost');
    return { text: `MOVE: wait at ${at}\nAT_XY: ${at}\nTO_XY: stay` };
  };

  playFor(model) {
    Object.assign(model, { script: this.piece, rollCallScript: this.rollCall });
    return this;
  }
}

/** Each piece's x if it moved, and otherwise its state. */
export const placesIn = ({ answers }) =>
  answers.map(({ state, at }) => (state === 'moved' ? Math.round(at.x * 640) : state));

/** A game whose first turn has been played. */
export async function antRow(count: number, settings = {}, env = {}) {
  const engine = await engineOn('anthropic', env);
  const row = new AntRow(count).playFor(engine.model);
  const game = engine.newGame({ count, settings: { rollCall: true, ...settings }, instruction: 'A secret plan.' });
  await game.play();
  const seat = (name: string) => ({
    ...game.actor(),
    player: engine.services.players.seat(game.game, name, null),
    manager: false,
    name,
  });
  const moveOf = (name: string) => engine.services.turns.show(game.game).moves.find(({ piece }) => piece.name === name);
  return { ...engine, ...game, row, seat, moveOf };
}
