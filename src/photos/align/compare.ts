// Lays one picture on another, and says how well they agree and where they differ.
import { type Changes, type Homography, UNSEEN } from '../../game/alignment.ts';
import { median } from '../../game/lists.ts';
import type { Size } from '../../game/types.ts';
import { cv, type Keep, type Mat, withMemory } from './opencv.ts';

/** Pictures are compared at this many times smaller, which forgives a pixel or two of misfit. */
const SHRINK = 3;
/** A cell of the grid of changes, in those smaller pixels. */
const CELL = 3;
/** Light changes slowly across a photo, so what is wider than this many of them is not compared. */
const LIGHT_WIDTH = 31;
/** A colour has changed if a channel is off by this much of the later photo's mean, once the light is evened out. */
const CHANGED = 0.2;

interface Overlay extends Size {
  /** Three channels each. */
  earlier: Mat;
  later: Mat;
  /** Zero where the earlier picture does not reach. */
  overlap: Uint8Array;
}

function overlay(earlier: Mat, later: Mat, homography: Homography, keep: Keep): Overlay {
  const [width = 1, height = 1] = [later.cols, later.rows].map((side) => Math.ceil(side / SHRINK));
  const matrix = keep(cv.matFromArray(3, 3, cv.CV_64F, homography));
  const shrunk = (picture: Mat): Mat => {
    const small = keep(new cv.Mat());
    cv.resize(picture, small, new cv.Size(width, height), 0, 0, cv.INTER_AREA);
    return small;
  };
  const warped = (picture: Mat, border: number): Mat => {
    const moved = keep(new cv.Mat());
    cv.warpPerspective(picture, moved, matrix, later.size(), cv.INTER_NEAREST, border);
    return shrunk(moved);
  };
  const whole = keep(new cv.Mat(earlier.rows, earlier.cols, cv.CV_8U, new cv.Scalar(255)));
  const overlap = warped(whole, cv.BORDER_CONSTANT).data.map((value) => Number(value === 255));
  return { width, height, earlier: warped(earlier, cv.BORDER_REPLICATE), later: shrunk(later), overlap };
}

function blurred(picture: Mat, width: number, keep: Keep): Uint8Array {
  const result = keep(new cv.Mat());
  cv.blur(picture, result, new cv.Size(width, width));
  return result.data.slice();
}

/** How well the two agree in their detail: from about 0 for strangers, to 1. It is 0 if they hardly overlap. */
export function agreementOf(earlier: Mat, later: Mat, homography: Homography): number {
  return withMemory((keep) => {
    const both = overlay(earlier, later, homography, keep);
    const [a = [], b = []] = [both.earlier, both.later].map((picture) => {
      const around = blurred(picture, 9, keep);
      // The root keeps a few strong edges, such as a hand's, from outvoting much faint print.
      return Float32Array.from(picture.data, (value, at) => {
        const detail = value - (around[at] ?? 0);
        return Math.sign(detail) * Math.sqrt(Math.abs(detail));
      });
    });
    let [product, squaresA, squaresB, count] = [0, 1, 1, 0];
    for (let at = 0; at < a.length; at++) {
      if (!both.overlap[Math.floor(at / 3)]) continue;
      const [one = 0, other = 0] = [a[at], b[at]];
      product += one * other;
      squaresA += one * one;
      squaresB += other * other;
      count++;
    }
    return count < a.length / 8 ? 0 : product / Math.sqrt(squaresA * squaresB);
  });
}

export function changesOf(earlier: Mat, later: Mat, homography: Homography): Changes {
  return withMemory((keep) => {
    const both = overlay(earlier, later, homography, keep);
    // The light on each channel is the usual ratio of the two pictures nearby. A median is not led astray by pieces.
    const [ratios, light] = [keep(new cv.Mat()), keep(new cv.Mat())];
    cv.divide(both.later, both.earlier, ratios, 100);
    cv.medianBlur(ratios, light, LIGHT_WIDTH);
    const [before, now, gain] = [both.earlier.data, both.later.data, light.data];
    const least = CHANGED * (median([...now].filter((_, at) => at % 16 === 0)) ?? 0);
    const [width, height] = [Math.floor(both.width / CELL), Math.floor(both.height / CELL)];
    const cells = new Uint8Array(width * height).map((_, cell) => {
      const corner = Math.floor(cell / width) * CELL * both.width + (cell % width) * CELL;
      let changed = 0;
      for (let inner = 0; inner < CELL ** 2; inner++) {
        const pixel = corner + Math.floor(inner / CELL) * both.width + (inner % CELL);
        if (!both.overlap[pixel]) return UNSEEN;
        const differs = (at: number): boolean =>
          Math.abs((now[at] ?? 0) - ((before[at] ?? 0) * (gain[at] ?? 0)) / 100) > least;
        if (differs(pixel * 3) || differs(pixel * 3 + 1) || differs(pixel * 3 + 2)) changed++;
      }
      return Number(changed > CELL ** 2 / 2);
    });
    return { width, height, cells };
  });
}
