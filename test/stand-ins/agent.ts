// An outside agent on the A2A SDK's own server side, in either version of the protocol.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { AgentCard, Message, Task, TaskArtifactUpdateEvent, TaskStatusUpdateEvent } from '@a2a-js/sdk';
import { LegacyJsonRpcTransportHandler } from '@a2a-js/sdk/compat/v0_3/server';
import {
  AgentEvent,
  DefaultRequestHandler,
  InMemoryTaskStore,
  JsonRpcTransportHandler,
  ServerCallContext,
} from '@a2a-js/sdk/server';
import { onTestFinished } from 'vitest';
import { gate } from '../support/basics.ts';

export const ANSWER = 'SAY: Onward.\nPOSITION: b1\nMOVE: Leap to c3.\nAT_XY: 200, 800\nTO_XY: 300, 600';

function actions({ taskId, contextId }, bus) {
  const message = (text: string) => ({ messageId: crypto.randomUUID(), role: 'ROLE_AGENT', parts: [{ text }] });
  const status = (state: string, words?: string) => {
    const status = { state: `TASK_STATE_${state}`, message: words && message(words) };
    bus.publish(AgentEvent.statusUpdate(TaskStatusUpdateEvent.fromJSON({ taskId, contextId, status })));
  };
  const write = (text: string, append = false) => {
    const artifact = { artifactId: 'move', parts: [{ text }] };
    bus.publish(AgentEvent.artifactUpdate(TaskArtifactUpdateEvent.fromJSON({ taskId, contextId, artifact, append })));
  };
  const answer = (text = ANSWER) => {
    write(text.slice(0, 35));
    write(text.slice(35), true);
    status('COMPLETED');
  };
  /** Sends parts as they are given, in an artifact or with a status. */
  const send = (parts: object[], state = '') => {
    const update = {
      taskId,
      contextId,
      artifact: { artifactId: 'move', parts },
      status: { state: `TASK_STATE_${state}`, message: { ...message(''), parts } },
    };
    bus.publish(
      state
        ? AgentEvent.statusUpdate(TaskStatusUpdateEvent.fromJSON(update))
        : AgentEvent.artifactUpdate(TaskArtifactUpdateEvent.fromJSON(update)),
    );
  };
  return {
    status,
    send,
    answer,
    reply: (text: string) => bus.publish(AgentEvent.message(Message.fromJSON(message(text)))),
  };
}

export async function startAgent({
  version = '1.0',
  cardVersion = '',
  streaming = true,
  path = '',
  bare = false,
} = {}) {
  const ended = gate();
  const buses = new Map();
  const server = createServer((request, response) => void serve(request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    ended.open();
    server.close().closeAllConnections();
  });
  const url = `http://127.0.0.1:${(server.address() as any).port}${path}`;
  const about = {
    name: 'Sir Test',
    description: 'Plays.',
    version: '1',
    capabilities: { streaming },
    defaultInputModes: ['text/plain', 'image/jpeg'],
    defaultOutputModes: ['text/plain'],
    skills: [],
  };
  const modern = { ...about, supportedInterfaces: [{ url, protocolBinding: 'JSONRPC', protocolVersion: '1.0' }] };
  const agent = {
    url,
    card: ((cardVersion || version) === '1.0' ? modern : { ...about, url, protocolVersion: '0.3.0' }) as any,
    requests: [] as { method: string; authorization?: string }[],
    tasks: [] as { prompt: string; photos: Buffer[] }[],
    cancelled: 0,
    /** Resolves when the test is over. */
    ended: ended.opened,
    /** Returns true if it has answered the request itself. */
    intercept: (_request, _response): unknown => false,
    act: (task: ReturnType<typeof actions>): unknown => task.answer(),
  };
  const handler = new DefaultRequestHandler(AgentCard.fromJSON(modern), new InMemoryTaskStore(), {
    async execute(context, bus) {
      const { taskId: id, contextId, userMessage } = context;
      const of = (kind: string): any[] =>
        userMessage.parts.flatMap(({ content }) => (content?.$case === kind ? [content.value] : []));
      agent.tasks.push({ prompt: of('text').join('\n\n'), photos: of('raw').map((raw) => Buffer.from(raw)) });
      const status = { state: 'TASK_STATE_SUBMITTED' };
      if (!bare) bus.publish(AgentEvent.task(Task.fromJSON({ id, contextId, status })));
      buses.set(id, actions(context, bus));
      await agent.act(buses.get(id));
    },
    cancelTask: async (id) => buses.get(id).status('CANCELED'),
  });
  const rpc = version === '1.0' ? new JsonRpcTransportHandler(handler) : new LegacyJsonRpcTransportHandler(handler);

  async function serve(request, response) {
    const body = await text(request);
    const method = (body && JSON.parse(body).method) || request.url;
    agent.requests.push({ method, authorization: request.headers.authorization });
    if (/cancel/i.test(method)) agent.cancelled++;
    if (agent.intercept(request, response)) return;
    const json = (value) => response.setHeader('content-type', 'application/json').end(JSON.stringify(value));
    if (!body)
      return method === `${path}/.well-known/agent-card.json` ? json(agent.card) : response.writeHead(404).end();
    const answer: any = await rpc.handle(body, new ServerCallContext({ requestedVersion: version }));
    if (!(Symbol.asyncIterator in answer)) return json(answer);
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for await (const event of answer) response.write(`data: ${JSON.stringify(event)}\n\n`);
    response.end();
  }
  return agent;
}
