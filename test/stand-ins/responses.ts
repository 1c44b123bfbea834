// A strict stand-in for OpenAI itself: the Responses API, files, and chat completions. Its answers are scripted.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import sharp from 'sharp';
import { sendJson, serveOnLoopback } from './http.ts';
import { inChunks, type ModelCall, ModelStandIn, type Plan, wait } from './model.ts';
import { OPENAI_KEY, OpenAi } from './openai.ts';
import { PromptCache } from './responses-cache.ts';
import { MODELS, partsOf, problemWith, sealed } from './responses-rules.ts';

type Refusal = NonNullable<Plan['error']> & { param?: string };

function fail(response: ServerResponse, { status, message = 'Scripted fault', headers, raw, ...rest }: Refusal) {
  const type = status < 429 ? 'invalid_request_error' : 'server_error';
  sendJson(response, status, raw ?? { error: { message, type, param: null, code: null, ...rest } }, headers);
}

export class Responses extends ModelStandIn {
  readonly id = 'openai/gpt-6-luna';
  /** Answers the chat completions that get past this server's own rule. */
  chat!: OpenAi;
  /** What the Responses path answers, on a server that lacks it. */
  noResponses?: Refusal;
  hasFiles = true;
  shutdownDate: string | null = null;
  /** Refusals that depend on the account or on a gateway, and so are no violation. */
  turnsDown: (body) => Refusal | undefined | false = () => undefined;
  files = new Map<string, { bytes: Buffer; name: string; expiresAt: number }>();
  /** The clock that files expire by, in seconds. */
  now = 0;
  requests: { route: string; body: string }[] = [];
  warmUps: { model: string; usage: any }[] = [];
  warmUpPlan: Plan = {};
  readonly #cache = new PromptCache();
  readonly #ledTo = new Map<string, string>();
  #ids = 0;

  static async start() {
    const model = new Responses();
    const chat = await OpenAi.start('openai');
    chat.violations = model.violations;
    const { url, close } = await serveOnLoopback(
      (request, response, body) => model.#handle(request, response, body),
      (message) => model.violations.push(message),
    );
    return Object.assign(model, { url, chat, close: () => close().then(chat.close) });
  }

  get env() {
    return { OPENAI_BASE_URL: `${this.url}/v1`, OPENAI_API_KEY: OPENAI_KEY };
  }

  #refuse(response: ServerResponse, refusal: Refusal) {
    this.violations.push(refusal.message ?? '');
    fail(response, refusal);
  }

  async #handle(request: IncomingMessage, response: ServerResponse, raw: Buffer) {
    const route = `${request.method} ${request.url}`;
    if (this.keepsBodies) this.requests.push({ route, body: String(raw) });
    if (request.headers.authorization !== `Bearer ${OPENAI_KEY}`)
      return fail(response, { status: 401, code: 'invalid_api_key', message: 'Incorrect API key provided.' });
    if (route === 'GET /v1/models')
      return sendJson(response, 200, {
        data: Object.keys(MODELS).map((id) => ({ id, shutdown_date: this.shutdownDate })),
      });
    if (route.includes('/v1/files') && !this.hasFiles) return fail(response, { status: 404, raw: 'Not Found' });
    if (route === 'POST /v1/files') return this.#upload(request, response, raw);
    if (route.startsWith('DELETE /v1/files/')) {
      const id = route.split('/')[3];
      if (!this.#file(id)) return fail(response, { status: 404, message: `No such File object: ${id}` });
      return sendJson(response, 200, { id, object: 'file', deleted: this.files.delete(id) });
    }
    const isChat = route === 'POST /v1/chat/completions';
    if (!isChat && route !== 'POST /v1/responses')
      return this.#refuse(response, { status: 404, message: `Invalid URL (${route})` });
    if (!isChat && this.noResponses) return fail(response, this.noResponses);
    const body = JSON.parse(String(raw));
    if (!body.model) return fail(response, { status: 400, param: 'model', message: 'Missing required parameter.' });
    if (!MODELS[body.model]) {
      const message = `The model '${body.model}' does not exist.`;
      return fail(response, { status: isChat ? 404 : 400, code: 'model_not_found', message });
    }
    return isChat ? this.#complete(body, response) : this.#respond(body, response);
  }

  async #complete(body, response: ServerResponse) {
    // These models reason unless they are told not to.
    if (MODELS[body.model].breakpoints && body.tools && body.reasoning_effort !== 'none') {
      const message = `Function tools with reasoning_effort are not supported for ${body.model} in /v1/chat/completions.`;
      return this.#refuse(response, { status: 400, param: 'reasoning_effort', message });
    }
    const headers = { authorization: `Bearer ${OPENAI_KEY}` };
    const url = `${this.chat.url}/v1/chat/completions`;
    const answer = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) });
    response.writeHead(answer.status, { 'content-type': answer.headers.get('content-type') ?? '' });
    Readable.fromWeb(answer.body as any)
      .on('error', () => response.destroy())
      .pipe(response);
  }

  #file(id: string) {
    const file = this.files.get(id);
    return file && file.expiresAt > this.now ? file : undefined;
  }

  async #upload(request: IncomingMessage, response: ServerResponse, raw: Buffer) {
    const headers = { 'content-type': request.headers['content-type'] ?? '' };
    const form = await new Response(new Uint8Array(raw), { headers }).formData();
    const seconds = Number(form.get('expires_after[seconds]'));
    const expires = form.get('expires_after[anchor]') === 'created_at' && seconds >= 3600 && seconds <= 2_592_000;
    if (!['vision', 'user_data'].includes(String(form.get('purpose'))) || (seconds && !expires))
      return this.#refuse(response, { status: 400, message: 'Invalid purpose or expires_after' });
    const file = form.get('file') as File;
    const id = `file-${++this.#ids}x`;
    const bytes = Buffer.from(await file.arrayBuffer());
    this.files.set(id, { bytes, name: file.name, expiresAt: this.now + (seconds || Infinity) });
    sendJson(response, 200, { id, object: 'file' });
  }

  async #respond(body, response: ServerResponse) {
    const problem = problemWith(body, this.#ledTo);
    if (problem) return this.#refuse(response, problem);
    const refusal = this.turnsDown(body);
    if (refusal) return fail(response, refusal);
    const parts = body.input.flatMap(partsOf);
    const images: Buffer[] = [];
    const imageTokens: number[] = [];
    for (const { file_id, image_url } of parts.filter(({ type }) => type === 'input_image')) {
      const file = this.#file(file_id);
      if (file_id && !file) return fail(response, { status: 404, message: `Files [${file_id}] were not found` });
      const bytes = file?.bytes ?? Buffer.from(image_url.split(',')[1], 'base64');
      const { format, width, height } = await sharp(bytes).metadata();
      if (format !== 'jpeg' || (file && !/\.jpe?g$/.test(file.name)))
        return this.#refuse(response, { status: 400, message: 'The image is not in a supported format.' });
      images.push(bytes);
      imageTokens.push(Math.ceil(Math.ceil(width / 32) * Math.ceil(height / 32) * 1.2));
    }
    const { usage, write } = this.#cache.bill(body, imageTokens);
    const overLimit = this.limits?.admit('openai', body, usage.input_tokens, response);
    if (overLimit) return fail(response, overLimit);
    if (!body.stream) {
      await wait(this.warmUpPlan.before);
      if (this.warmUpPlan.error) return fail(response, this.warmUpPlan.error);
      write();
      const { prewarm } = body.prompt_cache_options ?? {};
      if (!prewarm) usage.output_tokens = Math.min(200, body.max_output_tokens ?? 200);
      this.warmUps.push({ model: body.model, usage });
      return sendJson(response, 200, { status: prewarm ? 'completed' : 'incomplete', error: null, output: [], usage });
    }
    const prompt = parts.flatMap((part) => part.text ?? []).join('\n');
    // A reply is a run of items, which counts as one round.
    const isOutput = (item) => item?.type && item.type !== 'function_call_output';
    const replies = body.input.filter((item, at) => isOutput(item) && !isOutput(body.input[at - 1]));
    const messages = replies.map(() => ({ role: 'assistant' }));
    const { call, plan } = this.begin({ ...body, messages }, prompt, images, response);
    if (call.body) call.body = body;
    if (body.tool_choice === 'none' && !plan.ignoresToolChoice) plan.tools = undefined;
    await wait(plan.before);
    if (plan.error) return fail(response, plan.error);
    write();
    call.usage = { ...usage, output_tokens: 200 };
    return this.#answer(response, body, call, plan);
  }

  /** Quirks: `commentary` comes ahead of the text, `events` replace the ending, and `dropsAtEnd` follows it. */
  async #answer(response: ServerResponse, body, call: ModelCall, plan: Plan) {
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    const output: any[] = [];
    const send = (type: string, data = {}) =>
      response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`);
    const sendPart = (type: string, data) => send(`response.${type}`, { output_index: output.length, ...data });
    const open = (item) => {
      const id = `${item.type}_${++this.#ids}`;
      if (output.at(-1)?.type === 'reasoning') this.#ledTo.set(id, output.at(-1).id);
      sendPart('output_item.added', { item: { id, ...item } });
      return (rest) => {
        const done = { id, ...item, ...rest, ...(item.encrypted_content && { encrypted_content: sealed(id) }) };
        sendPart('output_item.done', { item: done });
        output.push(done);
      };
    };
    const say = (text: string, phase: string) => {
      const phased = MODELS[body.model].original && { phase };
      const close = open({ type: 'message', role: 'assistant', status: 'in_progress', content: [], ...phased });
      for (const delta of inChunks(text)) sendPart('output_text.delta', { delta });
      return (status = 'completed') => close({ status, content: [{ type: 'output_text', text, annotations: [] }] });
    };

    send('response.created', { response: { status: 'in_progress', error: null, output: [], usage: null } });
    if (MODELS[body.model].efforts.length > 0) {
      const close = open({ type: 'reasoning', summary: [], ...(body.include && { encrypted_content: 'unfinished' }) });
      const texts = body.reasoning?.summary && plan.thinking ? plan.thinking.split('\n\n') : [];
      for (const [summary_index, text] of texts.entries())
        for (const delta of inChunks(text)) sendPart('reasoning_summary_text.delta', { summary_index, delta });
      close({ summary: texts.map((text) => ({ type: 'summary_text', text })) });
    }
    await this.pause(plan, () => send('keepalive'));
    if (plan.commentary) say(plan.commentary as string, 'commentary')();
    const closeText = plan.text ? say(plan.text, plan.tools ? 'commentary' : 'final_answer') : undefined;
    if (plan.cut === 'silence') return;
    if (plan.cut === 'drop') return void setTimeout(() => response.destroy(), 20);
    if (plan.cut === 'error') send('error', { error: { type: 'server_error', message: 'An error occurred.' } });
    for (const { type, ...data } of (plan.events as any[]) ?? []) send(type, data);
    if (plan.cut === 'end' || plan.cut === 'error' || plan.events) return response.end();
    // A refusal with no category is the model's own; one with a category is the filter's.
    const reason = plan.refusal ? 'content_filter' : plan.stop === 'max_tokens' ? 'max_output_tokens' : undefined;
    const status = reason ? 'incomplete' : 'completed';
    closeText?.(status);
    if (plan.refusal === null) open({ type: 'message' })({ status, content: [{ type: 'refusal', refusal: 'No.' }] });
    for (const [index, { name, input }] of (plan.tools ?? []).entries()) {
      const close = open({ type: 'function_call', call_id: `call_${call.round}_${index}`, name, arguments: '' });
      sendPart('function_call_arguments.delta', { delta: JSON.stringify(input) });
      close({ status, arguments: JSON.stringify(input) });
    }
    const usage = plan.noUsage ? null : call.usage;
    const whole = { status, error: null, incomplete_details: reason ? { reason } : null, output, usage };
    if (plan.cut !== 'no-last-event') send(`response.${status}`, { response: whole });
    call.answeredAt = performance.now();
    if (plan.dropsAtEnd) setTimeout(() => response.destroy(), 20);
    else response.end();
  }
}
