import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Context } from '../interactions/context.ts';
import type { View } from '../views/components.ts';

/** Progress is shown no more often than this, to stay within Discord's rate limit. */
const PROGRESS_MS = 2000;

/** Shows a view, and keeps that message current until a model's `work` is over. */
export async function follow(context: Context, draw: () => View, work: Promise<void>): Promise<undefined> {
  const over = work.then(() => true);
  let shown = draw();
  await context.show(shown);
  for (let isOver = false; !isOver; ) {
    isOver = await Promise.race([over, sleep(PROGRESS_MS, false, { ref: false })]);
    if (!context.table.client.isReady()) return;
    const view = draw();
    if (isDeepStrictEqual(view, shown)) continue;
    try {
      await context.revise(view);
      shown = view;
    } catch (error) {
      // Progress that cannot be shown is no loss, as long as the outcome is.
      if (isOver) throw error;
    }
  }
}
