import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { describeScale, type Scale, toPoint } from '../../game/prompt/scale.ts';
import { describeRoll } from '../../game/turn/summary.ts';
import type { Roll, TurnSnapshot } from '../../game/types.ts';
import type { ToolCall, ToolResult, ToolSpec } from '../../models/provider.ts';
import { cropPhoto, type Region } from '../../photos/photo.ts';

type Switches = Pick<TurnSnapshot, 'dice' | 'zoom'>;

/** Keeps a piece's pictures under the 20 at which a request's size limits tighten. */
const CALLS_PER_ROUND = 4;

const diceInput = z.object({
  count: z.coerce.number().int().min(1).max(20).describe('How many dice'),
  sides: z.coerce.number().int().min(2).max(1000).describe('Sides on each die'),
});

const zoomInput = z.object({
  left: z.coerce.number().describe('The x of the left edge'),
  top: z.coerce.number().describe('The y of the top edge'),
  right: z.coerce.number().describe('The x of the right edge'),
  bottom: z.coerce.number().describe('The y of the bottom edge'),
});

function spec(name: string, description: string, input: z.ZodObject): ToolSpec {
  // Gemini rejects schema keywords that it does not know.
  const { properties, required } = z.toJSONSchema(input);
  return { name, description, schema: { type: 'object', properties, required } };
}

const DICE = spec('roll_dice', 'Rolls real dice. The players see the result.', diceInput);
const ZOOM = spec(
  'zoom',
  'Shows a part of the photo, enlarged from the full-size original. Measure it as you do AT_XY.',
  zoomInput,
);

export function toolsFor({ dice, zoom }: Switches): ToolSpec[] {
  return [...(dice ? [DICE] : []), ...(zoom ? [ZOOM] : [])];
}

/** Models change a name's case and separators, and some put a namespace first: "functions.Roll-Dice" is "rolldice". */
function plain(name: string): string {
  return name
    .replace(/^.*[.:]/, '')
    .replace(/[^a-z]/gi, '')
    .toLowerCase();
}

function withPlainKeys(input: unknown): object {
  return Object.fromEntries(Object.entries(input ?? {}).map(([key, value]) => [plain(key), value]));
}

function regionOf(input: unknown, scale: Scale): Region | undefined {
  const { data } = zoomInput.safeParse(input);
  if (!data) return undefined;
  const from = toPoint({ numbers: [data.left, data.top], order: 'xy' }, scale);
  const to = toPoint({ numbers: [data.right, data.bottom], order: 'xy' }, scale);
  const inOrder = from && to && from.x < to.x && from.y < to.y;
  return inOrder ? { left: from.x, top: from.y, right: to.x, bottom: to.y } : undefined;
}

/** Runs one piece's tool calls, and remembers what the players must be shown. */
export class Toolbox {
  readonly rolls: Roll[] = [];
  zooms = 0;

  constructor(
    private readonly switches: Switches,
    private readonly original: () => Buffer,
  ) {}

  /** Runs a round of tool calls. A bad call gets an error that the model can act on. */
  async use(calls: ToolCall[], scale: Scale): Promise<ToolResult[]> {
    const results: ToolResult[] = [];
    for (const [index, call] of calls.entries()) {
      const result =
        index < CALLS_PER_ROUND ? await this.#run(call, scale) : `At most ${CALLS_PER_ROUND} calls a round.`;
      results.push({ callId: call.id, ...(typeof result === 'string' ? { text: result, isError: true } : result) });
    }
    return results;
  }

  async #run(call: ToolCall, scale: Scale): Promise<Pick<ToolResult, 'text' | 'image'> | string> {
    const [name, input] = [plain(call.name), withPlainKeys(call.input)];
    if (name === plain(DICE.name) && this.switches.dice) {
      const { data } = diceInput.safeParse(input);
      if (!data) return 'Give count, from 1 to 20, and sides, from 2 to 1000.';
      const faces = Array.from({ length: data.count }, () => randomInt(1, data.sides + 1));
      const roll = { dice: `${data.count}d${data.sides}`, faces, total: faces.reduce((sum, face) => sum + face) };
      this.rolls.push(roll);
      return { text: describeRoll(roll) };
    }
    if (name === plain(ZOOM.name) && this.switches.zoom) {
      const region = regionOf(input, scale);
      if (!region)
        return `Give left, top, right and bottom, with left less than right and top less than bottom. The photo ${describeScale(scale)}`;
      const crop = await cropPhoto(this.original, region);
      this.zooms++;
      const text = 'Here is that part of the photo. Give AT_XY and TO_XY in the whole photo, not in this part.';
      return { text, image: crop.toString('base64') };
    }
    const offered = toolsFor(this.switches).map((tool) => tool.name);
    return `There is no such tool. ${offered.length > 0 ? `You have: ${offered.join(', ')}.` : 'Answer without one.'}`;
  }
}
