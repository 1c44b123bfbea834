// Makes a photo smaller before it is sent, in a browser whose canvas can be trusted with that.

type Context2D = CanvasRenderingContext2D;

const TEST_COLOURS = [
  [200, 40, 40],
  [40, 160, 60],
  [40, 60, 200],
  [230, 220, 90],
];
const PATCH = 32;
/** How far a colour may be off: room for JPEG's losses, and for the harmless noise that some browsers add. */
const TOLERANCE = 24;

function newContext(width: number, height: number): Context2D {
  const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d');
  if (!context) throw new Error('There is no canvas.');
  return context;
}

async function decode(file: Blob): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}

function encode({ canvas }: Context2D): Promise<Blob> {
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The canvas is empty.'))), 'image/jpeg', 0.88),
  );
}

function shows(context: Context2D, x: number, y: number, colour: number[]): boolean {
  const { data } = context.getImageData(x, y, 1, 1);
  return colour.every((level, at) => Math.abs(level - (data[at] ?? 0)) <= TOLERANCE);
}

/** Fingerprint protection turns a canvas into stripes or a blank, so a known picture is drawn and read back first. */
async function canvasIsFaithful(): Promise<boolean> {
  const width = PATCH * TEST_COLOURS.length;
  const [drawn, read] = [newContext(width, PATCH), newContext(width, PATCH)];
  for (const [at, colour] of TEST_COLOURS.entries()) {
    drawn.fillStyle = `rgb(${colour})`;
    drawn.fillRect(at * PATCH, 0, PATCH, PATCH);
  }
  read.drawImage(await decode(await encode(drawn)), 0, 0);
  return TEST_COLOURS.every((colour, at) => shows(read, (at + 0.5) * PATCH, PATCH / 2, colour));
}

/** Returns the file unchanged if the browser cannot read it (HEIC outside Safari) or cannot redraw it. */
export async function shrink(file: File, edge: number): Promise<Blob> {
  try {
    const image = await decode(file);
    const scale = edge / Math.max(image.naturalWidth, image.naturalHeight);
    if (!(scale < 1 && (await canvasIsFaithful()))) return file;
    const [width, height] = [Math.round(image.naturalWidth * scale), Math.round(image.naturalHeight * scale)];
    const context = newContext(width, height);
    context.fillStyle = '#fff';
    context.fillRect(0, 0, width, height);
    // A phone that is short of memory gives a large canvas that takes no paint.
    if (!shows(context, width - 1, height - 1, [255, 255, 255])) return file;
    context.imageSmoothingQuality = 'high';
    context.drawImage(image, 0, 0, width, height);
    const small = await encode(context);
    return small.size < file.size ? small : file;
  } catch {
    return file;
  }
}

/** Puts a field's files in a form's body. Photos are shrunk one at a time, since a phone has memory for few whole ones. */
export async function attachShrunk(body: FormData, { name, files }: HTMLInputElement, edge: number): Promise<void> {
  body.delete(name);
  for (const file of [...(files ?? [])])
    body.append(name, file.type.startsWith('image/') ? await shrink(file, edge) : file, file.name);
}
