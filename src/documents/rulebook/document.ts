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
  /** The pages of the PDF to draw, from 1. */
  numbers: number[];
  edge: number;
}

export type Extracted = Reading | Failure;

// The path goes up to the package's root and into dist/, so that it also holds when this file runs from src/.
const READER = new URL('../../../dist/documents/rulebook/document-process.js', import.meta.url);
const DEADLINE_MS = 60_000;

const oneAtATime = pLimit(1);

export function extractText(job: DocumentJob): Promise<Extracted> {
  return inChildProcess<Reading>(job);
}

/** Resolves with a JPEG for each page. */
export function drawPdf(job: DrawingJob): Promise<Uint8Array[] | Failure> {
  return inChildProcess<Uint8Array[]>(job);
}

/** The child gets none of our environment, so a parser's flaw cannot expose a key. */
function inChildProcess<Result>(job: DocumentJob | DrawingJob): Promise<Result | Failure> {
  return oneAtATime(async () => {
    const reader = fork(READER, {
      env: {},
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      timeout: DEADLINE_MS,
      killSignal: 'SIGKILL',
    });
    try {
      return await new Promise<Result | Failure>((resolve, reject) => {
        reader.once('message', (result) => resolve(result as Result | Failure));
        reader.once('exit', () => resolve('too-heavy'));
        reader.on('error', reject);
        reader.send(job);
      });
    } finally {
      reader.kill('SIGKILL');
    }
  });
}
