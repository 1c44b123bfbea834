// What a message in a piece's thread says to the piece.
import type { APIAttachment, APIMessage } from 'discord.js';
import { decodeText } from '../../documents/decode-text.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { formatNumber } from '../../game/text.ts';
import { download } from '../incoming/download.ts';
import { attachmentsOf, hasPhotoLink, isChat, wordsOf } from '../incoming/messages.ts';

/** The limit's worth of the widest characters, with as much again in padding. */
const MOST_BYTES = LIMITS.instruction * 8;

/** Discord turns a long paste into "message.txt". */
function isText({ filename }: APIAttachment): boolean {
  return /\.(txt|md)$/i.test(filename);
}

/** Words that come with a picture are about the picture, which the piece would never see, so they are no advice. */
export function kindOf(message: APIMessage): 'advice' | 'unreadable' | 'nothing' {
  if (isChat(message)) return 'nothing';
  const [words, files] = [wordsOf(message), attachmentsOf(message)];
  if (!files.every(isText) || hasPhotoLink(words) || /^<?https?:\/\/\S+$/.test(words)) return 'unreadable';
  return words || files.length > 0 ? 'advice' : 'nothing';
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
