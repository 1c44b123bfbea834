// Photos of a rulebook's pages, and a script by which a model stand-in tells them apart.
import sharp from 'sharp';

/** Page n is 100 + n pixels wide. */
export const pagePhoto = (number: number) =>
  sharp({ create: { width: 100 + number, height: 150, channels: 3, background: '#eee' } })
    .png()
    .toBuffer();

export const pageNumberOf = ({ images: [jpeg] }) =>
  jpeg.readUInt16BE(jpeg.indexOf(Buffer.from([0xff, 0xc0])) + 7) - 100;

export const copyOf = (call) => ({ text: `<page>Rule ${pageNumberOf(call)}.</page>` });

export const REJECTED = { error: { status: 400, type: 'invalid_request_error', message: 'Could not process image' } };
