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

type DrawerProps = Omit<FoldProps, 'class'> & { plain?: boolean };

/** A fold that looks like a card. A `plain` one is only the card, for what is the next thing to do. */
export function Drawer({ plain, ...props }: PropsWithChildren<DrawerProps>): Html {
  return plain ? <div class="card stack">{props.children}</div> : <Fold {...props} class="card drawer" />;
}
