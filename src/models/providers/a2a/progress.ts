import { type Artifact, type Message, type Part, type StreamResponse, TaskState, type TaskStatus } from '@a2a-js/sdk';
import type { Reply } from '../../provider.ts';
import { splitThinkTags } from '../think-tags.ts';

const { TASK_STATE_UNSPECIFIED, TASK_STATE_SUBMITTED, TASK_STATE_WORKING, TASK_STATE_COMPLETED } = TaskState;

/** The start of a labelled line of the reply, such as "MOVE:". */
const LABEL = /^[A-Z_]{3,}:/;

/** Files are passed over, and a file's address is never fetched. */
function textOf(parts: Part[] = []): string {
  return parts
    .flatMap(({ content }) => {
      if (content?.$case === 'text') return content.value;
      return content?.$case === 'data' ? JSON.stringify(content.value) : [];
    })
    .join('\n');
}

/** Frameworks mark a part in its metadata, each under its own prefix. */
function markedWith(name: RegExp, value: RegExp): (part: Pick<Part, 'metadata'>) => boolean {
  return ({ metadata }) =>
    Object.entries(metadata ?? {}).some(([key, mark]) => name.test(key) && value.test(String(mark)));
}

/** ADK writes `adk_thought`. */
const isThought = markedWith(/(^|[_:./])thought$/i, /^true$/);
/** A call of the agent's own tools, or its result, which ADK marks with `adk_type`. It is neither thought nor said. */
const isToolUse = markedWith(/(^|_)type$/, /^function_/);

/** What an agent has said of one task so far. */
export class TaskProgress {
  taskId = '';
  state = TASK_STATE_UNSPECIFIED;
  /** The words that came with the present state. */
  words = '';
  readonly #artifacts = new Map<string, string>();
  readonly #remarks: string[] = [];
  readonly #thoughts: string[] = [];

  constructor(private readonly onText: (delta: string) => void) {}

  get isWorking(): boolean {
    return [TASK_STATE_UNSPECIFIED, TASK_STATE_SUBMITTED, TASK_STATE_WORKING].includes(this.state);
  }

  add({ payload }: StreamResponse): void {
    if (payload?.$case === 'task') {
      this.taskId = payload.value.id;
      for (const artifact of payload.value.artifacts) this.#addArtifact(artifact, false);
      this.#setStatus(payload.value.status);
    } else if (payload?.$case === 'statusUpdate') {
      this.taskId = payload.value.taskId;
      this.#setStatus(payload.value.status);
    } else if (payload?.$case === 'artifactUpdate') {
      this.taskId = payload.value.taskId;
      if (payload.value.artifact) this.#addArtifact(payload.value.artifact, payload.value.append);
    } else if (payload?.$case === 'message') {
      this.#remark(textOf(this.#saidIn(payload.value)));
      // A message with no task is the whole answer.
      if (!this.taskId) this.state = TASK_STATE_COMPLETED;
    }
  }

  /** The parts that may hold the answer. Thoughts are taken out and kept apart, so that no move comes from one. */
  #saidIn(whole: Message | Artifact | undefined): Part[] {
    const parts = whole?.parts.filter((part) => !isToolUse(part)) ?? [];
    const thoughts = whole && isThought(whole) ? parts : parts.filter(isThought);
    for (const thought of thoughts.map((part) => textOf([part]))) {
      // A task that is polled repeats all that it holds.
      if (this.#thoughts.includes(thought)) continue;
      this.#thoughts.push(thought);
      this.onText(`${thought}\n`);
    }
    return parts.filter((part) => !thoughts.includes(part));
  }

  #addArtifact(artifact: Artifact, append: boolean): void {
    const [{ artifactId }, parts] = [artifact, this.#saidIn(artifact)];
    if (parts.length === 0) return;
    const before = this.#artifacts.get(artifactId) ?? '';
    // A stored task holds each streamed chunk as a part, cut anywhere. Only a label is sure to begin a line.
    const added = parts.map((part) => textOf([part]));
    const joined = added.reduce((all, next) => all + (/[^\n]$/.test(all) && LABEL.test(next) ? '\n' : '') + next, '');
    const text = append ? before + joined : joined;
    this.#artifacts.set(artifactId, text);
    if (text !== before) this.onText(text.startsWith(before) ? text.slice(before.length) : `\n${text}`);
  }

  #setStatus(status: TaskStatus | undefined): void {
    this.state = status?.state ?? this.state;
    this.words = textOf(this.#saidIn(status?.message));
    if (this.isWorking || this.state === TASK_STATE_COMPLETED) this.#remark(this.words);
  }

  #remark(text: string): void {
    if (!text.trim() || text === this.#remarks.at(-1)) return;
    this.#remarks.push(text);
    this.onText(`${text}\n`);
  }

  /** The artifacts are the answer; with none, the last message is. The other messages count as thinking. */
  reply(): Reply {
    const made = [...this.#artifacts.values()].join('\n').trim();
    const answer = made || (this.#remarks.at(-1) ?? '');
    const { thinking, text } = splitThinkTags(answer);
    const remarks = this.#remarks.filter((remark) => !answer.includes(remark.trim()));
    return { thinking: [...this.#thoughts, ...remarks, thinking].join('\n').trim(), text, toolCalls: [], native: null };
  }
}
