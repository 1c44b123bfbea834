import { UserError } from '../game/errors.ts';
import { LIMITS, megabytes } from '../game/limits.ts';
import { cleanText, countCharacters, optionalText, plural } from '../game/text.ts';
import { decodeText, describeGuess } from './decode-text.ts';

export interface RulesFile {
  rules: string;
  /** Says how much was read. */
  receipt: string;
}

export function documentTooLarge(): UserError {
  return new UserError(
    `That file is over the limit of ${megabytes(LIMITS.documentBytes)}. Send a smaller one, such as the text alone.`,
    'too-large',
  );
}

export async function readRulesFile(bytes: Buffer): Promise<RulesFile> {
  if (bytes.length > LIMITS.documentBytes) throw documentTooLarge();
  const decoded = decodeText(bytes);
  if (!decoded) throw new UserError('That file is not text. Save the rules as a .txt or .md file and send that.');
  const rules = optionalText('rules', decoded.text);
  if (!rules) throw new UserError('That file has no text in it. Check that it was saved, and send it again.');
  return {
    rules,
    receipt: `Read ${plural(countCharacters(rules), 'character')} of rules. ${describeGuess(decoded)}`.trim(),
  };
}

/** A form comes filled with the `current` rules, and a file replaces those. Anything else that was typed is kept after it. */
export function combineRules(
  typed: string | undefined,
  file: RulesFile | undefined,
  current = '',
): Partial<RulesFile> & { receipt: string } {
  if (!file) return { rules: typed, receipt: '' };
  const words = cleanText(typed ?? '');
  if (!words || words === current) return file;
  return { rules: `${file.rules}\n\n${words}`, receipt: `${file.receipt} What you typed was added after them.` };
}
