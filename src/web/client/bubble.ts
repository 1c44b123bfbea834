// Shows each speech above the camera button as it arrives, since its line may be screens away.
import { findAll } from './dom.ts';
import { isMine } from './mine.ts';
import { Timer } from './timer.ts';

/** Answers come in bursts. Few wait their turn here, so that the bubble is gone soon after the last. */
const MOST_WAITING = 2;

/** Long enough to take in what has appeared, and to read it aloud. */
export function readingMs({ textContent }: Element): number {
  return Math.min(9000, 1500 + 45 * (textContent?.length ?? 0));
}

function speakers(): HTMLElement[] {
  return findAll('#move-list > * > .line').filter((line) => line.querySelector('.speech'));
}

/** A line is drawn again for a tick or a ruling, and its piece has then said nothing new. */
function saidBy(line: Element): string {
  return `${line.parentElement?.id} ${line.querySelector('.speech')?.textContent}`;
}

/** The bubble would only repeat a line that is in view, and cover another. */
function isInView(line: Element): boolean {
  const { top, bottom, height } = line.getBoundingClientRect();
  const floor = document.querySelector('.dock')?.getBoundingClientRect().top ?? window.innerHeight;
  return height > 0 && top > 0 && bottom < floor;
}

function fill(bubble: HTMLElement, line: HTMLElement): void {
  const copy = (selector: string): Node | string => line.querySelector(selector)?.cloneNode(true) ?? '';
  const words = Object.assign(document.createElement('span'), { className: 'words' });
  words.append(copy('.gist > b'), copy('.speech'));
  bubble.className = [...line.classList].filter((name) => /^(colour-|mixed|[rgb]-)/.test(name)).join(' ');
  bubble.replaceChildren(copy('.number'), words);
}

export function startBubble(): void {
  const bubble = document.getElementById('bubble');
  if (!bubble) return;
  const heard = new Set(speakers().map(saidBy));
  let waiting: HTMLElement[] = [];
  const timer = new Timer();
  const showNext = (): void => {
    const line = waiting.pop();
    if (line) fill(bubble, line);
    bubble.hidden = !line;
    if (line) timer.start(readingMs(bubble), showNext);
  };
  const dismiss = (): void => {
    waiting = [];
    showNext();
  };
  document.addEventListener('patched', () => {
    const fresh = speakers().filter((line) => !heard.has(saidBy(line)));
    for (const line of fresh) heard.add(saidBy(line));
    // An undo brings an old turn back, and someone who is typing needs the room.
    if (document.querySelector('#turn-undone, textarea:focus, input[type=text]:focus')) return dismiss();
    // The last is shown first: the player's own pieces, and otherwise the newest.
    waiting = [...waiting, ...fresh.filter((line) => !isInView(line))]
      .sort((a, b) => Number(isMine(a)) - Number(isMine(b)))
      .slice(-MOST_WAITING);
    if (bubble.hidden) showNext();
  });
  document.addEventListener('click', dismiss);
}
