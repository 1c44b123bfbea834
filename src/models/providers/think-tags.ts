import { splitTemplate } from '../../game/reply/chat-template.ts';
import { joinParts } from '../../game/text.ts';

/**
 * Separates inline reasoning from the answer. What runs on past the end of the turn stays in the text, for the reply's
 * reader to set aside: as thinking, it would make the model seem to have a thinking channel. `thoughts` are
 * those that came apart from the answer.
 */
export function splitThinkTags(content: string, thoughts: string[] = []): { thinking: string; text: string } {
  const { thinking, text, runOn } = splitTemplate(content);
  return { thinking: joinParts([...thoughts, thinking]), text: text + runOn };
}
