import type { Connection, Reply } from '../../provider.ts';
import { splitThinkTags } from '../think-tags.ts';

/** Gathers a reply's thinking and its answer as they arrive, and shows both live. */
export class ReplyBuffer {
  #thought = '';
  #said = '';

  constructor(private readonly connection: Connection) {}

  get isThinking(): boolean {
    return this.#thought !== '' && this.#said === '';
  }

  add(thought: string, said: string): void {
    this.#thought += thought;
    if (thought || said) this.connection.onText(thought + (said && this.isThinking ? '\n\n' : '') + said);
    this.#said += said;
  }

  split(): Pick<Reply, 'thinking' | 'text'> {
    return splitThinkTags(this.#said, [this.#thought]);
  }
}
