import { setImmediate as breathe } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { writeGameFile } from '../../documents/game-file/game-file.ts';
import { reportHtml, reportJson } from '../../documents/report/report-file.tsx';
import { Findings } from '../../game/turn/findings.ts';
import { countOutcomes, type Outcome, outcomesOf, type Step, stepOf } from '../../game/turn/outcomes.ts';
import { type Report, type ReportTurn, reportMove, textChange } from '../../game/turn/report.ts';
import { isCurrent } from '../../game/turn/status.ts';
import type { Game, Turn } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { shrinkPhoto } from '../../photos/photo.ts';
import { alignmentsOf, turnsOnBoard } from '../moves/alignments.ts';
import { viewMoves } from '../moves/views.ts';
import { type Actor, requireManager } from '../people/actor.ts';
import { Service } from '../service.ts';
import { listSides } from '../sides/sides.ts';

export type ReportFormat = 'html' | 'json';

export interface NamedFile {
  name: string;
  data: Buffer;
}

/** Photos as they are stored, shrunk to this long edge, or left out. */
type PhotoSize = 'full' | number | null;

/** The sizes of photo that a report tries, one after another, until it fits an upload limit. */
const PHOTO_SIZES: PhotoSize[] = ['full', 800, 400, null];

/** Only letters, digits and dashes, so that it is safe in a header and on any disk. */
function fileName({ name, code }: Game, ending: string): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g) ?? ['game'];
  return `${words.join('-').slice(0, 40)}-${code}${ending}`;
}

async function gather(chunks: AsyncIterable<string>, maxBytes: number): Promise<Buffer | undefined> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(Buffer.from(chunk));
    size += Buffer.byteLength(chunk);
    if (size > maxBytes) return undefined;
  }
  return Buffer.concat(parts);
}

/** What a designer takes home: the game as a file, and the playtest report. */
export class Exports extends Service<'games'> {
  /** The game file holds only what a clone would, so anyone who knows the game may have it. */
  gameFile(game: Game): NamedFile {
    return { name: fileName(game, '.yaml'), data: writeGameFile(this.services.games.blueprint(game)) };
  }

  async reportFile(
    actor: Actor,
    format: ReportFormat,
    photos: PhotoSize = 'full',
  ): Promise<{ name: string; chunks: AsyncIterable<string> }> {
    const write = format === 'html' ? reportHtml : reportJson;
    return { name: fileName(actor.game, `-report.${format}`), chunks: write(await this.report(actor, photos)) };
  }

  /**
   * Fits the report into `maxBytes`: first with smaller photos, then with none, then gzipped. Undefined if none of
   * those fits.
   */
  async reportWithin(
    actor: Actor,
    format: ReportFormat,
    maxBytes: number,
  ): Promise<(NamedFile & { whole: boolean }) | undefined> {
    for (const photos of PHOTO_SIZES) {
      const { name, chunks } = await this.reportFile(actor, format, photos);
      // Text packs to well under a quarter of its size.
      const data = await gather(chunks, photos ? maxBytes : maxBytes * 4);
      if (data && data.length <= maxBytes) return { name, data, whole: photos === 'full' };
      const packed = data && (await promisify(gzip)(data));
      if (packed && packed.length <= maxBytes) return { name: `${name}.gz`, data: packed, whole: false };
    }
    return undefined;
  }

  async report(actor: Actor, photos: PhotoSize): Promise<Report> {
    requireManager(actor, 'get the report, which holds all the instructions');
    const { game } = actor;
    const turns = this.store.turns.list(game.id);
    const typeNames = new Map(this.store.types.list(game.id).map(({ id, name }) => [id, name]));
    const findings = new Findings(typeNames);
    const played: Step[] = [];
    for (const turn of turns) {
      const moves = this.#moves(actor, turn);
      findings.add(turn, moves, (move) => this.store.calls.ofMove(turn.id, move.id));
      if (turn.status !== 'undone') played.push(...moves.filter(isCurrent).map((move) => stepOf(turn, move)));
      // Other games go on while a long one is read.
      await breathe();
    }
    const hasArrows = played.some(({ to }) => to);
    const outcomes = outcomesOf(played, hasArrows ? await alignmentsOf(this.core, turnsOnBoard(this.core, turns)) : []);
    return {
      summary: {
        piecemindReport: 1,
        game: { name: game.name, code: game.code, settings: game.settings, scripted: game.demo },
        players: this.store.players.list(game.id).map(({ name }) => name),
        sides: listSides(this.store, game.id).map(({ name, colour, looks, team }) => ({
          name,
          colour,
          looks,
          players: team.map((player) => player.name),
        })),
        turnCount: turns.filter(({ status }) => status !== 'undone').length,
        firstRules: this.store.games.rules(turns[0]?.rulebookId ?? game.rulebookId),
        photos: photos === 'full' ? photos : photos ? 'reduced' : 'left out',
        types: findings.types,
        objections: findings.objections,
        pieces: findings.pieces,
        outcomes: countOutcomes([...outcomes.values()]),
        spending: this.store.calls.ofGame(game.id),
      },
      turns: this.#turns(actor, turns, photos, outcomes),
    };
  }

  #moves(actor: Actor, turn: Turn): MoveView[] {
    return viewMoves(this.store, turn, this.store.moves.all(turn.id), { ...actor, readsRecord: true, retryWords: '' });
  }

  async *#turns(
    actor: Actor,
    turns: Turn[],
    photos: PhotoSize,
    outcomes: Map<number, Outcome | null>,
  ): Report['turns'] {
    const descriptions = new Map<number | string, string>();
    let rules: string | undefined;
    for (const turn of turns) {
      const moves = this.#moves(actor, turn).sort((a, b) => a.slot - b.slot);
      const rulesNow = this.store.games.rules(turn.rulebookId);
      const changes = textChange(null, rules, rulesNow);
      rules = rulesNow;
      for (const { piece } of moves) {
        const type = piece.typeId ?? piece.typeName;
        changes.push(...textChange(piece.typeName, descriptions.get(type), piece.description));
        descriptions.set(type, piece.description);
      }
      const stored = photos ? this.store.photos.jpeg(turn.id) : undefined;
      const jpeg = stored && typeof photos === 'number' ? await shrinkPhoto(stored, photos, 70) : stored;
      const { number, status, playedBy, side, note } = turn;
      const entry: ReportTurn = {
        number,
        status,
        startedAt: new Date(turn.startedAt).toISOString(),
        playedBy,
        side,
        note,
        photo: jpeg ? `data:image/jpeg;base64,${jpeg.toString('base64')}` : null,
        changes,
        moves: moves.map((move) => reportMove(move, this.store.calls.ofMove(turn.id, move.id), outcomes.get(move.id))),
        spending: this.store.calls.ofTurn(turn.id),
      };
      yield { entry, turn, moves };
      await breathe();
    }
  }
}
