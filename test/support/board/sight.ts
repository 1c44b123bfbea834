// A model that goes by sight, and errs. It is given a call's prompt and what its photos show, and never which counter is which.

import { jpegSize } from '../../../src/game/jpeg.ts';
import type { Point } from '../../../src/game/types.ts';
import type { ModelCall } from '../../stand-ins/model.ts';
import { seeded } from '../basics.ts';
import { ALL_SQUARES, apart, neighboursOf, pick, type SimulatedBoard } from './board.ts';

export const ERRORS = {
  /** Shares of the follows that take the nearest look-alike, say "lost", or say "off" of a piece that is there. */
  neighbour: 0.03,
  lost: 0.02,
  off: 0.01,
  /** The share of the lists that are off by one. */
  list: 0.1,
  /** How far a point may be off along each axis, as a share of the photo's short side. */
  scatter: 0.02,
};

export const NO_ERRORS: typeof ERRORS = { neighbour: 0, lost: 0, off: 0, list: 0, scatter: 0.005 };

/** How often a piece that has a neighbour goes for it. */
const ATTACKS = 0.03;

/** One photo, as the model sees it. It can tell the squares apart, from whichever side. */
interface Sight {
  number: number;
  standing(type?: string): Point[];
  read(words: string, text: string): Point | undefined;
  write(square: Point): string;
}

const count = (among: Point[], square: Point) => among.filter((each) => apart(each, square) === 0).length;
const nearest = (to: Point, among: Point[]): Point | undefined =>
  among.toSorted((a, b) => apart(a, to) - apart(b, to))[0];

export class SimulatedModel {
  readonly #asked = new Map<string, number>();
  readonly #see: (jpeg: Buffer) => Sight;
  readonly #seed: unknown;

  constructor(
    board: SimulatedBoard,
    private readonly errors = ERRORS,
  ) {
    this.#seed = board.seed;
    this.#see = (jpeg) => {
      const { number, camera, visible } = board.shotOf(jpeg);
      const { width, height } = jpegSize(jpeg);
      const short = Math.min(width, height);
      return {
        number,
        standing: (type) => visible.filter((each) => each.type === (type ?? each.type)).map(({ x, y }) => ({ x, y })),
        read(words, text) {
          const [, x, y] = new RegExp(`${words} (-?\\d+), (-?\\d+)`).exec(text) ?? [];
          return x ? camera.squareAt({ x: Number(x) / width, y: Number(y) / height }) : undefined;
        },
        write: (square) => {
          const random = this.#randomAnew('scatter', number, square.x, square.y);
          const { x, y } = camera.pointOf(square);
          const pair = [x * width, y * height].map((each) =>
            Math.round(each + (random() * 2 - 1) * errors.scatter * short),
          );
          return pair.join(', ');
        },
      };
    };
  }

  /** Numbers that depend on what is asked, and not on the order in which calls arrive. */
  #random(...about: unknown[]) {
    return seeded([this.#seed, ...about].join(' '));
  }

  #randomAnew(...about: unknown[]) {
    const key = about.join(' ');
    this.#asked.set(key, (this.#asked.get(key) ?? 0) + 1);
    return this.#random(key, this.#asked.get(key));
  }

  /**
   * The numbers that shape an error, if this answer has one. Half of the errors are made every time that the same
   * thing is asked of the same photo; the others come by chance.
   */
  #error(rate: number, ...about: unknown[]): (() => number) | undefined {
    const [always, now] = [this.#random(...about), this.#randomAnew(...about)];
    if (always() < rate / 2) return always;
    return now() < rate / (2 - rate) ? now : undefined;
  }

  /** It compares the two photos, as a person would who had not watched the pieces being moved. */
  #follow(clue: string, type: string, earlier: Sight, now: Sight): Point | 'off' | 'lost' {
    const [stood, chose] = [earlier.read('stood at', clue), earlier.read('go to', clue)];
    const [before, after] = [earlier.standing(type), now.standing(type)];
    if (!stood || count(before, stood) === 0) return 'lost';
    const hasLeft = count(after, stood) < count(before, stood);
    const arrivals = after.filter((square) => count(after, square) > count(before, square));
    const went = chose && hasLeft && count(after, chose) > 0 ? chose : undefined;
    const seen =
      went ??
      (hasLeft
        ? nearest(
            stood,
            arrivals.filter((square) => apart(square, stood) < 2),
          )
        : stood);

    const { neighbour, lost, off } = this.errors;
    const error = this.#error(neighbour + lost + off, 'follow', now.number, stood.x, stood.y);
    if (!error) return seen ?? 'off';
    const kind = error() * (neighbour + lost + off);
    if (kind < lost + off) return kind < lost ? 'lost' : 'off';
    return (
      nearest(
        seen ?? stood,
        after.filter((square) => apart(square, seen ?? stood) > 0),
      ) ?? 'lost'
    );
  }

  /** A list that is off by one leaves a counter out, or adds a square that holds none of the type. */
  #list(type: string, now: Sight): Point[] {
    const seen = now.standing(type);
    const error = this.#error(this.errors.list, 'list', now.number, type);
    if (!error) return seen;
    if (error() < 0.5) return seen.toSpliced(Math.floor(error() * seen.length), 1);
    return [
      ...seen,
      pick(
        error,
        ALL_SQUARES.filter((square) => count(seen, square) === 0),
      ),
    ];
  }

  answerRollCall({ prompt, images }: ModelCall): string {
    const [now, earlier] = images.map(this.#see).reverse();
    const clues = [...prompt.matchAll(/^Piece (\d+) is of this type:\n<type>\n(.*)\n<\/type>\n(.*)/gm)];
    const followed = clues.map(([, number, type, clue]) => {
      const found = this.#follow(clue, type, earlier, now);
      return `${number}: ${typeof found === 'string' ? found : now.write(found)}`;
    });
    const types = /For each type named below.*?<type>\n(.*?)\n<\/type>/s.exec(prompt)?.[1].split('\n') ?? [];
    const listed = types.flatMap((type) => {
      const squares = this.#list(type, now);
      const lines = squares
        .filter((square, at) => count(squares.slice(0, at), square) === 0)
        .map(
          (square) => `${now.write(square)}${count(squares, square) > 1 ? ` stack of ${count(squares, square)}` : ''}`,
        );
      return (lines.length > 0 ? lines : ['none']).map((line) => `${type}: ${line}`);
    });
    return [...followed, ...listed].join('\n');
  }

  #findSelf(own: string, type: string, now: Sight, earlier: Sight): Point | 'off' | 'lost' {
    if (own.includes('you stood at')) return this.#follow(own, type, earlier, now);
    const [stands, alike] = [now.read('stands at', own), now.standing(type)];
    if (stands) return count(alike, stands) > 0 ? stands : 'lost';
    return alike.length === 1 ? alike[0] : alike.length > 0 ? 'lost' : 'off';
  }

  answerPiece({ piece, prompt, images }: ModelCall): string {
    const [now, earlier] = images.map(this.#see).reverse();
    const own = prompt.split('This is you.')[1];
    const type = /<type>\n(.*)/.exec(own)?.[1] ?? '';
    const self = this.#findSelf(own, type, now, earlier);
    if (typeof self === 'string') return `MOVE: none\nAT_XY: ${self}`;
    const random = this.#random('move', now.number, piece);
    const isOpen = (square: Point) => count(now.standing(), square) === 0;
    const attacks = random() < ATTACKS;
    const to = pick(random, [...neighboursOf(self).filter((square) => isOpen(square) !== attacks), undefined]);
    return `MOVE: I ${to ? 'step' : 'wait'}\nAT_XY: ${now.write(self)}\nTO_XY: ${to ? now.write(to) : 'stay'}`;
  }
}
