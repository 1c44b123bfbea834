import type { PropsWithChildren } from 'hono/jsx';
import type { Html } from '../render.ts';

interface FoldProps {
  id: string;
  summary: string | Html;
  open?: boolean;
  class?: string;
}

/** A disclosure. By its ids, the page's script keeps it open and focused through a live update. */
export function Fold({ id, summary, open, class: className = 'fold', children }: PropsWithChildren<FoldProps>): Html {
  return (
    <details id={id} class={className} open={open}>
      <summary id={`${id}-summary`}>{summary}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}

/** A fold that looks like a card. */
export function Drawer(props: PropsWithChildren<Omit<FoldProps, 'class'>>): Html {
  return <Fold {...props} class="card drawer" />;
}
