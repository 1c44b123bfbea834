import { LinkButton } from '../components/form.tsx';
import { Layout } from '../components/layout.tsx';
import type { Html } from '../render.ts';

export function errorPage(message: string, status: number, joinPath?: string): Html {
  const title = { 403: 'Not your table', 404: 'Nothing here' }[status] ?? 'That did not work';
  return (
    <Layout title={title}>
      <section class="card stack">
        <h1>{title}</h1>
        <p role="alert">{message}</p>
        {joinPath && <LinkButton href={joinPath} label="Go to the game's join page" variant="primary" />}
        <LinkButton href="/" label="Go to the start" variant={joinPath ? 'quiet' : 'primary'} />
      </section>
    </Layout>
  );
}
