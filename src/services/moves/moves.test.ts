import { expect, test } from 'vitest';
import { engineOn } from '../../../test/support/engine.ts';

test('a retry takes the model that is chosen now, and a rethink keeps the one that gave the move', async () => {
  const [first, second] = ['anthropic/claude-sonnet-5-5', 'anthropic/claude-opus-5-5'];
  const { model, services, newGame } = await engineOn('anthropic', { PIECEMIND_MODELS: `${first},${second}` });
  const { actor, play, over } = newGame({ count: 2 });
  model.script = ({ piece, earlier }) => piece === 'ant 1' && earlier === 0 && { error: { status: 400 } };
  const { moves } = await play();
  services.games.edit(actor(), { settings: { model: second } });
  services.moves.retry(actor());
  services.moves.rethink(actor(), moves[1].id, 'No.');
  expect((await over()).answers).toMatchObject([
    { state: 'moved', model: second },
    { state: 'moved', model: first },
  ]);
});
