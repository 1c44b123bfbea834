// A game is really played for 1,000 turns. Its next turns then alternate with the first turns of new games.

import { until } from '../../test/support/basics.ts';
import { PHOTO } from '../../test/support/photos.ts';
import { memoryMb, percentile, phonePhoto, type Row, RULES, withRig } from './common.ts';

const [EARLIER, PIECES, SAMPLES] = [1000, 4, 61];

export function longGame(): Promise<Row[]> {
  return withRig(async (rig) => {
    // With no model time and no rate limit to hide behind, all that is measured is ours.
    rig.discord.windowMs = 1;
    rig.model.keepsBodies = false;
    async function play({ table, player }, photo) {
      const from = table.channel.messages.length;
      const { at } = player.post('', [photo]);
      const since = () => table.channel.messages.slice(from);
      await until(() => since().at(-1).content.includes('’s moves') && since()[1].content.includes('All 4'));
      return since().at(-1).at - at;
    }
    const old = await rig.newGame(PIECES, RULES);
    const memory: number[] = [];
    for (let turn = 1; turn <= EARLIER; turn++) {
      await play(old, PHOTO);
      memory.push(memoryMb(rig, 'VmRSS'));
    }
    const photo = await phonePhoto();
    const times = { first: [] as number[], late: [] as number[] };
    for (let sample = 0; sample < SAMPLES; sample++) {
      const fresh = await rig.newGame(PIECES, RULES);
      await fresh.threadsReady();
      const pair = [
        [times.first, fresh],
        [times.late, old],
      ] as const;
      for (const [into, game] of sample % 2 ? pair : pair.toReversed()) into.push(await play(game, photo));
    }
    const ratio = percentile(times.late, 0.5) / percentile(times.first, 0.5);
    const growth = percentile(memory.slice(-100), 0.5) / percentile(memory.slice(200, 300), 0.5);
    return [
      {
        measure: 'a turn after 1,000 others, against a first turn',
        result: `${ratio.toFixed(2)} ×`,
        target: 'at most 1.1 ×',
        holds: ratio <= 1.1,
      },
      { measure: 'memory in turns 901 to 1,000, against turns 201 to 300', result: `${growth.toFixed(2)} ×` },
    ];
  });
}
