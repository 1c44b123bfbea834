import { fork } from 'node:child_process';
import pLimit from 'p-limit';
import type { Failure, Reading } from './reading.ts';

export interface DocumentJob {
  kind: 'pdf' | 'zip' | 'flat' | 'html';
  bytes: Uint8Array;
}

export interface DrawingJob {
  kind: 'draw';
  bytes: Uint8Array;
  /** The pages of the PDF to draw, from 1, the most needed first. */
  numbers: number[];
  edge: number;
}

export type Extracted = Reading | Failure;

export interface DrawnPage {
  number: number;
  jpeg: Uint8Array;
}

/** The child sends each page as it is drawn, and last the outcome of its job. */
export type Report = { page: DrawnPage } | { outcome: Extracted | 'drawn' };

// The path goes up to the package's root and into dist/, so that it also holds when this file runs from src/.
const READER = new URL('../../../dist/documents/rulebook/document-process.js', import.meta.url);
const DEADLINE_MS = 60_000;

const oneAtATime = pLimit(1);

export function extractText(job: DocumentJob): Promise<Extracted> {
  return inChildProcess<Reading>(job);
}

/** Hands over each page as it is drawn, so that running out of time or memory loses only the pages that were left. */
export function drawPdf(job: DrawingJob, onPage: (page: DrawnPage) => void): Promise<'drawn' | Failure> {
  return inChildProcess<'drawn'>(job, onPage);
}

/** The child gets none of our environment, so a parser's flaw cannot expose a key. */
function inChildProcess<Result>(
  job: DocumentJob | DrawingJob,
  onPage?: (page: DrawnPage) => void,
): Promise<Result | Failure> {
  return oneAtATime(async () => {
    const reader = fork(READER, {
      env: {},
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const deadline = setTimeout(() => reader.kill('SIGKILL'), DEADLINE_MS);
    try {
      return await new Promise<Result | Failure>((resolve, reject) => {
        reader.on('message', (report: Report) =>
          'page' in report ? onPage?.(report.page) : resolve(report.outcome as Result | Failure),
        );
        reader.once('exit', () => resolve('too-heavy'));
        reader.on('error', reject);
        // Sending fails only if the child has died, which its exit reports.
        reader.send(job, () => {});
      });
    } finally {
      clearTimeout(deadline);
      reader.kill('SIGKILL');
    }
  });
}
