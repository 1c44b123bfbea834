// The services on a real database, with no model: a test gives each piece its answer. A turn takes milliseconds.
import { noAnswer } from '../../src/services/runner/ask-piece.ts';
import { GameSink } from '../../src/services/runner/game-sink.ts';
import { openEngine } from './engine.ts';
import { quarters } from './photos.ts';

const PHOTO = await quarters(64, 48).jpeg().toBuffer();

export async function openPonds() {
  const engine = await openEngine({ ANTHROPIC_API_KEY: 'sk-ant-dummy', ANTHROPIC_BASE_URL: 'http://127.0.0.1:1' });
  const { services, store } = engine;
  // Once stopped, the services ask no model, and leave each move waiting for its answer.
  await services.calls.stop();

  /** Red, Blue and Green have two frogs each, and belong to Ana, Ben and Cy. Ana is the manager. */
  function newPond({ takeTurns = true, seated = true } = {}) {
    const { id } = services.games.create(
      {
        name: 'Pond',
        rules: 'Hop.',
        settings: { takeTurns, rollCall: false },
        pieceTypes: ['frog', 'heron'].map((name) => ({ name, description: `A ${name}.`, model: null })),
        sides: ['Red', 'Blue', 'Green'].map((name) => ({ name, looks: name, pieces: [{ type: 'frog', count: 2 }] })),
      },
      { table: 'web' },
    );
    const game = services.access.byId(id);
    const [ana, ben, cy] = [
      ['Ana', 'Red'],
      ['Ben', 'Blue'],
      ['Cy', 'Green'],
    ].map(([name, side]) => {
      const actor = { game, player: services.players.seat(game, name, null), manager: name === 'Ana', name };
      if (seated) services.sides.takeSide(actor, side);
      return actor;
    });
    const overview = (of = game) => services.games.overview(of);

    /** Answers for every piece that is thinking. One that is not named in `states` moves. */
    function answer(states: Record<string, any> = {}) {
      const { turn } = overview();
      const sink = new GameSink({ ...engine, events: services.events } as any, turn);
      sink.change(() => {
        for (const move of sink.pending()) {
          const state = states[move.piece.name] ?? 'moved';
          sink.answer(move, { ...noAnswer(move, 'failed', `hop ${move.id}`), state });
        }
        sink.finish();
      });
    }

    const start = (offer = {}) =>
      services.turns.play(ana, { load: async () => PHOTO, note: '', source: null, ...offer });

    return {
      ...{ ...engine, game, ana, ben, cy, overview, answer, start },
      async play(states = {}, offer = {}) {
        await start(offer);
        answer(states);
        return services.turns.show(game);
      },
      piece: (name: string) => store.pieces.byName(id, name),
      type: (name: string) => services.types.find(game, name),
      /** The piece's last move, as the whole table sees it. */
      moveOf(name: string) {
        const move = store.moves.latestOf(store.pieces.byName(id, name).id);
        return services.turns.view(game, move.turnId).moves[move.slot];
      },
      benched: (of = game) => overview(of).pieces.flatMap(({ name, benched }) => (benched ? name : [])),
      setupOf: (side: string, of = game) =>
        services.games.blueprint(of).sides.find(({ name }) => name === side)?.pieces,
    };
  }
  return { ...engine, newPond };
}

export const pond = async (options = {}) => (await openPonds()).newPond(options);
