// Random play through the services on a simulated board. After every step, the checks in random-play-checks.ts run.
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { UserError } from '../../src/game/errors.ts';
import type { Game, Move, Settings } from '../../src/game/types.ts';
import { TAPS } from '../../src/services/moves/taps.ts';
import type { Plan } from '../stand-ins/model.ts';
import { gate, seeded, until } from './basics.ts';
import { pick, SimulatedBoard } from './board/board.ts';
import { ERRORS, NO_ERRORS, SimulatedModel } from './board/sight.ts';
import { arrowsOf, SimulatedTable } from './board/table.ts';
import { checkRoster, checkSecrets, checkTurns } from './random-play-checks.ts';

const [TYPES, SIDES] = [
  ['hen', 'fox'],
  ['Red', 'Blue'],
];
/** Far more errors than in the benchmark, so that a short game has several. */
const CLUMSY = { ...ERRORS, neighbour: 0.15, lost: 0.15, off: 0.05, list: 0.3 };
const FAILURES: Plan[] = [{ error: { status: 400 } }, { text: 'I cannot say.' }];

export class RandomPlay {
  readonly board: SimulatedBoard;
  readonly game: Game;
  /** Every instruction that was given, with who gave it to which piece. */
  readonly secrets = new Map<string, { playerId: number; piece: string }>();
  /** While this is shut, half of the calls wait, so that the next step comes in the middle of a turn. */
  #hold = gate();
  #guests = 0;
  random: () => number;

  constructor(
    readonly table: SimulatedTable,
    seed: number,
    settings: Partial<Settings>,
    readonly errs: boolean,
  ) {
    this.random = seeded(seed);
    this.board = new SimulatedBoard(seed, TYPES, 4, { blank: seed % 2 === 0, size: { width: 480, height: 360 } });
    const sight = new SimulatedModel(this.board, errs ? CLUMSY : NO_ERRORS);
    this.game = table.newGame(TYPES, SIDES, 2, settings);
    const luck = seeded(`calls ${seed}`);
    const plan = (text: string): Plan => ({
      text,
      ...(luck() < 0.1 && pick(luck, FAILURES)),
      before: luck() < 0.5 ? this.#hold.opened : undefined,
    });
    table.model.script = (call) => plan(sight.answerPiece(call));
    table.model.rollCallScript = (call) => plan(sight.answerRollCall(call));
    for (const side of SIDES) this.services.sides.takeSide(this.join(), side);
    for (const _ of this.pieces) STEPS.instruct(this);
  }

  get services() {
    return this.table.engine.services;
  }

  get store() {
    return this.table.engine.store;
  }

  get pieces() {
    return this.store.pieces.list(this.game.id);
  }

  get turn() {
    return this.store.turns.latest(this.game.id);
  }

  get moves() {
    return this.turn ? this.store.moves.current(this.turn.id) : [];
  }

  shotOf(turnId: number) {
    return this.board.shotOf(this.services.turns.photo(this.game, turnId));
  }

  actor(playerId?: number | null, manager = true) {
    const players = this.services.players.list(this.game);
    const player = players.find(({ id }) => id === playerId) ?? pick(this.random, players);
    return { game: this.game, player, manager, name: player?.name ?? 'The manager' };
  }

  join() {
    return this.actor(this.services.players.seat(this.game, `Guest${++this.#guests}`, null).id);
  }

  anyPiece() {
    return pick(this.random, this.pieces);
  }

  /** The id of a move of the latest turn, and of one that `suits` if there is one. */
  anyMove(suits: (move: Move) => unknown = () => true) {
    return (pick(this.random, this.moves.filter(suits)) ?? pick(this.random, this.moves))?.id ?? 0;
  }

  async settle() {
    this.#hold.open();
    await until(() => this.store.turns.running().length === 0);
    this.#hold = gate();
  }
}

const STEPS = {
  async photo(play: RandomPlay) {
    if (play.turn) play.board.carryOut(play.shotOf(play.turn.id), arrowsOf(play.moves));
    const { bytes } = await play.board.shoot();
    const result = await play.services.turns.play(play.actor(), { load: async () => bytes, note: '', source: null });
    if (result.outcome === 'held') play.services.turns.playHeld(play.actor(), result.heldId);
  },
  capture({ board, random }: RandomPlay) {
    if (board.counters.length > 4) board.capture(pick(random, board.counters));
  },
  async pin(play: RandomPlay) {
    const { turn, move } = play.services.moves.find(play.game, play.anyMove());
    const shot = play.shotOf(turn.id);
    const where = shot.camera.pointOf(
      pick(
        play.random,
        shot.counters.filter(({ type }) => type === move.piece.typeName),
      ) ?? { x: 4, y: 4 },
    );
    play.services.places.pointOut(play.actor(), [{ moveId: move.id, where }]);
    return { slot: move.slot, where };
  },
  instruct(play: RandomPlay) {
    const { id, name, ownerId } = play.anyPiece();
    const secret = `secret-${play.secrets.size}-plan`;
    play.services.pieces.instruct(play.actor(ownerId), id, secret);
    play.secrets.set(secret, { playerId: ownerId ?? 0, piece: name });
  },
  async restart({ table }: RandomPlay) {
    await table.engine.stop();
    await table.start();
  },
  bringBack(play: RandomPlay) {
    const moveId = play.anyMove(({ answer, benched }) => benched || answer?.state === 'off');
    play.services.places.bringBack(play.actor(), moveId);
  },
  answerSheet(play: RandomPlay) {
    const offers = (play.turn ? play.services.turns.show(play.game).moves : []).flatMap(({ id, actions }) =>
      (['swap', 'stacked', 'still-there'] as const).flatMap((name) => (actions.includes(name) ? { id, name } : [])),
    );
    const { id, name } = pick(play.random, offers) ?? { id: play.anyMove(), name: 'swap' };
    TAPS[name](play.services, play.actor(), id);
  },
  bench(play: RandomPlay) {
    const { id, benched } = play.anyPiece();
    play.services.pieces.bench(play.actor(), id, !benched);
  },
  rule(play: RandomPlay) {
    const [kind, text] = pick(play.random, [['strike'], ['withdraw'], ['rule', 'Captured'], ['rule', 'It slipped.']]);
    play.services.moves.rule(play.actor(), play.anyMove(), kind, text);
  },
  retry: (play: RandomPlay) => void play.services.moves.retry(play.actor()),
  rethink: (play: RandomPlay) => void play.services.moves.rethink(play.actor(), play.anyMove(), 'Not there.'),
  tick: (play: RandomPlay) => play.services.moves.tick(play.actor(), play.anyMove(), true),
  cancel: (play: RandomPlay) => void play.services.turns.cancel(play.actor()),
  undo: (play: RandomPlay) => void play.services.turns.undo(play.actor()),
  restore: (play: RandomPlay) => void play.services.turns.restore(play.actor()),
  give(play: RandomPlay) {
    const { player } = play.actor().player ? play.actor() : play.join();
    play.services.pieces.give(play.actor(), play.anyPiece().id, player);
  },
  leave: (play: RandomPlay) => void play.services.players.leave(play.actor()),
  takeSide: (play: RandomPlay) => void play.services.sides.takeSide(play.join(), pick(play.random, SIDES)),
  putBack: (play: RandomPlay) => void play.services.sides.putBack(play.actor()),
};

const KINDS = [...Object.keys(STEPS), ...Array(6).fill('photo'), 'capture', 'retry', 'pin', 'takeSide'];

/** `waits` lets the turn finish before the next step. `seed` chooses who does it, and to what. */
const step = fc.record({ kind: fc.constantFrom(...KINDS), waits: fc.boolean(), seed: fc.nat(999) });

export const randomPlay = fc.asyncProperty(
  fc.record({ seed: fc.nat(9999), previousMove: fc.boolean(), autoBench: fc.boolean(), errs: fc.boolean() }),
  fc.array(step, { maxLength: 60, size: 'max' }),
  ({ seed, errs, ...settings }, steps) =>
    SimulatedTable.use(async (table) => {
      const play = new RandomPlay(table, seed, settings, errs);
      for (const { kind, waits, seed } of steps) {
        play.random = seeded(seed);
        let pin: Awaited<ReturnType<typeof STEPS.pin>> | undefined;
        try {
          pin = await STEPS[kind](play);
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
        }
        await (waits ? play.settle() : sleep(15));
        checkTurns(play);
        checkSecrets(play);
        checkRoster(play, pin);
      }
      await play.settle();
      checkTurns(play);
    }),
);
