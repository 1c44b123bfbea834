import { type PDFiumDocument, PDFiumLibrary } from '@hyzyla/pdfium';
import sharp from 'sharp';
import type { DrawingJob, Report } from '../document.ts';

async function drawPage(pdf: PDFiumDocument, number: number, edge: number): Promise<Uint8Array> {
  const page = pdf.getPage(number - 1);
  const { originalWidth, originalHeight } = page.getOriginalSize();
  const scale = edge / Math.max(originalWidth, originalHeight);
  const { data, width, height } = await page.render({ scale, render: 'bitmap' });
  const image = sharp(data, { raw: { width, height, channels: 4 } });
  return image.removeAlpha().jpeg({ quality: 85 }).toBuffer();
}

/** Draws pages as JPEGs, `edge` pixels long, and skips any that is damaged. Call it only in the reader's own process. */
export async function drawPages({ bytes, numbers, edge }: DrawingJob, send: (sent: Report) => void): Promise<'drawn'> {
  sharp.cache(false);
  const pdf = await (await PDFiumLibrary.init()).loadDocument(bytes);
  for (const number of numbers) {
    const jpeg = await drawPage(pdf, number, edge).catch(() => undefined);
    if (jpeg) send({ page: { number, jpeg } });
  }
  return 'drawn';
}
