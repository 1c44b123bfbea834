import { labelsOf } from '../stand-ins/discord/reading.ts';
import { playtestWithGame } from './playtest.ts';

export const toldIn = (thread) => thread.messages.filter((message) => labelsOf(message).includes('Open'));

export async function playedWith(plan) {
  const playtest = await playtestWithGame();
  playtest.model.script = () => plan;
  await playtest.play(1);
  return { playtest, scout: playtest.move(1, 'scout') as any };
}

export const open = (playtest, person, turn, piece) => person.press(playtest.move(turn, piece).message, piece);

export const pieces = (moves) => moves.map(({ piece }) => piece).sort();

export const carriesMove = ({ method, body }) => method === 'POST' && JSON.stringify(body).includes('MOVE: ');
