import type { Colour } from '../../game/colours.ts';
import type { Player } from '../../game/types.ts';
import { colourClass } from '../assets.ts';
import type { Html } from '../render.ts';

/** A player's name in their colour. */
export function Chip({ player: { name, colour } }: { player: { name: string; colour: Colour } }): Html {
  return (
    <span class={`chip ${colourClass(colour)}`}>
      <bdi class="clipped">{name}</bdi>
    </span>
  );
}

export function PlayerChips({ players }: { players: Player[] }): Html {
  return (
    <p class="chips">
      <span class="hint">At the table:</span>{' '}
      {players.map((player) => (
        <Chip player={player} />
      ))}
    </p>
  );
}
