// A real table, as far as a test can have one: counters that people move and capture, and photos of them.
import sharp from 'sharp';
import type { Point } from '../../../src/game/types.ts';
import { preparePhoto } from '../../../src/photos/photo.ts';
import { seeded } from '../basics.ts';
import { Camera, SQUARES } from './camera.ts';
import { drawTable, isUnder, photograph } from './picture.ts';

/** A wooden piece, and its square. */
export interface Counter extends Point {
  id: number;
  type: string;
}

/** What a move's embed and the map tell the people. `own` is the piece's counter, which they know in a stack. */
export interface Arrow {
  at: Point;
  to: Point;
  own?: number;
}

export const TABLE_MANNERS = {
  /** The share of the moves that are not made, besides those that something is in the way of. */
  blocked: 0.1,
  /** The share that are made to another square than the piece chose. */
  astray: 0,
  /** Only one of a turn's moves is made, as in chess. */
  oneMove: false,
  /** Counters of one type may share a square. */
  stacks: false,
  /** The photos are plain colours, which cannot be aligned. */
  blank: false,
  size: { width: 800, height: 600 },
};

export const apart = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);

export function pick<T>(random: () => number, among: T[]): T {
  return among[Math.floor(random() * among.length)];
}

export const ALL_SQUARES = Array.from({ length: SQUARES ** 2 }, (_, n) => ({
  x: n % SQUARES,
  y: Math.floor(n / SQUARES),
}));

export function neighboursOf(square: Point): Point[] {
  return ALL_SQUARES.filter((other) => apart(other, square) > 0 && apart(other, square) < 2);
}

/** One photo, and the truth about it. */
export class Shot {
  bytes!: Buffer;
  /** The JPEG that models are sent. */
  sent!: Buffer;

  constructor(
    readonly number: number,
    readonly counters: Counter[],
    readonly camera: Camera,
    readonly hand: Point | undefined,
  ) {}

  countersAt(point: Point): Counter[] {
    const square = this.camera.squareAt(point);
    return this.counters.filter((counter) => apart(counter, square) === 0);
  }

  /** All that a model may know of the photo: which type stands on which square, unless the hand hides it. */
  get visible(): (Point & { type: string })[] {
    return this.counters
      .filter((counter) => !isUnder(this.hand, counter))
      .map(({ x, y, type }) => ({ x, y, type }))
      .sort((a, b) => a.y - b.y || a.x - b.x);
  }
}

export class SimulatedBoard {
  counters: Counter[];
  readonly captured: Counter[] = [];
  readonly shots: Shot[] = [];
  readonly manners: typeof TABLE_MANNERS;
  #table: Promise<Buffer> | undefined;

  /** The counters start in rows, two at either end of the board. */
  constructor(
    readonly seed: number | string,
    private readonly types: string[],
    each: number,
    manners: Partial<typeof TABLE_MANNERS> = {},
  ) {
    this.manners = { ...TABLE_MANNERS, ...manners };
    const perRow = Math.min(each, SQUARES);
    this.counters = Array.from({ length: types.length * each }, (_, id) => {
      return { id, type: types[Math.floor(id / each)], x: id % perRow, y: [1, 6, 0, 7][Math.floor(id / perRow)] };
    });
  }

  #random(...about: unknown[]) {
    return seeded([this.seed, ...about].join(' '));
  }

  /** `finish` may turn the picture into the file that a phone would send. */
  async shoot({ hand = false, finish = async (jpeg: Buffer) => jpeg } = {}): Promise<Shot> {
    const number = this.shots.length;
    const random = this.#random('camera', number);
    const camera = new Camera(this.manners.size, random);
    // It covers five squares by five, or a row less where it reaches in over the edge.
    const over = hand ? { x: 2 + Math.floor(random() * 4), y: pick(random, [1.2, 2, 5, 5.8]) } : undefined;
    const shot = new Shot(number, structuredClone(this.counters), camera, over);
    this.shots.push(shot);
    shot.bytes = await finish(await (this.manners.blank ? this.#blank(number) : this.#draw(shot)));
    shot.sent = (await preparePhoto(shot.bytes, 1568)).jpeg;
    return shot;
  }

  #blank(number: number) {
    const [r, g, b] = [0, 4, 8].map((bits) => ((number >> bits) & 15) * 16);
    return sharp({ create: { ...this.manners.size, channels: 3, background: { r, g, b } } })
      .jpeg()
      .toBuffer();
  }

  async #draw({ number, counters, camera, hand }: Shot) {
    this.#table ??= drawTable(this.seed);
    const beside = this.captured.map(({ type }, at) => ({ type, x: 9 + Math.floor(at / 7), y: 0.5 + (at % 7) }));
    const drawn = [...counters, ...beside].map(({ x, y, type }) => ({ x, y, kind: this.types.indexOf(type) }));
    return photograph(await this.#table, { camera, counters: drawn, hand }, `${this.seed} ${number}`);
  }

  shotOf(jpeg: Buffer): Shot {
    const shot = this.shots.find(({ sent }) => sent?.equals(jpeg));
    if (!shot) throw new Error('A call was sent a photo that was never taken.');
    return shot;
  }

  capture({ id }: Counter): void {
    this.captured.push(...this.counters.filter((counter) => counter.id === id));
    this.counters = this.counters.filter((counter) => counter.id !== id);
  }

  #mayEnter(counter: Counter, square: Point): boolean {
    const there = this.counters.filter((other) => apart(other, square) === 0);
    return there.length === 0 || (this.manners.stacks && there.length === 1 && there[0].type === counter.type);
  }

  /**
   * The people move the counter at each arrow's tail, once, unless something is in its way. With `captures`, one that
   * goes onto another counter takes it. If none does, they take any counter, as if it had been shot.
   */
  carryOut(shot: Shot, arrows: Arrow[], captures = false): void {
    const random = this.#random('people', shot.number);
    const movers = new Map<Counter, Point>();
    for (const { at, to, own } of arrows) {
      const there = this.counters.filter(
        (counter) => !movers.has(counter) && shot.countersAt(at).some(({ id }) => id === counter.id),
      );
      const [counter, square] = [there.find(({ id }) => id === own) ?? there.at(-1), shot.camera.squareAt(to)];
      if (counter) movers.set(counter, square);
    }
    const going = [...movers].filter(
      ([counter, square]) => apart(counter, square) > 0 && ALL_SQUARES.some((each) => apart(each, square) === 0),
    );
    const made = this.manners.oneMove && going.length > 0 ? [pick(random, going)] : going;
    const attack = captures ? made.find(([counter, square]) => !this.#mayEnter(counter, square)) : undefined;
    if (attack)
      for (const victim of this.counters.filter((other) => apart(other, attack[1]) === 0)) this.capture(victim);
    else if (captures) this.capture(pick(random, this.counters));
    for (const [counter, chosen] of attack ? [attack, ...made.filter((move) => move !== attack)] : made) {
      const others = neighboursOf(counter).filter(
        (square) => apart(square, chosen) > 0 && this.#mayEnter(counter, square),
      );
      const square = random() < this.manners.astray ? (pick(random, others) ?? chosen) : chosen;
      const isBlocked = counter !== attack?.[0] && !this.manners.oneMove && random() < this.manners.blocked;
      if (!isBlocked && this.#mayEnter(counter, square)) Object.assign(counter, square);
    }
  }
}
