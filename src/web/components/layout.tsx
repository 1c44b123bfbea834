import { raw } from 'hono/html';
import type { PropsWithChildren } from 'hono/jsx';
import { Words } from '../../documents/prose.tsx';
import { ASSETS, assetPath } from '../assets.ts';
import { type Html, render } from '../render.ts';
import { showsFeedback, useFeedback } from './feedback.tsx';
import { Lines } from './prose.tsx';

const STYLES = ['style.css', 'turn.css', 'board.css', 'replay.css', 'draft.css'];
const SCRIPTS = [...ASSETS.keys()].filter((name) => name.endsWith('.js'));

/** Unless a link has the prop `itemProp`, hono/jsx moves it to the end of the head, by searching the whole page. */
function AssetLink({ rel, name }: { rel: string; name: string }): Html {
  return <link rel={rel} href={assetPath(name)} itemProp={undefined} />;
}

const ASSET_TAGS = render(
  <>
    <AssetLink rel="icon" name="icon.svg" />
    {STYLES.map((name) => (
      <AssetLink rel="stylesheet" name={name} />
    ))}
    {SCRIPTS.map((name) => (
      <AssetLink rel="modulepreload" name={name} />
    ))}
    <script type="module" src={assetPath('web/client/main.js')} />
  </>,
);

/** Shows the feedback for a form that has left the page, with what was typed into it. */
function UnclaimedFeedback(): Html | null {
  const { error, notice, values = {} } = useFeedback() ?? {};
  const message = error ?? notice;
  if (!message) return null;
  const typed = Object.entries(values).flatMap(([name, value]) => (name === 'password' || !value ? [] : value));
  return (
    <div class="banner" role="alert">
      <p>{message}</p>
      {typed.length > 0 && (
        <p class="prose">
          You typed: <Lines text={typed.join('\n')} />
        </p>
      )}
    </div>
  );
}

interface LayoutProps {
  title: string;
  class?: string;
  /** The path of the page's live updates. */
  events?: string;
  nav?: Html;
}

export function Layout({ title, class: className, events, nav, children }: PropsWithChildren<LayoutProps>): Html {
  // biome-ignore lint/complexity/noUselessFragments: the fragment makes one element of the children
  const content = render(<>{children}</>);
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1, viewport-fit=cover" />
        <meta name="color-scheme" content="light dark" />
        <title>{title}</title>
        {ASSET_TAGS}
      </head>
      <body class={className} data-events={events}>
        <header class="top">
          <div class="bar spread">
            <a class="brand" href="/" aria-label="Piecemind home">
              <img src={assetPath('icon.svg')} alt="" width="28" height="28" />
              <span>Piecemind</span>
            </a>
            {nav}
          </div>
          <p id="connection" role="status" />
        </header>
        <main>
          {!showsFeedback(content) && <UnclaimedFeedback />}
          {content}
          <div id="announcer" class="unseen" role="log" />
        </main>
      </body>
    </html>
  );
  return raw(`<!doctype html>${page}`);
}

export function Title({ text }: { text: string }): Html {
  return (
    <h1>
      <Words text={text} />
    </h1>
  );
}

export function BackLink({ href, to }: { href: string; to: string }): Html {
  return (
    <nav aria-label="Back">
      <a href={href}>Back to {to}</a>
    </nav>
  );
}

/** A section that screen readers name by its heading. */
export function Section({
  id,
  title,
  class: className = 'stack',
  children,
}: PropsWithChildren<{ id: string; title: string; class?: string }>): Html {
  return (
    <section class={className} aria-labelledby={`${id}-title`}>
      <h2 id={`${id}-title`}>{title}</h2>
      {children}
    </section>
  );
}
