// The services and the real SDK against the stand-in, for games on a simulated board. The scripts use it too.
import { rmSync } from 'node:fs';
import { type Engine, startEngine } from '../../../src/app.ts';
import type { Game, Move, Settings } from '../../../src/game/types.ts';
import { readConfig } from '../../../src/host/config.ts';
import { Anthropic } from '../../stand-ins/anthropic.ts';
import { scratchFolder } from '../basics.ts';

export class SimulatedTable {
  readonly folder = scratchFolder();
  readonly logged: string[] = [];
  engine!: Engine;

  constructor(readonly model: Anthropic) {}

  /** Runs `work` at a new table. It fails if the stand-in was sent anything that the real API would refuse. */
  static async use<T>(work: (table: SimulatedTable) => Promise<T>): Promise<T> {
    const table = new SimulatedTable(await Anthropic.start());
    try {
      await table.start();
      const result = await work(table);
      if (table.model.violations.length > 0) throw new Error(table.model.violations.join('\n'));
      return result;
    } finally {
      await table.engine?.stop();
      await table.model.close();
      rmSync(table.folder, { recursive: true });
    }
  }

  async start() {
    const env = { ...this.model.env, PIECEMIND_DATA_DIR: this.folder, PIECEMIND_DAILY_BUDGET_USD: '100000' };
    this.engine = await startEngine(readConfig(env), { write: (line) => this.logged.push(line) });
    this.engine.services.runner.resume();
  }

  /** A game with a new game's default settings, apart from those given. Each side has `count` of every type. */
  newGame(types: string[], sides: string[], count: number, settings: Partial<Settings>): Game {
    const blueprint = {
      name: 'Farmyard',
      rules: 'Each piece may step one square.',
      settings,
      pieceTypes: types.map((name) => ({ name, description: `A wooden ${name}.`, model: null })),
      sides: sides.map((name) => ({ name, pieces: types.map((type) => ({ type, count })) })),
    };
    return this.engine.services.games.create(blueprint, { table: 'web' });
  }
}

/** The arrows that a turn's map shows. `counters` gives each piece's counter, by the piece's name. */
export function arrowsOf(moves: Move[], counters = new Map<string, number>()) {
  return moves.flatMap(({ piece, answer, ruling }) =>
    answer?.state === 'moved' && answer.at && answer.to && !ruling?.struck
      ? { at: answer.at, to: answer.to, own: counters.get(piece.name) }
      : [],
  );
}
