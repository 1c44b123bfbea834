import { encode } from 'uqr';
import { gamePath, LOCAL_ONLY_ADVICE, type Site } from '../../game/links.ts';
import type { Game } from '../../game/types.ts';
import type { Html } from '../render.ts';

export function QrCode({ url, label }: { url: string; label: string }): Html {
  const { data, size } = encode(url, { border: 3 });
  // Each dark module is a unit square: "M4 7h1v1h-1z" is the one in column 4 of row 7.
  const squares = data.flatMap((row, y) => row.flatMap((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : []))).join('');
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={label} shape-rendering="crispEdges">
      <rect width={size} height={size} fill="#fff" />
      <path d={squares} />
    </svg>
  );
}

/** The clipboard is not available over plain HTTP, so one tap selects the link instead. */
export function LinkBox({ url }: { url: string }): Html {
  return <p class="link">{url}</p>;
}

/** A browser would break a line between the hyphens of a flag such as `--lan`. */
function UnbrokenFlags({ text }: { text: string }): Html {
  return <>{text.split(/(--\w+)/).map((words, at) => (at % 2 ? <span class="unbroken">{words}</span> : words))}</>;
}

export function Invitation({ game, site }: { game: Game; site: Site }): Html {
  if (game.ended) return <p class="card invite hint">This game has ended.</p>;
  const url = site.url + gamePath(game);
  const { openTable } = game.settings;
  return (
    <div class="card invite">
      {openTable && !site.localOnly && <QrCode url={url} label="QR code to join the game" />}
      <p class="code">
        <span class="unseen">Code </span>
        {game.code}
      </p>
      {openTable ? <LinkBox url={url} /> : <p class="hint">The table is closed, so nobody new can join on the web.</p>}
      {openTable && site.localOnly && (
        <p class="warning">
          <UnbrokenFlags text={LOCAL_ONLY_ADVICE} /> A QR code then appears here.
        </p>
      )}
    </div>
  );
}
