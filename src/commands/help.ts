import type { Command } from '../discord/interactions/command.ts';
import { BRAND_COLOUR, howToPlayATurn } from '../discord/views/panel.ts';

function helpText(readsMessages: boolean): string {
  const how = readsMessages
    ? 'write in its thread, or use **My pieces** or `/instruct`'
    : 'use **My pieces** or `/instruct`';
  return [
    'Every piece on the board thinks for itself. You instruct yours, and the people at the table move them.',
    '',
    "**1. Get a piece.** On the game's panel (`/game show` brings it up), take a side or a piece, or press **New piece**.",
    `**2. Instruct it.** To do that, ${how}. That holds until you change it.`,
    `**3. Play a turn.** Any player can ${howToPlayATurn(readsMessages)}. Every piece reads the caption.`,
    '**4. Move the pieces.** The turn ends with a map and a numbered sheet. Settle what is marked ⚠️, then do what each line says.',
    '',
    'A move that cannot be played? Open the piece for **Rethink** or **Ruling**. A ring on the wrong piece? **Point it out**. Captured? Just take it off. Reinforcements? **New piece**. A bad photo? `/turn undo`. Just chatting? Start with `//`.',
    '',
    '**To run a game:** `/newgame` with your rulebook, then **Draft the pieces** or `/piecetype add`. `/game` has the rest.',
  ].join('\n');
}

export const help: Command = {
  description: 'How to play',
  run: ({ table }) => ({
    embeds: [{ title: 'How to play', description: helpText(table.readsMessages), color: BRAND_COLOUR }],
  }),
};
