// Reads or draws one document, in a process of its own. A small file can unpack to gigabytes, so the work is done in a
// thread, while the main thread watches the memory.

import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import type { DocumentJob, DrawingJob, Extracted, Report } from './document.ts';
import { MOST_TEXT_LENGTH } from './reading.ts';

const MOST_MEMORY_BYTES = 500e6;

async function read({ kind, bytes }: DocumentJob): Promise<Extracted> {
  if (kind === 'pdf') return (await import('./pdf/pdf-text.ts')).readPdf(bytes);
  if (kind === 'html') return (await import('./html/html-text.ts')).readHtml(bytes);
  if (kind === 'zip') return (await import('./zipped.ts')).readZipped(bytes);
  const { parseXml } = await import('./markup/xml.ts');
  return (await import('./open-document/open-document-text.ts')).readOpenDocument(parseXml(bytes));
}

function report(message: Report): void {
  parentPort?.postMessage(message);
}

async function extract(job: DocumentJob | DrawingJob): Promise<Extracted | 'drawn'> {
  try {
    if (job.kind === 'draw') return await (await import('./pdf/draw-pages.ts')).drawPages(job, report);
    const reading = await read(job);
    return typeof reading === 'object' && reading.text.length > MOST_TEXT_LENGTH ? 'too-long' : reading;
  } catch (error) {
    return (error as Error).name === 'PasswordException' ? 'locked' : 'damaged';
  }
}

if (isMainThread) {
  const quit = (): void => void process.kill(process.pid, 'SIGKILL');
  process.once('disconnect', quit);
  process.once('message', (job) => {
    setInterval(() => process.memoryUsage.rss() > MOST_MEMORY_BYTES && quit(), 20);
    new Worker(new URL(import.meta.url), { workerData: job }).on('message', (message) => process.send?.(message));
  });
} else {
  report({ outcome: await extract(workerData) });
}
