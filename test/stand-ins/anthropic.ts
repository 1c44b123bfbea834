// A strict stand-in for Anthropic's API on loopback. Its answers are scripted.
import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  allBlocks,
  checkImages,
  checkRequest,
  MODELS,
  PromptCache,
  Rejected,
  sign,
  textTokens,
} from './anthropic-rules.ts';
import { sendJson, serveOnLoopback } from './http.ts';
import { inChunks, type ModelCall, ModelStandIn, type Plan, wait } from './model.ts';

export const ANTHROPIC_KEY = 'stand-in-anthropic-key';

const ASKS_FOR_REASONING =
  /think (aloud|out loud|step by step)|(show|narrate|write out|explain) your (full )?(reasoning|thinking)|scratchpad|chain of thought/i;

function fail(
  response: ServerResponse,
  { status, type = 'api_error', code, message = 'Scripted fault', headers }: any,
) {
  const error = { type, message, ...(code && { details: { error_code: code } }) };
  sendJson(response, status, { type: 'error', error, request_id: 'req_stand_in' }, headers);
}

function describe(id: string, model) {
  const flags = (names: string[], on: string[]) =>
    Object.fromEntries(names.map((each) => [each, { supported: on.includes(each) }]));
  const capabilities = {
    image_input: { supported: model.sees },
    structured_outputs: { supported: true },
    thinking: { supported: true, types: flags(['adaptive', 'enabled', 'disabled', 'between_tools'], model.thinking) },
    effort: { supported: model.efforts.length > 0, ...flags(['low', 'medium', 'high', 'xhigh', 'max'], model.efforts) },
  };
  const { lifecycle = 'active', retires_at = null } = model;
  return { type: 'model', id, display_name: id, lifecycle, retires_at, max_tokens: 128_000, capabilities };
}

export class Anthropic extends ModelStandIn {
  hasModelsApi = true;
  /** Cache warm-ups, which are kept apart from the pieces' calls. */
  warmUps: { model: string; effort?: string; usage: any }[] = [];
  warmUpPlan: Plan = {};
  /** How long any response takes to begin. */
  latencyMs = 0;
  /** The Files API. It may be `missing`, as behind a proxy, or `full`. */
  store: 'working' | 'missing' | 'full' = 'working';
  files = new Map<string, { bytes: Buffer; expiresAt: number }>();
  uploads = 0;
  /** Set for a key that can act in several workspaces: the one that requests must name. */
  workspace: string | undefined;
  #cache = new PromptCache();

  static async start() {
    const model = new Anthropic();
    const { url, close } = await serveOnLoopback(
      (request, response, body) => model.#handle(request, response, body),
      (message) => model.violations.push(message),
    );
    return Object.assign(model, { url, close });
  }

  get env() {
    return { ANTHROPIC_API_KEY: ANTHROPIC_KEY, ANTHROPIC_BASE_URL: this.url };
  }

  async #handle(request: IncomingMessage, response: ServerResponse, raw: Buffer) {
    if (request.headers.authorization !== `Bearer ${ANTHROPIC_KEY}`) {
      return fail(response, { status: 401, type: 'authentication_error', message: 'invalid API key' });
    }
    const notFound = { status: 404, type: 'not_found_error', message: 'Not found' };
    const named = request.headers['anthropic-workspace-id'];
    if (named !== this.workspace) {
      const message = 'anthropic-workspace-id is required when authenticating with an identity-linked API key';
      return fail(
        response,
        named
          ? { ...notFound, message: 'Workspace not found' }
          : { status: 400, type: 'invalid_request_error', message },
      );
    }
    if (request.url?.startsWith('/v1/files'))
      return this.store === 'missing' ? fail(response, notFound) : this.#file(request, response, raw);
    if (request.method === 'GET' && request.url === '/v1/models') {
      const data = Object.entries(MODELS).map(([id, model]) => describe(id, model));
      return this.hasModelsApi ? sendJson(response, 200, { data, has_more: false }) : fail(response, notFound);
    }
    const asked = request.method === 'GET' && /^\/v1\/models\/([^/?]+)$/.exec(request.url ?? '')?.[1];
    if (asked) {
      return this.hasModelsApi && MODELS[asked]
        ? sendJson(response, 200, describe(asked, MODELS[asked]))
        : fail(response, notFound);
    }
    if (request.method !== 'POST' || request.url !== '/v1/messages') {
      this.violations.push(`Unknown route ${request.method} ${request.url}`);
      return fail(response, notFound);
    }
    if (raw.length > 32 * 1024 * 1024) return fail(response, { status: 413, type: 'request_too_large' });
    const body = JSON.parse(String(raw));
    const model = MODELS[body.model];
    if (!model || model.lifecycle === 'retired') return fail(response, notFound);
    for (const { source } of allBlocks(body).filter((block) => block.source?.type === 'file')) {
      const file = this.files.get(source.file_id);
      if (!file) return fail(response, { ...notFound, message: `File not found: ${source.file_id}` });
      if (file.expiresAt < Date.now()) return fail(response, { ...notFound, code: 'file_expired' });
      // From here on it is checked and billed like any other picture.
      Object.assign(source, { media_type: 'image/jpeg', data: file.bytes.toString('base64') });
    }
    let images: Buffer[];
    try {
      if (request.headers['anthropic-version'] !== '2026-10-21') throw new Rejected('anthropic-version: unknown');
      checkRequest(body, model);
      images = await checkImages(body, model);
    } catch (error) {
      if (!(error instanceof Rejected)) throw error;
      this.violations.push(error.message);
      return fail(response, { status: 400, type: 'invalid_request_error', message: error.message });
    }
    const { usage, responseBegan } = this.#cache.bill(body, model);
    const counted = usage.input_tokens + usage.cache_creation_input_tokens;
    const overLimit = this.limits?.admit('anthropic', body, counted, response);
    if (overLimit) return fail(response, overLimit);
    if (body.max_tokens === 0) return this.#warm(response, body, usage, responseBegan);

    const prompt = allBlocks(body)
      .flatMap((block) => block.text ?? [])
      .join('\n');
    const { call, plan } = this.begin(body, prompt, images, response);
    if (model.guardsReasoning && ASKS_FOR_REASONING.test(prompt + JSON.stringify(body.tools ?? ''))) {
      Object.assign(plan, { text: '', refusal: 'reasoning_extraction' });
    }
    if (!body.stream) this.violations.push('A piece was asked without streaming');
    // With no display asked for, adaptive thinking comes back empty.
    if (body.thinking?.display !== 'summarized' && body.thinking?.type !== 'enabled') plan.thinking = '';
    if (body.tool_choice?.type === 'none') plan.tools = undefined;
    return this.#answer(response, call, plan, usage, responseBegan);
  }

  async #file(request: IncomingMessage, response: ServerResponse, raw: Buffer) {
    if (request.method === 'DELETE') {
      const id = request.url?.split('/')[3] ?? '';
      return this.files.delete(id)
        ? sendJson(response, 200, { id, type: 'file_deleted' })
        : fail(response, { status: 404, type: 'not_found_error' });
    }
    const invalid = { status: 400, type: 'invalid_request_error' };
    if (this.store === 'full')
      return fail(response, { ...invalid, code: 'storage_quota_exceeded', message: 'Storage quota exceeded' });
    const form = await new Response(raw, {
      headers: { 'content-type': request.headers['content-type'] ?? '' },
    }).formData();
    const [file, seconds] = [form.get('file') as File, Number(form.get('expires_in_seconds') ?? 7_776_000)];
    if (file?.type !== 'image/jpeg' || !(seconds >= 3600 && seconds <= 7_776_000)) {
      this.violations.push('An upload needs a picture, and an expiry from an hour to 90 days');
      return fail(response, invalid);
    }
    const id = `file_${++this.uploads}`;
    this.files.set(id, { bytes: Buffer.from(await file.arrayBuffer()), expiresAt: Date.now() + seconds * 1000 });
    sendJson(response, 200, { id, type: 'file', filename: file.name, mime_type: file.type, size_bytes: file.size });
  }

  async #warm(response: ServerResponse, { model, output_config }, usage, responseBegan: () => void) {
    await wait(this.warmUpPlan.before ?? this.latencyMs);
    if (this.warmUpPlan.error) return fail(response, this.warmUpPlan.error);
    responseBegan();
    this.warmUps.push({ model, effort: output_config?.effort, usage });
    const message = {
      id: 'msg_warm',
      type: 'message',
      role: 'assistant',
      model,
      content: [],
      stop_reason: 'max_tokens',
    };
    sendJson(response, 200, { ...message, usage: { ...usage, output_tokens: 0 } });
  }

  async #answer(response: ServerResponse, call: ModelCall, plan: Plan, usage, responseBegan: () => void) {
    await wait(plan.before ?? this.latencyMs);
    if (plan.error) return fail(response, plan.error);
    responseBegan();
    call.usage = { ...usage, output_tokens: textTokens(`${plan.thinking}${plan.text}`) };
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    const send = (type: string, data = {}) =>
      response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`);
    let index = 0;
    const block = (content_block, deltas) => {
      send('content_block_start', { index, content_block });
      for (const delta of deltas) send('content_block_delta', { index, delta });
      send('content_block_stop', { index: index++ });
    };
    const message = { id: 'msg_stand_in', type: 'message', role: 'assistant', model: call.model, content: [] };
    send('message_start', { message: { ...message, usage: { ...usage, output_tokens: 1 } } });
    block({ type: 'thinking', thinking: '', signature: '' }, [
      ...inChunks(plan.thinking ?? '').map((thinking) => ({ type: 'thinking_delta', thinking })),
      { type: 'signature_delta', signature: sign(plan.thinking ?? '') },
    ]);
    await this.pause(plan, () => send('ping'));
    if (plan.lineMs) {
      send('content_block_start', { index, content_block: { type: 'text', text: '' } });
      for (const text of plan.text?.split(/(?<=\n)/) ?? []) {
        await wait(plan.lineMs);
        send('content_block_delta', { index, delta: { type: 'text_delta', text } });
      }
      send('content_block_stop', { index: index++ });
    }
    // Recorded answers come in several blocks, cut anywhere.
    for (const part of plan.text && !plan.lineMs ? [plan.text.slice(0, -4), plan.text.slice(-4)] : [])
      block(
        { type: 'text', text: '' },
        inChunks(part).map((text) => ({ type: 'text_delta', text })),
      );
    for (const { name, input } of plan.tools ?? []) {
      const parts = JSON.stringify(input).match(/.{1,7}/g) ?? [];
      const use = { type: 'tool_use', id: `toolu_${call.round}_${index}`, name, input: {} };
      block(
        use,
        parts.map((partial_json) => ({ type: 'input_json_delta', partial_json })),
      );
    }
    if (plan.cut === 'silence') return;
    if (plan.cut === 'drop') return void setTimeout(() => response.destroy(), 20);
    if (plan.cut === 'error') send('error', { error: { type: 'overloaded_error', message: 'Overloaded' } });
    if (plan.cut === 'end' || plan.cut === 'error') return response.end();
    const refused = plan.refusal !== undefined;
    const delta = {
      stop_reason: refused ? 'refusal' : (plan.stop ?? (plan.tools ? 'tool_use' : 'end_turn')),
      stop_details: refused ? { type: 'refusal', category: plan.refusal, explanation: null } : null,
    };
    send('message_delta', { delta, usage: { output_tokens: call.usage.output_tokens } });
    if (plan.cut !== 'no-last-event') send('message_stop');
    call.answeredAt = performance.now();
    response.end();
  }
}
