import type { PropsWithChildren } from 'hono/jsx';
import { type Html, render } from '../render.ts';
import { showsFeedback } from './feedback.tsx';

interface FoldProps {
  id: string;
  summary: string | Html;
  open?: boolean;
  class?: string;
}

/** It opens to show a form's feedback. By its ids, the page's script keeps it open and focused through a live update. */
export function Fold({ id, summary, open, class: className = 'fold', children }: PropsWithChildren<FoldProps>): Html {
  const content = render(<div class="stack">{children}</div>);
  return (
    <details id={id} class={className} open={open || showsFeedback(content)}>
      <summary id={`${id}-summary`}>{summary}</summary>
      {content}
    </details>
  );
}

/** A fold that looks like a card. */
export function Drawer(props: PropsWithChildren<Omit<FoldProps, 'class'>>): Html {
  return <Fold {...props} class="card drawer" />;
}
