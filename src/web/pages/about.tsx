// The end of a player's page: the rules, the piece types and who is at the table.
import { Words } from '../../documents/prose.tsx';
import { gamePath } from '../../game/links.ts';
import type { Overview } from '../../services/games/games.ts';
import { PlayerChips } from '../components/chip.tsx';
import { Drawer } from '../components/fold.tsx';
import { PlayAgainButton } from '../components/game-status.tsx';
import { Prose } from '../components/prose.tsx';
import { memoize, type Part, part, partsOf, shortHash } from '../live/regions.ts';
import { type Html, render } from '../render.ts';
import type { WebTable } from '../table.ts';
import type { PlayContext } from './play-context.ts';

/** The key is a hash of the rules' text, because their id is given out again once a backup is restored. */
const rulesPart = memoize(({ game }: Overview, { services }: WebTable): Part => {
  const rules = services.games.rules(game);
  const draw = (): Html => (
    <Drawer id="rules-fold" summary="Rules">
      <Prose text={rules || 'The manager has not added the rules yet.'} />
    </Drawer>
  );
  return { id: 'about-rules', key: shortHash(rules), draw };
});

const typeParts = memoize(({ types }: Overview): Part[] => {
  const list = types.length > 0 && (
    <Drawer id="types-fold" summary="Piece types">
      {types.map(({ name, description }) => (
        <div>
          <h3>
            <Words text={name} />
          </h3>
          <Prose text={description} />
        </div>
      ))}
    </Drawer>
  );
  return partsOf({ 'about-types': list });
});

const playerChips = memoize(({ players }: Overview): Html => render(<PlayerChips players={players} />));

function Players({ context: { manager, overview, base } }: { context: PlayContext }): Html {
  const { game } = overview;
  const path = gamePath(game);
  return (
    <div class="stack">
      {playerChips(overview)}
      <p class="links">
        <a href={`${path}/board`}>Big screen</a>
        {(game.settings.openTable || manager) && <a href={`${path}?another`}>Add a player on this phone</a>}
        {manager && <a href={`${path}/manage`}>Manage</a>}
      </p>
      {manager && (
        <div class="actions">
          <PlayAgainButton game={game} base={base} />
        </div>
      )}
    </div>
  );
}

export function aboutParts(context: PlayContext): Part[] {
  const { table, overview } = context;
  return [rulesPart(overview, table), ...typeParts(overview), part('about-players', <Players context={context} />)];
}
