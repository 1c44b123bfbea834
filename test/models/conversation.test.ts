// A piece's conversation: its tools and its thinking.
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { engineOn } from '../support/engine.ts';
import { playtestWithGame } from '../support/playtest.ts';

const roll = { name: 'roll_dice', input: { count: 2, sides: 6 } };
const zoom = { name: 'zoom', input: { left: 0, top: 0, right: 500, bottom: 500 } };

/** Plain white, with stripes one pixel wide in one corner that do not survive shrinking. */
async function finePrint() {
  const stripes = Buffer.alloc(400 * 300).map((_, at) => (at & 1 ? 255 : 0));
  return sharp({ create: { width: 4096, height: 3072, channels: 3, background: '#fff' } })
    .composite([{ input: stripes, raw: { width: 400, height: 300, channels: 1 }, gravity: 'southeast' }])
    .jpeg({ quality: 95 })
    .toBuffer();
}
const FINE_PRINT = await finePrint();

describe.each(['anthropic', 'openai', 'gemini'])('on %s', (provider) => {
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
  expect(await contrast(crop)).toBeGreaterThan(70);
});

test('tools are off by default', async () => {
  const { model, newGame } = await engineOn('anthropic');
  await newGame().play();
  expect(model.calls[0].body.tools).toBeUndefined();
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

test('on OpenAI, a model rolls and zooms while it reasons, and gets its reasoning back in each round', async () => {
  const { model, newGame } = await engineOn('openai');
  model.script = ({ round }) => ({ thinking: `Thought ${round}.`, ...[{ tools: [roll] }, { tools: [zoom] }][round] });
  const [answer] = (await newGame({ settings: { dice: true, zoom: true } }).play()).answers;
  expect(answer).toMatchObject({ state: 'moved', rolls: { length: 1 }, zooms: 1, thoughtAloud: false });
  expect(answer.thinking).toMatch(/^Thought 0\.\n\nThought 1\.\n\nThought 2\./);
  const { body, images } = model.calls[2];
  const round = ['reasoning', 'function_call', 'function_call_output'];
  expect(body.input.slice(2).map(({ type }) => type)).toEqual([...round, ...round]);
  expect([body.reasoning.effort, images.length, body.input.at(-1).output[1].detail]).toEqual(['medium', 2, 'original']);
});

test('on Gemini, thoughts before a tool call are kept, and are not sent back as the words', async () => {
  const { model, newGame } = await engineOn('gemini');
  const tools = [{ name: 'roll_dice', input: { count: 1, sides: 6 } }];
  model.script = ({ round }) => round === 0 && { thinking: 'I need a roll.', tools };
  expect((await newGame({ settings: { dice: true } }).play()).answers[0].thinking).toMatch(/^I need a roll\.\n/);
  expect(model.lastPrompt('ant')).not.toContain('I need a roll');
});

test('on Ollama, the model is loaded once for pieces of any length, their tool rounds, and a smaller game after them', async () => {
  const { model, newGame, services } = await engineOn('ollama');
  model.script = ({ round, body }) => body.tools && round < 3 && { tools: [zoom, roll] };
  const table = newGame({ count: 2, settings: { zoom: true, dice: true } });
  services.pieces.add(table.actor(), { type: 'ant', count: 1, instruction: 'Go on. '.repeat(570) });
  const { answers } = await table.play();
  expect(answers).toMatchObject(Array(3).fill({ state: 'moved', zooms: 3, rolls: { length: 3 } }));
  expect(model.calls.at(-1)?.images).toHaveLength(4);
  expect(model.calls.at(-1)?.prompt).toContain(`2d6: ${answers[2].rolls[2].total}`);
  await newGame().play();
  expect(model.ollama.loads).toEqual([24_576]);
});

test("our prompt draws no reasoning refusal, and a player's that does gets its own message", async () => {
  const { model, newGame } = await engineOn('anthropic');
  expect((await newGame({ settings: { dice: true, zoom: true } }).play()).answers[0].state).toBe('moved');
  const [answer] = (await newGame({ instruction: 'Narrate your reasoning first.' }).play()).answers;
  expect(answer.text).toMatch(/asks it to write out its reasoning. Take that sentence out/);
  expect(model.calls).toHaveLength(2);
});

test('a model with no thinking channel is invited to think aloud', async () => {
  const { model, newGame } = await engineOn('gemini', { PIECEMIND_MODELS: 'gemini/gemini-2.0-flash' });
  expect((await newGame().play()).answers[0]).toMatchObject({ state: 'moved', thoughtAloud: true });
  expect(model.calls[0].prompt).toContain('think aloud');
});
