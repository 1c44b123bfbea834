// Plays a real turn of two pieces with one model, on a drawn board and a throwaway database, and says how each step went.
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import type { Engine } from '../../app.ts';
import { COLUMNS, type Counter, type Grid, isInSquare, squareCentre } from '../../game/demo/grid.ts';
import { type Scale, scaleFor, toPoint, writePoint } from '../../game/prompt/scale.ts';
import { clip, formatNumber, oneLine } from '../../game/text.ts';
import { describeProblem } from '../../game/turn/advice.ts';
import { describeCost, describeRoll } from '../../game/turn/summary.ts';
import type { Answer, Blueprint, Game, Spending } from '../../game/types.ts';
import type { Config } from '../../host/config.ts';
import { splitModel } from '../../models/catalogue.ts';
import { isAgent } from '../../models/providers/a2a/agents.ts';
import { drawBoard } from '../../photos/drawn-board.ts';
import { createWithPieces } from '../../services/games/unattended.ts';
import { withThrowawayEngine } from '../play/throwaway.ts';
import type { Verdict } from './findings.ts';
import { judgeLimits } from './judge-limits.ts';

/** Not square, so that swapped axes show. */
const GRID: Grid = { columns: 6, rows: 4 };
/** Off the diagonal and far from the origin, where swapped axes or a wrong scale land in another square. */
const TARGETS = ['E4', 'F4', 'E3', 'F3'];

const GAME: Blueprint = {
  name: 'Live check',
  rules:
    'The board has columns A to F and rows 1 to 4. Name a square by its letter and number. You may step to a neighbouring square.',
  settings: { dice: true },
  pieceTypes: [
    { name: 'red circle', description: 'The only red circle.', model: null },
    {
      name: 'blue circle',
      description:
        'The only blue circle. You must roll one six-sided die first, and may step only if it shows 4 or more.',
      model: null,
    },
  ],
  pieces: [],
};

/** The squares are random, so that a model cannot be right by habit. */
function placeCounters(wanted: string): Counter[] {
  const squares = new Set([wanted]);
  while (squares.size < 4) squares.add(`${COLUMNS[randomInt(GRID.columns)]}${randomInt(GRID.rows) + 1}`);
  const looks = [
    ['circle', '#d62828'],
    ['circle', '#1d6fd6'],
    ['square', '#2a9d4a'],
    ['triangle', '#f2c230'],
  ] as const;
  return looks.map(([shape, colour], index) => ({ shape, colour, square: [...squares][index] ?? '' }));
}

function judgePointing({ at }: Answer, wanted: string, scale: Scale): Verdict {
  const unit = scale.unit === 'pixels' ? `in pixels of ${scale.width} by ${scale.height}` : `from 0 to ${scale.width}`;
  if (!at) {
    return ['warn', `asked ${unit}, it gave no point inside the picture. Its moves will have no arrows.`];
  }
  if (isInSquare(GRID, wanted, at)) return ['good', `asked ${unit}, it pointed inside ${wanted}.`];
  const centre = squareCentre(GRID, wanted);
  const swapped = toPoint({ numbers: [at.y * scale.height, at.x * scale.width], order: 'xy' }, scale);
  const cause = swapped && isInSquare(GRID, wanted, swapped) ? 'It swaps x and y' : 'It misses, or uses another scale';
  const text = `asked ${unit}, it gave ${writePoint(at, scale)} for the piece at ${writePoint(centre, scale)}. ${cause}, so go by its words and not its arrows.`;
  return ['warn', text];
}

function judgeUpload({ models, store, services }: Engine, game: Game, model: string): Verdict {
  const inside = 'so the photo goes with each call.';
  const trouble = services.calls.uploads.trouble(model);
  if (store.uploads.list(game.id).length > 0 && !trouble)
    return ['good', 'the photo was sent once, and the calls referred to it.'];
  if (!models.options.uploadOnce) return ['good', `PIECEMIND_UPLOAD_ONCE is off, ${inside}`];
  if (!models.fileStore(splitModel(model).provider)) return ['good', `there is no file store here, ${inside}`];
  return ['warn', `it did not work, ${inside} ${trouble ?? ''}`.trim()];
}

function judgeCache({ input, cacheRead, cacheWrite }: Spending): Verdict {
  const all = formatNumber(input + cacheRead + cacheWrite);
  if (cacheRead > 0) return ['good', `${formatNumber(cacheRead)} of ${all} input tokens were read from it.`];
  return [
    'warn',
    `none of ${all} input tokens was reported as read from it. Longer rules may reach the provider's minimum.`,
  ];
}

function judgeTool(answer: Answer): Verdict {
  const [roll] = answer.rolls;
  if (roll && answer.state !== 'failed') return ['good', `it rolled ${describeRoll(roll)}, and went on from there.`];
  const cause = answer.state === 'failed' ? answer.text : 'It was told to roll a die, and did not.';
  return ['warn', `${cause} Games with dice or zoom may not work.`];
}

function judgeThinking(answers: Answer[]): Verdict {
  const thinker = answers.find(({ thinking }) => thinking);
  if (!thinker) return ['warn', 'none came with the answers. On so easy a board there may have been none to show.'];
  return ['good', thinker.thoughtAloud ? 'it is invited to think aloud, and does.' : 'it comes with the answer.'];
}

function judgeFinding(answer: Answer, wanted: string, model: string): Verdict {
  if (answer.state === 'failed') return ['bad', describeProblem(answer.text, answer.advice)];
  if (/\b[A-F][1-4]\b/i.exec(answer.position)?.[0].toUpperCase() === wanted)
    return ['good', `it found the piece on ${wanted}`];
  const said = answer.state === 'moved' ? `said "${clip(oneLine(answer.position), 80)}"` : 'named no move';
  // How well an agent plays is its owner's business. It is set up rightly if it moves at all.
  if (isAgent(model))
    return [answer.state === 'no-move' ? 'bad' : 'warn', `it answers. The piece was on ${wanted}, but it ${said}`];
  return ['bad', `the piece was on ${wanted}, but it ${said}. Try again, or list a stronger model`];
}

/**
 * Gives a verdict on each topic. The drawing is as large as the host's photos, so that a provider that would shrink
 * those shrinks it too.
 */
export async function tryModel(config: Config, model: string): Promise<Record<string, Verdict>> {
  const wanted = TARGETS[randomInt(TARGETS.length)] ?? '';
  // The fallback is switched off, so that it cannot answer in place of the model being checked.
  const pool = { ...config.pool, models: [model] as [string], fallback: undefined };
  const settings: Config = { ...config, pool, dailyBudgetUsd: Number.POSITIVE_INFINITY, logLevel: 'error' };
  return withThrowawayEngine(settings, async (engine): Promise<Record<string, Verdict>> => {
    const { services } = engine;
    const actor = createWithPieces(services, GAME, 'web');
    const load = (): Promise<Buffer> => drawBoard(GRID, placeCounters(wanted), config.photoEdge);
    await services.turns.play(actor, { load, note: '', source: null });
    while (services.turns.show(actor.game).turn.status === 'running') await once(services.events, 'changed');
    const { turn, moves, spending } = services.turns.show(actor.game);
    const [red, blue] = moves.map(({ answer }) => answer) as [Answer, Answer];
    const [level, found] = judgeFinding(red, wanted, model);
    if (red.state === 'failed') return { live: [level, found] };
    const took = `${(((turn.finishedAt ?? 0) - turn.startedAt) / 1000).toFixed(1)} s, ${describeCost(spending)}`;
    const live: Verdict = [level, `${found} (${took}).`];
    const pointing = judgePointing(red, wanted, scaleFor(model, turn.photoSize));
    if (isAgent(model)) return { live, pointing };
    return {
      live,
      upload: judgeUpload(engine, actor.game, model),
      cache: judgeCache(spending),
      tool: judgeTool(blue),
      thinking: judgeThinking([red, blue]),
      pointing,
      limits: judgeLimits(engine.models.limitsOf(model), engine.store.calls.ofMove(turn.id, moves[0]?.id ?? 0)),
    };
  });
}
