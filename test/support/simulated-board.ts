// A board that knows where every counter stands, and a model that errs a little in looking at it. The model answers
// only from the prompt and the photos of each call, so it knows nothing of which piece is meant to be which counter.
import sharp from 'sharp';
import type { Point } from '../../src/game/types.ts';
import { preparePhoto } from '../../src/photos/photo.ts';
import type { ModelCall } from '../stand-ins/model.ts';
import { seeded } from './basics.ts';

const SIZE = { width: 480, height: 360 };
const SQUARES = 8;
/** The side of a square in pixels, before the camera's zoom. */
const PITCH = 30;
/** How far an answer's point may be from the middle of its square, in squares, on each axis. */
const JITTER = 0.12;
const BLOCKED = 0.1;
const STEPS = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => ({ x, y }))).filter(({ x, y }) => x || y);
const ALL_SQUARES = Array.from({ length: SQUARES ** 2 }, (_, n) => ({ x: n % SQUARES, y: Math.floor(n / SQUARES) }));

/** Shares of the follows that take the nearest look-alike or say lost, and of the lists that are off by one. */
export const ERRORS = { neighbour: 0.03, lost: 0.02, list: 0.1 };

/** A wooden piece, and its square. */
export interface Counter extends Point {
  id: number;
  type: string;
}

const apart = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);
const nearest = <T extends Point>(to: Point, among: T[]): T | undefined =>
  among.toSorted((a, b) => apart(a, to) - apart(b, to))[0];

export function pick<T>(random: () => number, among: T[]): T {
  return among[Math.floor(random() * among.length)];
}

/** One photo: what stood where, and how the camera was held. */
export class Shot {
  readonly #angle: number;
  readonly #pitch: number;
  readonly #middle: Point;
  /** The counter that is captured when this photo's moves are carried out. Others may choose its square. */
  readonly victim: Counter | undefined;
  bytes!: Buffer;
  /** The JPEG that models are sent. */
  sent!: Buffer;

  constructor(
    readonly number: number,
    readonly counters: Counter[],
    random: () => number,
  ) {
    const within = (most: number) => (random() * 2 - 1) * most;
    this.#angle = within(0.15) + (random() < 0.25 ? Math.PI : 0);
    this.#pitch = PITCH * (1 + within(0.1));
    this.#middle = { x: SIZE.width / 2 + within(50), y: SIZE.height / 2 + within(25) };
    this.victim = pick(random, counters);
  }

  pixelOf(square: Point): Point {
    const [x, y] = [square.x, square.y].map((each) => (each - (SQUARES - 1) / 2) * this.#pitch);
    const [cos, sin] = [Math.cos(this.#angle), Math.sin(this.#angle)];
    return { x: this.#middle.x + x * cos - y * sin, y: this.#middle.y + x * sin + y * cos };
  }

  /** A square as Piecemind stores points: in fractions of the photo. */
  pointOf(square: Point): Point {
    const { x, y } = this.pixelOf(square);
    return { x: x / SIZE.width, y: y / SIZE.height };
  }

  squareAt({ x, y }: Point): Point {
    const pixel = { x: x * SIZE.width, y: y * SIZE.height };
    return ALL_SQUARES.reduce((a, b) => (apart(this.pixelOf(a), pixel) <= apart(this.pixelOf(b), pixel) ? a : b));
  }

  counterAt(point: Point): Counter | undefined {
    const square = this.squareAt(point);
    return this.counters.find((counter) => apart(counter, square) === 0);
  }

  ofType(type: string): Counter[] {
    return this.counters.filter((counter) => counter.type === type);
  }
}

function pointAfter(words: string, text: string): Point | undefined {
  const [, x, y] = new RegExp(`${words} (\\d+), (\\d+)`).exec(text) ?? [];
  return x ? { x: Number(x) / SIZE.width, y: Number(y) / SIZE.height } : undefined;
}

export class SimulatedBoard {
  counters: Counter[];
  readonly shots: Shot[] = [];
  /** Hears of each counter that a roll call is asked to follow. */
  onFollow: (counter: Counter) => void = () => {};
  readonly #asked = new Map<string, number>();

  /** Each type starts in a row of its own, two at either end of the board. */
  constructor(
    private readonly seed: number | string,
    types: string[],
    each: number,
    private readonly errors = ERRORS,
  ) {
    this.counters = types.flatMap((type, row) =>
      Array.from({ length: each }, (_, x) => ({ id: row * each + x, type, x, y: [1, 6, 0, 7][row] })),
    );
  }

  /** Numbers that depend on what is asked, and not on the order in which calls arrive. */
  #random(...about: unknown[]) {
    return seeded([this.seed, ...about].join(' '));
  }

  #randomAnew(...about: unknown[]) {
    const key = about.join(' ');
    this.#asked.set(key, (this.#asked.get(key) ?? 0) + 1);
    return this.#random(key, this.#asked.get(key));
  }

  /** Each photo is a plain colour of its own, which is all that it takes to know it again. */
  async shoot(): Promise<Shot> {
    const number = this.shots.length;
    const shot = new Shot(number, structuredClone(this.counters), this.#random('camera', number));
    this.shots.push(shot);
    const [r, g, b] = [0, 4, 8].map((bits) => ((number >> bits) & 15) * 16);
    shot.bytes = await sharp({ create: { ...SIZE, channels: 3, background: { r, g, b } } })
      .jpeg()
      .toBuffer();
    shot.sent = (await preparePhoto(shot.bytes, SIZE.width)).jpeg;
    return shot;
  }

  shotOf(jpeg: Buffer): Shot {
    const shot = this.shots.find(({ sent }) => sent?.equals(jpeg));
    if (!shot) throw new Error('A call was sent a photo that was never taken.');
    return shot;
  }

  capture({ id }: Counter): void {
    this.counters = this.counters.filter((counter) => counter.id !== id);
  }

  /** The players move the counter at each arrow's tail, once, unless something is in its way. */
  carryOut(shot: Shot, arrows: { at: Point; to: Point }[]): void {
    const moved = new Set<Counter>();
    for (const { at, to } of arrows) {
      const counter = this.counters.find(({ id }) => id === shot.counterAt(at)?.id);
      if (!counter || moved.has(counter)) continue;
      moved.add(counter);
      const square = shot.squareAt(to);
      const isTaken = this.counters.some((other) => apart(other, square) === 0);
      if (!isTaken && this.#random('blocked', shot.number, counter.id)() >= BLOCKED) Object.assign(counter, square);
    }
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

  #write(shot: Shot, square: Point): string {
    const random = this.#randomAnew('jitter', shot.number, square.x, square.y);
    const shake = (value: number) => value + (random() * 2 - 1) * JITTER;
    const { x, y } = shot.pixelOf({ x: shake(square.x), y: shake(square.y) });
    return `${Math.round(x)}, ${Math.round(y)}`;
  }

  #follow(was: Counter | undefined, type: string, now: Shot): Counter | 'off' | 'lost' {
    if (was?.type !== type) return 'lost';
    const truth = now.counters.find(({ id }) => id === was.id);
    const rate = this.errors.neighbour + this.errors.lost;
    const error = this.#error(rate, 'follow', now.number, was.id);
    if (!error) return truth ?? 'off';
    if (error() * rate < this.errors.lost) return 'lost';
    const others = now.ofType(type).filter((counter) => counter !== truth);
    return nearest(truth ?? was, others) ?? 'lost';
  }

  /** A list that is off by one leaves a counter out, or adds a square that holds none of the type. */
  #list(type: string, now: Shot): Point[] {
    const truth = now.ofType(type);
    const error = this.#error(this.errors.list, 'list', now.number, type);
    if (!error) return truth;
    if (error() < 0.5) return truth.toSpliced(Math.floor(error() * truth.length), 1);
    const others = ALL_SQUARES.filter((square) => truth.every((counter) => apart(counter, square) > 0));
    return [...truth, pick(error, others)];
  }

  answerRollCall({ prompt, images }: ModelCall): string {
    const [now, earlier] = images.map((image) => this.shotOf(image)).reverse();
    const clues = [...prompt.matchAll(/^Piece (\d+) is of this type:\n<type>\n(.*)\n<\/type>\n(.*)/gm)];
    const followed = clues.map(([, number, type, clue]) => {
      const stood = pointAfter('stood at', clue);
      const was = stood && earlier.counterAt(stood);
      if (was) this.onFollow(was);
      const found = this.#follow(was, type, now);
      return `${number}: ${typeof found === 'string' ? found : this.#write(now, found)}`;
    });
    const types = /For each type named below.*?<type>\n(.*?)\n<\/type>/s.exec(prompt)?.[1].split('\n') ?? [];
    const listed = types.flatMap((type) => {
      const points = this.#list(type, now).map((square) => this.#write(now, square));
      return (points.length > 0 ? points : ['none']).map((point) => `${type}: ${point}`);
    });
    return [...followed, ...listed].join('\n');
  }

  #findSelf(own: string, now: Shot, earlier: Shot): Counter | 'off' | 'lost' {
    const type = /<type>\n(.*)/.exec(own)?.[1] ?? '';
    const [stood, stands] = [pointAfter('you stood at', own), pointAfter('stands at', own)];
    if (stood) return this.#follow(earlier.counterAt(stood), type, now);
    const candidates = now.ofType(type).filter((counter) => !stands || counter === now.counterAt(stands));
    if (candidates.length === 1) return candidates[0];
    return stands || candidates.length > 0 ? 'lost' : 'off';
  }

  answerPiece({ prompt, images }: ModelCall): string {
    const [now, earlier] = images.map((image) => this.shotOf(image)).reverse();
    const self = this.#findSelf(prompt.split('This is you.')[1], now, earlier);
    if (typeof self === 'string') return `MOVE: none\nAT_XY: ${self}`;
    const open = STEPS.map(({ x, y }) => ({ x: self.x + x, y: self.y + y })).filter(
      (square) =>
        [square.x, square.y].every((each) => each >= 0 && each < SQUARES) &&
        now.counters.every((other) => other === now.victim || apart(other, square) > 0),
    );
    const to = pick(this.#random('move', now.number, self.id), [...open, undefined]);
    return `MOVE: I ${to ? 'step' : 'wait'}\nAT_XY: ${this.#write(now, self)}\nTO_XY: ${to ? this.#write(now, to) : 'stay'}`;
  }
}
