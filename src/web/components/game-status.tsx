// What a page says about a demo or an ended game, and the way to a rematch.
import { gamePath, nextPath } from '../../game/links.ts';
import type { Game } from '../../game/types.ts';
import type { Html } from '../render.ts';
import { ConfirmButton } from './form.tsx';

interface BannerProps {
  game: Game;
  page?: Parameters<typeof nextPath>[1];
  seat?: string;
}

/** An open page follows a `data-follow` link by itself. The manage page stays, since it has the ended game's report. */
function NextGame({ game, page = 'play', seat }: BannerProps): Html {
  return (
    <a href={nextPath(game, page) + (seat ? `?seat=${seat}` : '')} data-follow={page === 'manage' ? undefined : ''}>
      Go to the new game
    </a>
  );
}

export function GameBanners(props: BannerProps): Html {
  const { game } = props;
  const copy = ['Its manager can play it again, or you can ', <a href={`${gamePath(game)}/clone`}>make a copy</a>];
  return (
    <>
      {game.demo && (
        <p class="banner">
          <b>Scripted demo.</b> The board is drawn and the pieces read from a script. No model is called.
        </p>
      )}
      {game.ended && (
        <p class="banner ended">
          <b>This game has ended.</b> {game.nextId === null ? copy : <NextGame {...props} />}.
        </p>
      )}
    </>
  );
}

export function PlayAgainButton({ game, base }: { game: Game; base: string }): Html | null {
  if (game.nextId !== null) return null;
  return (
    <ConfirmButton id="again" action={`${base}/again`} label="Play again">
      The same people and pieces start at turn 1. This game ends, and its record is kept.
    </ConfirmButton>
  );
}
