// A phone that is held over the table: from any side, at a slant, and never twice in the same way.
import type { Point, Size } from '../../../src/game/types.ts';

export const SQUARES = 8;
/** A square's side, as a share of the photo's short side, seen from straight above. */
export const PITCH = 1 / 12;
/** How far the phone is from the middle of the board, in squares. */
const DISTANCE = 16;
const MOST_SLANT = (30 * Math.PI) / 180;

/** Places on the table are in squares, with the middle of the first square at 0, 0. */
export class Camera {
  readonly #angle: number;
  readonly #slant: number;
  readonly #scale: number;
  readonly #middle: Point;

  /** `side` is the number of quarter turns round the table. */
  constructor(
    readonly size: Size,
    random: () => number,
    side = random() < 0.5 ? 0 : Math.floor(random() * 4),
  ) {
    const within = (most: number) => (random() * 2 - 1) * most;
    const short = Math.min(size.width, size.height);
    this.#angle = within(0.15) + (side * Math.PI) / 2;
    this.#slant = random() * MOST_SLANT;
    this.#scale = short * PITCH * (1 + within(0.1));
    this.#middle = { x: size.width / 2 + within(short * 0.12), y: size.height / 2 + within(short * 0.04) };
  }

  /** `height` is how far the place is above the table. `scale` is the pixels to a square there. */
  pixelOf(place: Point, height = 0): Point & { scale: number; squash: number } {
    const [u, v] = [place.x, place.y].map((each) => each - (SQUARES - 1) / 2);
    const [cos, sin] = [Math.cos(this.#angle), Math.sin(this.#angle)];
    const [across, down] = [u * cos - v * sin, u * sin + v * cos];
    const [squash, lean] = [Math.cos(this.#slant), Math.sin(this.#slant)];
    const scale = (this.#scale * DISTANCE) / (DISTANCE - down * lean - height * squash);
    const y = this.#middle.y + (down * squash - height * lean) * scale;
    return { x: this.#middle.x + across * scale, y, scale, squash };
  }

  /** A place as Piecemind stores points: in fractions of the photo. */
  pointOf(place: Point): Point {
    const { x, y } = this.pixelOf(place);
    return { x: x / this.size.width, y: y / this.size.height };
  }

  placeAt(x: number, y: number): Point {
    const [right, below] = [(x - this.#middle.x) / this.#scale, (y - this.#middle.y) / this.#scale];
    const [squash, lean] = [Math.cos(this.#slant), Math.sin(this.#slant)];
    const down = (below * DISTANCE) / (DISTANCE * squash + below * lean);
    const across = (right * (DISTANCE - down * lean)) / DISTANCE;
    const [cos, sin] = [Math.cos(this.#angle), Math.sin(this.#angle)];
    return { x: across * cos + down * sin + (SQUARES - 1) / 2, y: down * cos - across * sin + (SQUARES - 1) / 2 };
  }

  squareAt(point: Point): Point {
    const { x, y } = this.placeAt(point.x * this.size.width, point.y * this.size.height);
    return { x: Math.round(x) + 0, y: Math.round(y) + 0 };
  }
}
