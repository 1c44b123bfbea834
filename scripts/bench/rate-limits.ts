// A turn of 32 pieces on a key with tight limits. The stand-in names each refusal's wait, and sends no other header.
import { setTimeout as sleep } from 'node:timers/promises';
import { RateLimits } from '../../test/stand-ins/rate-limits.ts';
import { until } from '../../test/support/basics.ts';
import { answerOver, phonePhoto, type Row, RULES, seconds, withRig } from './common.ts';

const PIECES = 32;
const CALL_MS = 8000;
const TOKENS_A_MINUTE = 80_000;

function playUnder(options: ConstructorParameters<typeof RateLimits>[0], photo, env = {}) {
  return withRig(async (rig) => {
    const { table, player, threadsReady } = await rig.newGame(PIECES, RULES);
    await threadsReady();
    await sleep(6000);
    answerOver(rig, PIECES, CALL_MS);
    const limits = new RateLimits({ ...options, tells: 'wait' });
    rig.model.limits = limits;
    const posted = player.post('', [photo]);
    await until(() => table.sheets(1)[0], 180_000);
    const moves = table.moves(1).filter(({ text }) => text.includes('MOVE'));
    return {
      failed: PIECES - moves.length,
      took: (Math.max(...moves.map(({ message }) => message.at)) - posted.at) / 1000,
      tokens: rig.model.calls.reduce((sum, { usage }) => sum + usage.input_tokens, 0),
      limits,
    };
  }, env);
}

/** `leastS` is how long the limit alone takes to let every piece through. */
function rowsOf(name: string, { failed, took, limits }: Awaited<ReturnType<typeof playUnder>>, leastS: number): Row[] {
  const longest = 1.25 * leastS + CALL_MS / 1000;
  const most = limits.mostRefusalsOfAPiece;
  return [
    { measure: `32 pieces at ${name}: pieces that fail`, result: String(failed), target: 'none', holds: failed === 0 },
    {
      measure: 'the same: refusals of one piece at most, and in all',
      result: `${most}, ${limits.refused.length}`,
      target: 'at most 3 a piece',
      holds: most <= 3,
    },
    {
      measure: 'the same: photo to last embed',
      result: seconds(took),
      target: `at most ${seconds(longest)}`,
      holds: took <= longest,
    },
  ];
}

export async function rateLimits(): Promise<Row[]> {
  const photo = await phonePhoto();
  const byRequests = await playUnder({ requestsASecond: 1 }, photo);
  // Anthropic does not count tokens that are read from the cache, so with the cache this limit would not be met.
  const byTokens = await playUnder({ tokensAMinute: TOKENS_A_MINUTE }, photo, { PIECEMIND_CACHE_WARMUP: 'off' });
  return [
    ...rowsOf('one request a second', byRequests, PIECES),
    ...rowsOf('80,000 tokens a minute, uncached', byTokens, (byTokens.tokens / TOKENS_A_MINUTE - 1) * 60),
  ];
}
