import { gate, until } from './basics.ts';
import { PHOTO } from './photos.ts';
import { playtestWithGame } from './playtest.ts';

/** Turn 1, with scout's move posted and tower still thinking. */
export async function halfPlayed() {
  const playtest = await playtestWithGame();
  playtest.model.script = ({ piece, earlier }) => piece === 'tower' && earlier === 0 && { during: gate().opened };
  await playtest.ben.run('/instruct', { text: 'As it was.' });
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.move(1, 'scout') && playtest.model.inFlight === 1);
  await playtest.ben.run('/instruct', { text: 'Changed since.' });
  return playtest;
}
