import { expect, test } from 'vitest';
import { pond } from '../../../test/support/pond.ts';

test('a thread that is behind is told of the move that counts, and not of one that a rethink has replaced', async () => {
  const { services, store, game, ana, play, answer, piece, moveOf } = await pond();
  const { id: pieceId, name } = piece('Red frog 1');
  store.channels.link(game.id, { channelId: '1', guildId: '2', heardId: '0' });
  const thread = store.threads.add({
    gameId: game.id,
    pieceId,
    channelId: '1',
    userId: '3',
    name,
    visibility: 'private',
  });
  const untold = () => store.threads.untoldMoveId(thread, ana.player.id);
  function postSheet() {
    const { id, turnId } = moveOf(name);
    const post = store.posts.add({ gameId: game.id, turnId, kind: 'sheet', moveIds: [id], afterId: '0', drawn: '' });
    store.posts.update(post.id, { messageId: String(id) });
    return id;
  }
  await play();
  const first = postSheet();
  expect(untold()).toBe(first);
  services.moves.rethink(ana, first, 'No.');
  answer();
  expect(untold()).toBeUndefined();
  const second = postSheet();
  expect(untold()).toBe(second);
});
