import OpenAI from 'openai';
import { z } from 'zod';
import type { ProviderSetup } from '../../catalogue.ts';
import { ModelFault } from '../../faults.ts';
import { FILE_LIFE_SECONDS, type FileStore } from '../../provider.ts';
import { ResponsesClient } from './client.ts';
import { failureOf, faultOf, lacksRoute } from './failures.ts';

const fileShape = z.object({ id: z.string().min(1) });

export class OpenAiFiles implements FileStore {
  /** False once the server has shown that it keeps no files, or that no call could refer to one. */
  usable = true;
  /** Whether the server is known to have the Responses API, which alone takes a photo by its id. */
  hasResponses = false;

  constructor(private readonly setup: ProviderSetup) {}

  #giveUp(): ModelFault {
    this.usable = false;
    return new ModelFault('rejected', `${this.setup.label} keeps no photos at this address.`, {});
  }

  /** Probes for the Responses API with an empty request. That is free, and only a server with the path calls it bad. */
  async #findResponses(signal: AbortSignal): Promise<boolean> {
    try {
      await new ResponsesClient(this.setup).responses.create({ store: false }, { signal }).asResponse();
      return false;
    } catch (error) {
      const status = failureOf(error)?.status;
      if (lacksRoute(error)) return false;
      if (status === 400 || status === 404 || status === 422) return true;
      throw error;
    }
  }

  async upload(jpeg: Buffer, signal: AbortSignal): Promise<string> {
    try {
      this.hasResponses ||= await this.#findResponses(signal);
      if (!this.hasResponses) throw this.#giveUp();
      const stored = await new ResponsesClient(this.setup).files.create(
        {
          // OpenAI tells a picture by the ending of its name.
          file: await OpenAI.toFile(jpeg, 'board.jpg', { type: 'image/jpeg' }),
          purpose: 'vision',
          expires_after: { anchor: 'created_at', seconds: FILE_LIFE_SECONDS },
        },
        { signal },
      );
      const id = fileShape.safeParse(stored).data?.id;
      if (!id) throw this.#giveUp();
      return id;
    } catch (error) {
      throw lacksRoute(error) || error instanceof OpenAI.NotFoundError
        ? this.#giveUp()
        : faultOf(error, this.setup, '');
    }
  }

  async delete(id: string, signal: AbortSignal): Promise<void> {
    try {
      await new ResponsesClient(this.setup).files.delete(id, { signal });
    } catch (error) {
      if (!(error instanceof OpenAI.NotFoundError)) throw faultOf(error, this.setup, '');
    }
  }
}
