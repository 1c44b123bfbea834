import { PDFiumLibrary } from '@hyzyla/pdfium';
import sharp from 'sharp';

/** Draws the pages with these numbers as JPEGs, `edge` pixels long. Call it only in the reader's own process. */
export async function drawPages(bytes: Uint8Array, numbers: number[], edge: number): Promise<Uint8Array[]> {
  sharp.cache(false);
  const pdf = await (await PDFiumLibrary.init()).loadDocument(bytes);
  const jpegs: Uint8Array[] = [];
  for (const number of numbers) {
    const page = pdf.getPage(number - 1);
    const { originalWidth, originalHeight } = page.getOriginalSize();
    const scale = edge / Math.max(originalWidth, originalHeight);
    const { data, width, height } = await page.render({ scale, render: 'bitmap' });
    const image = sharp(data, { raw: { width, height, channels: 4 } });
    jpegs.push(await image.removeAlpha().jpeg({ quality: 85 }).toBuffer());
  }
  return jpegs;
}
