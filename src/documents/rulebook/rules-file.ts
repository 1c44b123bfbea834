import { UserError } from '../../game/errors.ts';
import { LIMITS, megabytes } from '../../game/limits.ts';
import { countCharacters, formatNumber, joinParts, optionalText, plural } from '../../game/text.ts';
import { decodeText, describeGuess } from '../decode-text.ts';
import { type DocumentJob, extractText } from './document.ts';
import { kindOf } from './file-kind.ts';
import { describePictures, hasWords, type Reading } from './reading.ts';

export interface RulesFile extends Pick<Reading, 'parts'> {
  rules: string;
  /** Says how much was read. */
  receipt: string;
  /** Why the file is of no use unless a model reads it. There are no `rules` then. */
  refusal?: UserError;
}

export function documentTooLarge(): UserError {
  return new UserError(
    `That file is over the limit of ${megabytes(LIMITS.documentBytes)}. Send a smaller one, such as the text alone.`,
    'too-large',
  );
}

const TRY_TEXT = 'Save the rules as plain text and send that, or paste them in.';
const TRY_PDF = 'Export it as PDF and send that, or paste the rules in.';
const TOO_LONG = `That file holds more than the limit of ${formatNumber(LIMITS.rules)} characters. Cut it down to what the pieces need.`;

const FAILURES = {
  unreadable: 'That format cannot be read. Save it as .docx with no password, or as PDF or plain text, and send that.',
  locked: 'That file is protected by a password. Send a copy without one.',
  damaged: `That file is damaged, or is not a PDF, Word (.docx), OpenDocument (.odt) or HTML file. ${TRY_TEXT}`,
  'too-heavy': `That file takes too much time or memory to read. ${TRY_TEXT}`,
  'too-long': TOO_LONG,
  spreadsheet: `That file is a spreadsheet, which cannot be read. ${TRY_PDF}`,
  slides: `That file holds slides or drawings, which cannot be read. ${TRY_PDF}`,
  apple: `That file is from Pages, Numbers or Keynote, and cannot be read. ${TRY_PDF}`,
  'e-book': `That file is an e-book (EPUB), which cannot be read. ${TRY_TEXT}`,
  zip: 'That file is a zip of other files. Unpack it, and send the one that holds the rules.',
  junk: `The text in that PDF comes out as junk, because its fonts do not say which letters they draw. ${TRY_TEXT}`,
};

/** The longest rules at four bytes a character, doubled to allow for blank lines and padding. */
const LONGEST_TEXT_BYTES = LIMITS.rules * 8;

function refusalOf(kind: DocumentJob['kind'], { text, pictures, notes, isJunk }: Reading): UserError | undefined {
  if (isJunk) return new UserError(FAILURES.junk);
  if (hasWords(text)) return undefined;
  return new UserError(
    kind !== 'pdf' && pictures.length === 0
      ? ['That file shows no text.', ...notes, TRY_TEXT].join(' ')
      : 'That file has no text in it; it may be a scan, which is only pictures of its pages. Run it through text recognition (OCR), or type the rules in.',
  );
}

function readPlainText(bytes: Buffer): Reading {
  const decoded = decodeText(bytes.subarray(0, LONGEST_TEXT_BYTES));
  if (!decoded)
    throw new UserError(`That file is not text, Markdown, PDF, Word (.docx), OpenDocument (.odt) or HTML. ${TRY_TEXT}`);
  if (bytes.length > LONGEST_TEXT_BYTES) throw new UserError(TOO_LONG, 'too-large');
  return { text: decoded.text, pages: 0, pictures: [], notes: [describeGuess(decoded)], parts: [] };
}

export async function openRulesFile(bytes: Buffer): Promise<RulesFile> {
  if (bytes.length > LIMITS.documentBytes) throw documentTooLarge();
  const kind = kindOf(bytes);
  if (kind === 'unreadable') throw new UserError(FAILURES[kind]);
  const reading = kind ? await extractText({ kind, bytes }) : readPlainText(bytes);
  if (typeof reading === 'string') throw new UserError(FAILURES[reading]);
  const { text, pages, pictures, notes, parts } = reading;
  const refusal = kind && refusalOf(kind, reading);
  if (refusal) return { rules: '', receipt: '', parts, refusal };
  const rules = optionalText('rules', text);
  if (!rules) throw new UserError('That file has no text in it. Check that it was saved, and send it again.');
  const from = pages > 0 ? ` from ${plural(pages, 'page')}` : '';
  const amount = `Read ${plural(countCharacters(rules), 'character')} of rules${from}.`;
  return { rules, receipt: joinParts([amount, describePictures(pictures), ...notes], ' '), parts };
}
