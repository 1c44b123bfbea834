import { splitTemplate } from '../../game/reply/chat-template.ts';

/**
 * Separates inline reasoning from the answer. What runs on past the end of the turn stays in the text, for the reply's
 * reader to set aside: as thinking, it would make the model seem to have a thinking channel.
 */
export function splitThinkTags(content: string): { thinking: string; text: string } {
  const { thinking, text, runOn } = splitTemplate(content);
  return { thinking, text: text + runOn };
}
