import type { Child } from 'hono/jsx';
import { Emphasised } from '../../documents/prose.tsx';
import { directionOf, hasRightToLeft } from '../../game/direction.ts';
import type { Html } from '../render.ts';

/**
 * Text of several lines, for an element that keeps line breaks. Each line has its own direction, since rules, prompts and
 * thinking may mix languages. `markdown` is for a model's text.
 */
export function Lines({ text, markdown }: { text: string; markdown?: boolean }): Html {
  const write = (some: string): Html | string => (markdown ? <Emphasised text={some} /> : some);
  if (!hasRightToLeft(text)) return <>{write(text)}</>;
  return (
    <>
      {text.split('\n').map((line) => (
        <span class="own-line" dir={directionOf(line)}>
          {write(line)}
          {'\n'}
        </span>
      ))}
    </>
  );
}

export function Prose({ text, class: className = 'prose' }: { text: string; class?: string }): Html {
  return (
    <p class={className}>
      <Lines text={text} />
    </p>
  );
}

/** Screen readers say it when it arrives. */
export function Warning({ text }: { text: string }): Html {
  return (
    <p class="warning" data-announce={text}>
      {text}
    </p>
  );
}

/** One entry of a `dl`. */
export function Term({ name, text }: { name: Child; text: string }): Html {
  return (
    <>
      <dt>{name}</dt>
      <dd>{text}</dd>
    </>
  );
}
