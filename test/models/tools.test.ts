import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { engineOn } from '../support/engine.ts';
import { playtestWithGame } from '../support/playtest.ts';

const roll = { name: 'roll_dice', input: { count: 2, sides: 6 } };

/** Plain white, with stripes two pixels wide in one corner that do not survive shrinking. */
async function finePrint() {
  const stripes = Buffer.alloc(400 * 300).map((_, at) => (at & 2 ? 255 : 0));
  return sharp({ create: { width: 8000, height: 6000, channels: 3, background: '#fff' } })
    .composite([{ input: stripes, raw: { width: 400, height: 300, channels: 1 }, gravity: 'southeast' }])
    .jpeg({ quality: 95 })
    .toBuffer();
}
const FINE_PRINT = await finePrint();

describe.each(['anthropic', 'openai', 'gemini'])('on %s', (provider) => {
  test('tools are off by default', async () => {
    const { model, newGame } = await engineOn(provider);
    await newGame().play();
    expect(model.calls[0].body.tools).toBeUndefined();
  });

  test('the server rolls, the piece is told, and a move named before the roll does not count', async () => {
    const { model, newGame } = await engineOn(provider);
    model.script = ({ round }) =>
      round === 0 && { text: 'MOVE: I rolled twelve', tools: [roll, { ...roll, input: { count: 1, sides: 20 } }] };
    const [answer] = (await newGame({ settings: { dice: true } }).play()).answers;
    const [{ faces, total }, second] = answer.rolls;
    expect([faces.length, faces[0] + faces[1], second.dice]).toEqual([2, total, '1d20']);
    expect(faces.every((face) => face >= 1 && face <= 6)).toBe(true);
    expect(model.lastPrompt('ant')).toContain(`2d6: ${total} (${faces.join(', ')})`);
    expect(answer.text).toBe('ant steps forward');
  });

  test('a piece gets three rounds, and bad calls are answered rather than run', async () => {
    const { model, newGame } = await engineOn(provider);
    const tools = [
      roll,
      { ...roll, input: { count: 1e9, sides: 6 } },
      { name: 'zoom', input: { left: 0, top: 0, right: 1, bottom: 1 } },
    ];
    model.script = () => ({ tools, text: 'MOVE: at last' });
    const [answer] = (await newGame({ settings: { dice: true } }).play()).answers;
    expect(answer).toMatchObject({ text: 'at last', rolls: { length: 3 }, zooms: 0 });
    expect(model.calls).toHaveLength(4);
    expect(model.lastPrompt('ant')).toMatch(/Give count, from 1 to 20.*no such tool/s);
  });
});

test.each(['anthropic', 'openai'])('on %s, a zoom comes from the full-size original', async (provider) => {
  const { model, newGame } = await engineOn(provider);
  // Each is asked in its own scale: Claude in pixels, and GPT from 0 to 999.
  const [right, bottom] = provider === 'anthropic' ? [1568, 1176] : [999, 999];
  const input = { left: right * 0.96, top: bottom * 0.96, right, bottom };
  model.script = ({ round }) => round === 0 && { tools: [{ name: 'zoom', input }] };
  expect((await newGame({ settings: { zoom: true } }).play(FINE_PRINT)).answers[0]).toMatchObject({
    state: 'moved',
    zooms: 1,
  });
  const [photo, crop] = model.calls[1].images;
  const contrast = async (image) => (await sharp(image).stats()).channels[0].stdev;
  expect(
    await contrast(await sharp(photo).extract({ left: 1510, top: 1135, width: 50, height: 35 }).toBuffer()),
  ).toBeLessThan(20);
  expect(await contrast(crop)).toBeGreaterThan(90);
});

test('the rolls are shown with the move', async () => {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/game settings', { dice: true });
  playtest.model.script = ({ round }) => round === 0 && { tools: [roll] };
  await playtest.play(1);
  const told = /2d6: \d+ \(\d, \d\)/.exec(playtest.model.lastPrompt('scout') ?? '')?.[0];
  expect(playtest.move(1, 'scout')?.text).toContain(`🎲 Dice: ${told}`);
});

test("a tool is known in any case and under a namespace, and an unknown one is answered with the tools' names", async () => {
  const { model, newGame } = await engineOn('anthropic');
  const input = { Count: '2', SIDES: 6 };
  const tools = ['Roll_dice', 'rollDice', 'functions.roll_dice', 'zoom'].map((name) => ({ name, input }));
  model.script = ({ round }) => round === 0 && { tools };
  const [answer] = (await newGame({ settings: { dice: true } }).play()).answers;
  expect(answer.rolls.map(({ dice }) => dice)).toEqual(['2d6', '2d6', '2d6']);
  expect(JSON.stringify(model.calls[1].body)).toContain('There is no such tool. You have: roll_dice.');
});
