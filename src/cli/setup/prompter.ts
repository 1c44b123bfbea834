import { createInterface, type Interface } from 'node:readline';
import { Writable } from 'node:stream';

/** Asks for secrets without showing them. Answers may also be piped in, one a line. */
export class Prompter {
  readonly #readline: Interface;
  readonly #lines: AsyncIterator<string>;

  constructor() {
    const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
    this.#readline = createInterface({ input: process.stdin, output: nowhere, terminal: process.stdin.isTTY });
    this.#readline.on('SIGINT', () => {
      console.log('\nNothing was saved.');
      process.exit(130);
    });
    this.#lines = this.#readline[Symbol.asyncIterator]();
  }

  /** Undefined once the input has ended. */
  async secret(question: string): Promise<string | undefined> {
    process.stdout.write(question);
    const { value, done } = await this.#lines.next();
    process.stdout.write('\n');
    return done ? undefined : value.trim().replace(/^(["'])(.*)\1$/, '$2');
  }

  close(): void {
    this.#readline.close();
  }
}
