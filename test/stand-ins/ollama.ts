// Ollama's own API, as its server behaves: it reloads for a new context length, and drops what does not fit.
import type { ServerResponse } from 'node:http';
import { textTokens } from './anthropic-rules.ts';
import { DIALECTS, readImage } from './chat-rules.ts';
import { sendJson } from './http.ts';
import { schemaProblem } from './json-schema.ts';
import { inChunks, type ModelCall, type Plan, wait } from './model.ts';

const FIELDS = [
  'model',
  'messages',
  'stream',
  'tools',
  'options',
  'think',
  'truncate',
  'shift',
  'keep_alive',
  'format',
];
const DEFAULT_CONTEXT = 4096;

interface Host {
  sees: boolean;
  violations: string[];
  begin(body, prompt: string, images: Buffer[], response: ServerResponse): { call: ModelCall; plan: Plan };
  pause(plan: Plan, ping: () => void): Promise<void>;
}

function problemWith(body, capabilities: string[]) {
  // Ollama ignores a field that it does not know, so one that is misplaced does nothing.
  const unknown = Object.keys(body).find((field) => !FIELDS.includes(field));
  if (unknown) return `Unknown field ${unknown}`;
  if (body.format && schemaProblem(body.format)) return schemaProblem(body.format);
  if (!body.messages.some(({ role }) => role === 'user')) return 'There is no message to answer';
  if (body.think && !capabilities.includes('thinking')) return `"${body.model}" does not support thinking`;
  for (const { role, content, tool_calls = [], tool_name, images = [] } of body.messages) {
    if (typeof content !== 'string') return 'content must be a string';
    if (/\[img(-\d+)?\]/.test(content)) return 'The text holds the mark for a picture';
    if (images.some((image) => !/^[\w+/]+=*$/.test(image))) return 'illegal base64 data';
    if (tool_calls.some((call) => typeof call.function.arguments !== 'object')) return 'arguments must be an object';
    if (role === 'tool' && !tool_name) return 'A template cannot tell which tool this result is from';
  }
}

export class OllamaApi {
  /** The routes that a proxy in front of it lets through. */
  routes = ['GET /api/tags', 'POST /api/show', 'POST /api/chat'];
  capabilities = ['completion', 'tools', 'thinking'];
  trainedContext = 262_144;
  /** The longest context that there is memory for. */
  memory = Number.POSITIVE_INFINITY;
  parameters = 'top_k 20';
  /** Above 1 for a tokenizer that is poor at the rules' language. */
  textCost = 1;
  /** The context length of each load of the model. */
  loads: number[] = [];

  constructor(private readonly host: Host) {}

  handle(route: string, body, response: ServerResponse) {
    const { model } = DIALECTS.ollama;
    if (route === 'GET /api/tags') return sendJson(response, 200, { models: [{ name: model, model }] });
    if (body.model !== model) return sendJson(response, 404, { error: `model '${body.model}' not found` });
    if (route === 'POST /api/chat') return this.#chat(body, response);
    sendJson(response, 200, {
      capabilities: [...this.capabilities, ...(this.host.sees ? ['vision'] : [])],
      model_info: { 'general.architecture': 'qwen3vl', 'qwen3vl.context_length': this.trainedContext },
      parameters: this.parameters,
    });
  }

  async #chat(body, response: ServerResponse) {
    const fail = (status: number, error: string) => sendJson(response, status, { error });
    const problem = problemWith(body, this.capabilities);
    if (problem) {
      this.host.violations.push(problem);
      return fail(400, problem);
    }
    if (body.tools && !this.capabilities.includes('tools')) return fail(400, `${body.model} does not support tools`);
    const context = Math.min(this.trainedContext, body.options?.num_ctx ?? DEFAULT_CONTEXT);
    if (context > this.memory) return fail(500, 'model requires more system memory (19 GiB) than is available (9 GiB)');
    if (context !== this.loads.at(-1)) this.loads.push(context);

    const messages: any[] = await Promise.all(
      body.messages.map(async (each) => ({ ...each, images: await Promise.all((each.images ?? []).map(readImage)) })),
    );
    const used = () =>
      messages
        .flatMap(({ content, images }) => [textTokens(content) * this.textCost, ...images.map(({ tokens }) => tokens)])
        .reduce((sum, each) => sum + each);
    while (body.truncate !== false && used() > context && messages.length > 2) messages.splice(1, 1);
    if (used() > context) return fail(400, `request (${used()} tokens) exceeds the available context size`);

    const prompt = messages.map(({ content }) => content).join('\n');
    const images = messages.flatMap((each) => each.images.map(({ bytes }) => bytes));
    const { call, plan } = this.host.begin(body, prompt, images, response);
    if (!body.tools && !plan.ignoresToolChoice) plan.tools = undefined;
    await wait(plan.before);
    if (plan.error)
      return sendJson(
        response,
        plan.error.status,
        { error: plan.error.message ?? 'Scripted fault' },
        plan.error.headers,
      );
    if (used() + Number(plan.outputTokens ?? 200) > context) {
      if (body.shift === false) plan.stop = 'max_tokens';
      else this.host.violations.push('The start of the prompt was shifted out during the answer');
    }
    return this.#answer(response, call, plan);
  }

  async #answer(response: ServerResponse, call: ModelCall, plan: Plan) {
    response.writeHead(200, { 'content-type': 'application/x-ndjson' });
    const send = (line) => response.write(`${JSON.stringify(line)}\n`);
    const say = (message, end = {}) =>
      send({ message: { role: 'assistant', content: '', ...message }, done: false, ...end });
    if (this.capabilities.includes('thinking')) for (const thinking of inChunks(plan.thinking ?? '')) say({ thinking });
    await this.host.pause(plan, () => say({}));
    for (const content of inChunks(plan.text ?? '')) say({ content });
    for (const [index, { name, input }] of (plan.tools ?? []).entries())
      say({ tool_calls: [{ id: `call_${call.round}_${index}`, function: { index, name, arguments: input } }] });
    if (plan.cut === 'silence') return;
    if (plan.cut === 'drop') return void setTimeout(() => response.destroy(), 20);
    if (plan.cut === 'error') send({ error: 'an error was encountered while running the model' });
    if (plan.cut === 'end' || plan.cut === 'error') return response.end();
    const done_reason = plan.stop === 'max_tokens' ? 'length' : 'stop';
    say({}, { done: true, done_reason, prompt_eval_count: 3000, eval_count: 200 });
    call.answeredAt = performance.now();
    response.end();
  }
}
