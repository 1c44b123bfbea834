// Tells whether a message in a piece's thread is an instruction, and reads its text.
import type { APIAttachment, APIMessage } from 'discord.js';
import { decodeText } from '../../documents/decode-text.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { formatNumber } from '../../game/text.ts';
import { download } from '../incoming/download.ts';
import { attachmentsOf, hasPhotoLink, isChat, wordsOf } from '../incoming/messages.ts';

/**
 * The largest file to download: the longest instruction at four bytes a character, doubled to allow for blank space.
 */
const MOST_BYTES = LIMITS.instruction * 8;

/** Discord turns a long paste into "message.txt". */
function isText({ filename }: APIAttachment): boolean {
  return /\.(txt|md)$/i.test(filename);
}

/** Words that come with a picture or a link are about something that the piece cannot see, so they are `unreadable`. */
export function kindOf(message: APIMessage): 'instruction' | 'unreadable' | 'nothing' {
  if (isChat(message)) return 'nothing';
  const [words, files] = [wordsOf(message), attachmentsOf(message)];
  if (!files.every(isText) || hasPhotoLink(words) || /^<?https?:\/\/\S+$/.test(words)) return 'unreadable';
  return words || files.length > 0 ? 'instruction' : 'nothing';
}

function tooLong(): UserError {
  const limit = formatNumber(LIMITS.instruction);
  return new UserError(
    `That file is over an instruction's limit of ${limit} characters. Shorten it and send it again.`,
  );
}

/** The message's words, and then the text of its files. */
export async function readWithFiles(message: APIMessage): Promise<string> {
  const texts = attachmentsOf(message).map(async ({ url }) => {
    const text = decodeText(await download(url, { maxBytes: MOST_BYTES, tooLarge: tooLong }))?.text.trim();
    if (!text) throw new UserError('That file has no text that I can read. Type the instruction here instead.');
    return text;
  });
  return [wordsOf(message), ...(await Promise.all(texts))].filter(Boolean).join('\n\n');
}
