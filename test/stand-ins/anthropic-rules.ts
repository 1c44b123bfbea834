// What the Messages API rejects, and how its prompt cache bills.
import { createHash } from 'node:crypto';
import sharp from 'sharp';
import { schemaProblem } from './json-schema.ts';

const ALL_EFFORTS = ['low', 'medium', 'high', 'xhigh', 'max'];
const current = { thinking: ['adaptive'], efforts: ALL_EFFORTS, sees: true, minCached: 512, guardsReasoning: true };

export const MODELS = {
  'claude-sonnet-5-5': { ...current, thinking: ['adaptive', 'between_tools'] },
  'claude-opus-5-5': current,
  'claude-fable-5-2': current,
  'claude-haiku-5-5': { ...current, thinking: ['adaptive', 'disabled'] },
  'claude-haiku-4-5': { thinking: ['enabled', 'disabled'], efforts: [], sees: true, minCached: 4096 },
  // Invented, to stand for models that are not out yet, or that a proxy has renamed.
  'unheard-of-9': current,
  'renamed-by-a-proxy': { thinking: ['enabled'], efforts: [], sees: true, minCached: 1024 },
  'deprecated-1': { ...current, lifecycle: 'deprecated', retires_at: '2099-01-22T00:00:00Z' },
  'retired-1': { ...current, lifecycle: 'retired', retires_at: '2020-01-22T00:00:00Z' },
  'text-only-1': { ...current, sees: false },
};

const FIELDS =
  'model max_tokens messages system stream thinking output_config tools tool_choice metadata stop_sequences';

export class Rejected extends Error {}

function need(holds: unknown, message: string) {
  if (!holds) throw new Rejected(message);
}

export function blocksOf(content): any[] {
  return typeof content === 'string' ? [{ type: 'text', text: content }] : (content ?? []);
}

export function allBlocks(body) {
  return [body.system, ...body.messages.map(({ content }) => content)]
    .flatMap(blocksOf)
    .flatMap((block) => (block.type === 'tool_result' ? [block, ...blocksOf(block.content)] : block));
}

export function sign(thinking: string) {
  return createHash('sha1').update(thinking).digest('base64');
}

function checkRounds(messages) {
  need(messages.length > 0 && messages.at(-1).role === 'user', 'This model does not support assistant message prefill');
  for (const [at, { role, content }] of messages.entries()) {
    const blocks = blocksOf(content);
    need(blocks.length > 0, `messages.${at}: content must not be empty`);
    if (role !== 'assistant') continue;
    for (const block of blocks.filter(({ type }) => type === 'thinking')) {
      need(block.signature === sign(block.thinking), `messages.${at}: a thinking block was changed`);
    }
    const uses = blocks.filter(({ type }) => type === 'tool_use');
    need(uses.length === 0 || blocks[0].type === 'thinking', `messages.${at}: the thinking block was left out`);
    const results = blocksOf(messages[at + 1].content).map((block) => block.tool_use_id);
    need(
      uses.every(({ id }) => results.includes(id)),
      `messages.${at}: a tool_use has no tool_result`,
    );
  }
}

export function checkRequest(body, model) {
  for (const field of Object.keys(body)) need(FIELDS.split(' ').includes(field), `${field}: not permitted`);
  const { thinking, output_config, max_tokens } = body;
  need(Number.isInteger(max_tokens) && max_tokens >= 0 && max_tokens <= 128_000, 'max_tokens: out of range');
  need(
    !thinking || model.thinking.includes(thinking.type),
    `thinking.type: ${thinking?.type} is not supported on this model`,
  );
  need(
    thinking?.type !== 'enabled' || (thinking.budget_tokens >= 1024 && thinking.budget_tokens < max_tokens),
    'budget_tokens',
  );
  need(!output_config?.effort || model.efforts.includes(output_config.effort), 'This model does not support effort');
  if (output_config?.format) {
    const { type, schema, ...more } = output_config.format;
    need(type === 'json_schema' && Object.keys(more).length === 0, 'output_config.format: not permitted');
    need(!schemaProblem(schema), `output_config.format.schema: ${schemaProblem(schema)}`);
  }
  need(!['any', 'tool'].includes(body.tool_choice?.type), 'tool_choice: a forced tool is not supported');
  need(max_tokens > 0 || (!body.stream && !output_config?.format), 'max_tokens: 0 cannot be streamed');
  const blocks = allBlocks(body);
  need(
    blocks.every((block) => block.type !== 'text' || block.text.trim()),
    'text content blocks must be non-empty',
  );
  need(
    blocks.every((block) => block.type !== 'text' || block.text.isWellFormed()),
    'The request body is not valid JSON',
  );
  need(blocks.filter((block) => block.cache_control).length <= 4, 'A maximum of 4 blocks with cache_control');
  need(body.tools || !blocks.some(({ type }) => type === 'tool_use'), 'tools: required when there is a tool_use');
  checkRounds(body.messages);
}

/** Sets `tokens` and `digest` on each picture, for billing. */
export async function checkImages(body, model) {
  const images: Buffer[] = [];
  const blocks = allBlocks(body).filter(({ type }) => type === 'image');
  for (const block of blocks) {
    need(model.sees, 'This model does not support image input');
    need(block.source.data.length <= 10_485_760, 'image exceeds 10 MB maximum');
    const bytes = Buffer.from(block.source.data, 'base64');
    const { format, width, height } = await sharp(bytes)
      .metadata()
      .catch(() => ({}) as any);
    need(['jpeg', 'png', 'gif', 'webp'].includes(format), 'Could not process image');
    need(block.source.media_type === `image/${format}`, 'Image does not match the provided media type');
    need(Math.max(width, height) <= (blocks.length > 20 ? 2000 : 8000), 'image dimensions exceed max allowed size');
    block.tokens = Math.min(4784, Math.ceil(width / 28) * Math.ceil(height / 28));
    block.digest = createHash('sha1').update(bytes).digest('hex');
    images.push(bytes);
  }
  return images;
}

export function textTokens(text: string) {
  return Math.ceil(text.length / 4);
}

const LIFETIME_MS = 5 * 60_000;

export class PromptCache {
  #expiries = new Map<string, number>();

  /** Call `responseBegan` then, and no sooner: until then, no other request can read what this one wrote. */
  bill(body, model) {
    const startedAt = Date.now();
    const hash = createHash('sha1').update(JSON.stringify([body.model, body.tools]));
    let tokens = body.tools ? textTokens(JSON.stringify(body.tools)) : 0;
    const marks: { key: string; tokens: number }[] = [];
    const system = blocksOf(body.system).length;
    for (const [at, block] of allBlocks(body).entries()) {
      // These settings void the messages part of the cache and leave the system part.
      if (at === system) hash.update(JSON.stringify([body.thinking, body.output_config, body.tool_choice]));
      const content = block.digest ?? block.text ?? block.thinking ?? JSON.stringify(block.input ?? '');
      hash.update(`${block.type}:${content}`);
      tokens += block.tokens ?? textTokens(content);
      if (block.cache_control && tokens >= model.minCached) marks.push({ key: hash.copy().digest('hex'), tokens });
    }
    const read = marks.findLast(({ key }) => (this.#expiries.get(key) ?? 0) > startedAt)?.tokens ?? 0;
    const cached = marks.at(-1)?.tokens ?? 0;
    return {
      usage: {
        input_tokens: tokens - cached,
        cache_read_input_tokens: read,
        cache_creation_input_tokens: cached - read,
      },
      responseBegan: () => {
        for (const { key } of marks) this.#expiries.set(key, startedAt + LIFETIME_MS);
      },
    };
  }
}
