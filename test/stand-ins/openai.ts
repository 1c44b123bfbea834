// A strict stand-in for OpenAI-compatible servers, in each one's dialect. Its answers are scripted.
import type { IncomingMessage, ServerResponse } from 'node:http';
import sharp from 'sharp';
import { sendJson, serveOnLoopback } from './http.ts';
import { inChunks, type ModelCall, ModelStandIn, type Plan, wait } from './model.ts';

export const OPENAI_KEY = 'stand-in-openai-key';

const COMMON = ['model', 'messages', 'stream', 'stream_options', 'tools', 'tool_choice'];

export const DIALECTS = {
  openai: {
    model: 'gpt-6-luna',
    fields: ['max_completion_tokens', 'reasoning_effort', 'prompt_cache_key'],
    keyed: true,
  },
  gemini: { model: 'gemini-2.5-flash', fields: ['max_tokens', 'reasoning_effort'], keyed: true },
  openrouter: {
    model: 'google/gemini-2.5-flash',
    fields: ['max_tokens', 'reasoning'],
    keyed: true,
    reasoning: 'reasoning',
  },
  ollama: { model: 'qwen3-vl:8b', fields: ['max_tokens'], reasoning: 'reasoning' },
  vllm: { model: 'Qwen/Qwen3-VL-8B', fields: ['max_tokens'], reasoning: 'reasoning' },
  llamacpp: { model: 'local', fields: ['max_tokens'], reasoning: 'reasoning_content' },
} as Record<string, { model: string; fields: string[]; keyed?: boolean; reasoning?: string }>;

const partsOf = ({ content }) => (typeof content === 'string' ? [{ type: 'text', text: content }] : (content ?? []));

export class OpenAi extends ModelStandIn {
  /** As Ollama does, it answers even when the model cannot see. */
  sees = true;
  keysSeen = new Set<string | undefined>();

  constructor(readonly name: string) {
    super();
  }

  static async start(name = 'openai') {
    const model = new OpenAi(name);
    const { url, close } = await serveOnLoopback(
      (request, response, body) => model.#handle(request, response, body),
      (message) => model.violations.push(message),
    );
    return Object.assign(model, { url, close });
  }

  get id() {
    return `${this.name}/${DIALECTS[this.name].model}`;
  }

  get env() {
    const prefix = this.name.toUpperCase();
    return {
      [`${prefix}_BASE_URL`]: `${this.url}/v1`,
      ...(DIALECTS[this.name].keyed && { [`${prefix}_API_KEY`]: OPENAI_KEY }),
    };
  }

  #fail(response: ServerResponse, { status, type = 'error', code, message = 'Scripted fault', headers, raw }: any) {
    const body = { error: { message, type, code: code ?? (this.name === 'openai' ? null : status) } };
    sendJson(response, status, raw ?? (this.name === 'gemini' ? [body] : body), headers);
  }

  async #problemWith(body, images: Buffer[]) {
    const unknown = Object.keys(body).find((field) => ![...COMMON, ...DIALECTS[this.name].fields].includes(field));
    if (unknown) return `Unknown field ${unknown}`;
    for (const [at, message] of body.messages.entries()) {
      for (const part of partsOf(message).filter(({ type }) => type === 'image_url')) {
        const data = /^data:image\/jpeg;base64,(.+)$/.exec(part.image_url.url)?.[1] ?? '';
        const bytes = Buffer.from(data, 'base64');
        const { format, orientation = 1 } = await sharp(bytes).metadata();
        if (message.role !== 'user' || format !== 'jpeg') return 'Failed to load image';
        if (orientation !== 1) return 'These servers ignore EXIF, so the picture would be seen sideways';
        images.push(bytes);
      }
      const next = body.messages.slice(at + 1, at + 1 + (message.tool_calls?.length ?? 0));
      if (message.tool_calls?.some(({ id }, index) => next[index]?.tool_call_id !== id))
        return 'A tool call has no tool message';
      if (this.name === 'gemini' && message.tool_calls && !message.tool_calls[0].extra_content)
        return 'Missing thought signature';
    }
  }

  async #handle(request: IncomingMessage, response: ServerResponse, raw: Buffer) {
    const { keyed, model } = DIALECTS[this.name];
    const { authorization } = request.headers;
    this.keysSeen.add(authorization);
    if (keyed && authorization !== `Bearer ${OPENAI_KEY}`) {
      const status = this.name === 'gemini' ? 400 : 401;
      return this.#fail(response, { status, message: `API key not valid: ${authorization}` });
    }
    const route = `${request.method} ${request.url}`;
    if (route === 'GET /v1/models')
      return sendJson(response, 200, { data: [{ id: this.name === 'gemini' ? `models/${model}` : model }] });
    if (route === 'GET /v1/key' && this.name === 'openrouter') return sendJson(response, 200, { data: {} });
    if (route === 'POST /api/show' && this.name === 'ollama') {
      return sendJson(response, 200, { capabilities: ['completion', ...(this.sees ? ['vision'] : [])] });
    }
    const images: Buffer[] = [];
    const body = route === 'POST /v1/chat/completions' && JSON.parse(String(raw));
    const problem = body ? await this.#problemWith(body, images) : `Unknown route ${route}`;
    if (problem) {
      this.violations.push(problem);
      return this.#fail(response, { status: 400, message: problem });
    }
    const prompt = body.messages
      .flatMap(partsOf)
      .flatMap((part) => part.text ?? [])
      .join('\n');
    const { call, plan } = this.begin(body, prompt, images, response);
    if (body.tool_choice === 'none' && !plan.ignoresToolChoice) plan.tools = undefined;
    await wait(plan.before);
    return plan.error
      ? this.#fail(response, plan.error)
      : this.#answer(response, call, plan, body.stream_options?.include_usage);
  }

  async #answer(response: ServerResponse, call: ModelCall, plan: Plan, withUsage: boolean) {
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    const send = (data) => response.write(`data: ${JSON.stringify({ object: 'chat.completion.chunk', ...data })}\n\n`);
    const delta = (delta, finish_reason: string | null = null) =>
      send({ choices: [{ index: 0, delta, finish_reason }] });
    delta({ role: 'assistant', content: '' });
    const field = (plan.reasoningField as string) ?? DIALECTS[this.name].reasoning;
    if (field) for (const part of inChunks(plan.thinking ?? '')) delta({ content: '', [field]: part });
    await this.pause(plan, () => response.write(': PROCESSING\n\n'));
    for (const content of inChunks(plan.text ?? '')) delta({ content });
    for (const [index, { name, input }] of (plan.tools ?? []).entries()) {
      const id = `call_${call.round}_${index}`;
      const json = JSON.stringify(input);
      if (this.name === 'gemini') {
        delta({
          tool_calls: [
            { id, function: { name, arguments: json }, extra_content: { google: { thought_signature: 's' } } },
          ],
        });
      } else {
        delta({ tool_calls: [{ index, id, type: 'function', function: { name, arguments: '' } }] });
        for (const part of json.match(/.{1,7}/g) ?? [])
          delta({ tool_calls: [{ index, function: { arguments: part } }] });
      }
    }
    if (plan.cut === 'silence') return;
    if (plan.cut === 'drop') return void setTimeout(() => response.destroy(), 20);
    if (plan.cut === 'error') send({ error: { message: 'Upstream failed', code: 502 } });
    if (plan.cut === 'end' || plan.cut === 'error') return response.end();
    const stop = plan.stop === 'max_tokens' ? 'length' : plan.stop;
    delta({}, plan.refusal !== undefined ? 'content_filter' : (stop ?? (plan.tools ? 'tool_calls' : 'stop')));
    const usage = {
      prompt_tokens: 3000,
      completion_tokens: 200,
      total_tokens: 3200,
      prompt_tokens_details: { cached_tokens: 1000 },
    };
    if (withUsage && !plan.noUsage) send({ choices: [], usage });
    call.answeredAt = performance.now();
    response.end(plan.cut === 'no-last-event' ? '' : 'data: [DONE]\n\n');
  }
}
