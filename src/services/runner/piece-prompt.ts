import { buildPrompt, type Prompt, type PromptInput } from '../../game/prompt/prompt.ts';
import { isAgent } from '../../models/providers/a2a/agents.ts';

const NO_DICE =
  'You cannot roll dice, and must never invent a roll. When the rules call for dice, say in your MOVE what the players should roll for you, and what you do on each result.';

/** An outside agent cannot call our tools, so its prompt offers none. */
export function piecePrompt(input: PromptInput): Prompt {
  if (!isAgent(input.model)) return buildPrompt(input);
  const prompt = buildPrompt({ ...input, dice: false, zoom: false });
  return input.dice ? { ...prompt, shared: `${prompt.shared}\n${NO_DICE}` } : prompt;
}
