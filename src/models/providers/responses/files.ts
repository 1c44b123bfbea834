import { z } from 'zod';
import type { ProviderSetup } from '../../catalogue.ts';
import { ModelFault } from '../../faults.ts';
import { FILE_LIFE_SECONDS, type FileStore } from '../../provider.ts';
import { ask, send } from '../wire.ts';
import { failureOf, faultOf, lacksRoute } from './failures.ts';

const fileShape = z.object({ id: z.string().min(1) });

export class OpenAiFiles implements FileStore {
  /** False once the server has shown that it keeps no files, or that no call could refer to one. */
  usable = true;
  /** Whether the server is known to have the Responses API, which alone takes a photo by its id. */
  hasResponses = false;

  constructor(private readonly setup: ProviderSetup) {}

  /** Probes for the Responses API with an empty request. That is free, and only a server with the path calls it bad. */
  async #findResponses(signal: AbortSignal): Promise<boolean> {
    try {
      await send(this.setup, `${this.setup.url}/responses`, { body: { store: false }, signal });
      return false;
    } catch (error) {
      const status = failureOf(error)?.status;
      if (lacksRoute(error)) return false;
      if (status === 400 || status === 404 || status === 422) return true;
      throw error;
    }
  }

  async upload(jpeg: Buffer, signal: AbortSignal): Promise<string> {
    const body = new FormData();
    // OpenAI tells a picture by the ending of its name.
    body.set('file', new File([jpeg as Uint8Array<ArrayBuffer>], 'board.jpg', { type: 'image/jpeg' }));
    body.set('purpose', 'vision');
    body.set('expires_after[anchor]', 'created_at');
    body.set('expires_after[seconds]', String(FILE_LIFE_SECONDS));
    try {
      this.hasResponses ||= await this.#findResponses(signal);
      const stored = this.hasResponses && (await ask(this.setup, `${this.setup.url}/files`, { body, signal }));
      const id = fileShape.safeParse(stored).data?.id;
      if (id) return id;
    } catch (error) {
      if (!lacksRoute(error) && failureOf(error)?.status !== 404) throw faultOf(error, this.setup, '');
    }
    this.usable = false;
    throw new ModelFault('rejected', `${this.setup.label} keeps no photos at this address.`, {});
  }

  async delete(id: string, signal: AbortSignal): Promise<void> {
    try {
      await ask(this.setup, `${this.setup.url}/files/${encodeURIComponent(id)}`, { method: 'delete', signal });
    } catch (error) {
      if (failureOf(error)?.status !== 404) throw faultOf(error, this.setup, '');
    }
  }
}
