// A first turn of chess in which Ben has three lost pawns, Dee has one, and three pieces have left the board.
import { CHESS_PHOTO, chessAnswer, setUpChess } from './chess.ts';

const ABSENT = { b2: 'lost', d2: 'lost', g2: 'lost', h7: 'lost', a7: 'off', b8: 'off', c1: 'off' };

export async function playWithAbsentees(playtest, autoBench = true) {
  const players = await setUpChess(playtest);
  await playtest.ana.run('/game settings', { auto_bench: autoBench });
  playtest.model.script = ({ piece }) => chessAnswer(piece, ABSENT);
  await playtest.play(1, '', CHESS_PHOTO);
  // From now on a piece that is asked finds itself.
  playtest.model.script = ({ piece }) => chessAnswer(piece, {});
  return players;
}

/** The point in the photo that a piece was last told it stands at. */
export function toldTo({ model }, piece: string) {
  return /stands at (\d+), (\d+)/
    .exec(model.lastPrompt(piece) ?? '')
    ?.slice(1)
    .map(Number);
}
