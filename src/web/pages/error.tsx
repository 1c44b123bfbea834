import { Layout } from '../components/layout.tsx';
import { type Html, renderPage } from '../render.ts';

export function errorPage(message: string, status: number, joinPath?: string): Html {
  const title = { 403: 'Not your table', 404: 'Nothing here' }[status] ?? 'That did not work';
  return renderPage(
    <Layout title={title} class="narrow">
      <section class="card stack">
        <h1>{title}</h1>
        <p role="alert">{message}</p>
        {joinPath && (
          <a class="button" href={joinPath}>
            Go to the game's join page
          </a>
        )}
        <a class={joinPath ? 'button quiet' : 'button'} href="/">
          Go to the start
        </a>
      </section>
    </Layout>,
  );
}
