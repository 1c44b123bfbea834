// A strict stand-in for OpenAI-compatible servers, in each one's dialect. Its answers are scripted.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { DIALECTS, isNewGpt, limitMet, partsOf, problemWith, RoutedCache, thinkingConfig } from './chat-rules.ts';
import { sendJson, serveOnLoopback } from './http.ts';
import { inChunks, type ModelCall, ModelStandIn, type Plan, wait } from './model.ts';
import { OllamaApi } from './ollama.ts';

export { DIALECTS };

export const OPENAI_KEY = 'stand-in-openai-key';

export class OpenAi extends ModelStandIn {
  /** As Ollama does, it answers even when the model cannot see. */
  sees = true;
  keysSeen = new Set<string | undefined>();
  /** The key that it asks for, if any. */
  key: string | undefined;
  context = Number.POSITIVE_INFINITY;
  listsModels = true;
  /** What OpenRouter says that the key may still spend. */
  creditLeft: number | null = null;
  /** Cache warm-ups, which are kept apart from the pieces' calls. */
  warmUps: { model: string; usage: any }[] = [];
  /** Paths that were asked for in vain. */
  missed: string[] = [];
  /** Served only under the name `ollama`. */
  readonly ollama = new OllamaApi(this as any);
  #cache = new RoutedCache();

  constructor(readonly name: string) {
    super();
    this.key = DIALECTS[name].keyed ? OPENAI_KEY : undefined;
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

  get #path() {
    return DIALECTS[this.name].path ?? '/v1';
  }

  get env() {
    const prefix = this.name.toUpperCase();
    return {
      [`${prefix}_BASE_URL`]: this.url + this.#path,
      ...(DIALECTS[this.name].keyed && { [`${prefix}_API_KEY`]: OPENAI_KEY }),
    };
  }

  #fail(response: ServerResponse, { status, type = 'error', code, message = 'Scripted fault', headers, raw }: any) {
    const body = { error: { message, type, code: code ?? (this.name === 'openai' ? null : status) } };
    sendJson(response, status, raw ?? (this.name === 'gemini' ? [body] : body), headers);
  }

  /** Each server has its own way to say that it knows no such path. */
  #miss(response: ServerResponse, path: string) {
    this.missed.push(path);
    if (this.name === 'openrouter')
      return response.writeHead(200, { 'content-type': 'text/html' }).end('<html></html>');
    if (this.name === 'gemini') return response.writeHead(404).end();
    if (this.name === 'ollama')
      return response.writeHead(404, { 'content-type': 'text/plain' }).end('404 page not found');
    if (this.name === 'vllm') return sendJson(response, 404, { detail: 'Not Found' });
    const message = this.name === 'llamacpp' ? 'File Not Found' : `Invalid URL (${path})`;
    return this.#fail(response, { status: 404, message });
  }

  #list() {
    const { model } = DIALECTS[this.name];
    const input_modalities = ['text', ...(this.sees ? ['image'] : [])];
    const id = this.name === 'gemini' ? `models/${model}` : model;
    return {
      data: [{ id, ...(this.name === 'openrouter' && { architecture: { input_modalities } }) }],
      ...(this.name === 'llamacpp' && {
        models: [{ capabilities: ['completion', ...(this.sees ? ['multimodal'] : [])] }],
      }),
    };
  }

  async #handle(request: IncomingMessage, response: ServerResponse, raw: Buffer) {
    const { authorization } = request.headers;
    this.keysSeen.add(authorization);
    const route = `${request.method} ${request.url}`;
    const isList = route === `GET ${this.#path}/models` && this.listsModels;
    const isOpen = isList && ['openrouter', 'llamacpp'].includes(this.name);
    if (this.key && authorization !== `Bearer ${this.key}` && !isOpen) {
      const status = this.name === 'gemini' ? 400 : 401;
      return this.#fail(response, { status, message: `API key not valid: ${authorization}` });
    }
    if (isList) return sendJson(response, 200, this.#list());
    if (route === 'GET /api/v1/key' && this.name === 'openrouter')
      return sendJson(response, 200, { data: { limit_remaining: this.creditLeft } });
    if (route === 'GET /props' && this.name === 'llamacpp') return sendJson(response, 200, {});
    if (this.name === 'ollama' && this.ollama.routes.includes(route))
      return this.ollama.handle(route, JSON.parse(String(raw) || '{}'), response);
    if (route === `POST ${this.#path}/chat/completions`) return this.#complete(JSON.parse(String(raw)), response);
    if (!/\/(models|key|chat\/completions|api\/(show|chat|tags)|v1\/(responses|files.*))$/.test(route))
      this.violations.push(`Unknown route ${route}`);
    return this.#miss(response, route);
  }

  async #complete(body, response: ServerResponse) {
    if (!body.messages) return this.#fail(response, { status: 400, message: 'messages is required' });
    const images: Buffer[] = [];
    const problem = await problemWith(this.name, body, images);
    if (problem) this.violations.push(problem);
    const message = problem ?? limitMet(this.name, body, this.context);
    if (message) return this.#fail(response, { status: 400, message });
    const billed = body.model.startsWith('anthropic/') || isNewGpt(body) ? this.#cache.bill(body) : undefined;
    if (billed && body.max_tokens < 100) {
      billed.responseBegan();
      const usage = { ...billed.usage, completion_tokens: body.max_tokens, total_tokens: 0 };
      this.warmUps.push({ model: body.model, usage });
      return this.#answer(
        response,
        {} as ModelCall,
        { thinking: 'Hm', stop: 'max_tokens', usage, thenError: true },
        body,
      );
    }
    const prompt = body.messages
      .flatMap(partsOf)
      .flatMap((part) => part.text ?? [])
      .join('\n');
    const { call, plan } = this.begin(body, prompt, images, response);
    if (body.tool_choice === 'none' && !plan.ignoresToolChoice) plan.tools = undefined;
    await wait(plan.before);
    if (plan.error) return this.#fail(response, plan.error);
    billed?.responseBegan();
    if (billed) plan.usage = { ...billed.usage, total_tokens: billed.usage.prompt_tokens + 200 };
    return this.#answer(response, call, plan, body);
  }

  async #answer(response: ServerResponse, call: ModelCall, plan: Plan, body) {
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    const send = (data) => response.write(`data: ${JSON.stringify({ object: 'chat.completion.chunk', ...data })}\n\n`);
    const delta = (delta, finish_reason: string | null = null) =>
      send({ choices: [{ index: 0, delta, finish_reason, native_finish_reason: finish_reason && plan.nativeStop }] });
    delta({ role: 'assistant', content: '' });
    const field = (plan.reasoningField as string) ?? DIALECTS[this.name].reasoning;
    const thoughts = inChunks(plan.thinking ?? '');
    const tagged = thinkingConfig(body)?.include_thoughts && thoughts.length > 0;
    for (const [at, text] of thoughts.entries()) {
      if (tagged)
        delta({ content: (at === 0 ? '<thought>' : '') + text, extra_content: { google: { thought: true } } });
      else if (field === 'parts') delta({ content: [{ type: 'thinking', thinking: [{ type: 'text', text }] }] });
      else if (field) delta({ content: '', [field]: text });
    }
    await this.pause(plan, () => response.write(': PROCESSING\n\n'));
    for (const [at, text] of inChunks(plan.text ?? '').entries())
      delta({
        content: field === 'parts' ? [{ type: 'text', text }] : (tagged && at === 0 ? '</thought>' : '') + text,
      });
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
      ...(plan.usage as object),
    };
    // OpenRouter may follow "length" with an error, in the chunk that has the usage.
    const error = plan.thenError ? { code: 400, message: 'Token limit reached' } : undefined;
    if (body.stream_options?.include_usage && !plan.noUsage) send({ choices: [], usage, error });
    call.answeredAt = performance.now();
    response.end(plan.cut === 'no-last-event' ? '' : 'data: [DONE]\n\n');
  }
}
