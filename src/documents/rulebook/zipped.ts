import { Archive } from './markup/archive.ts';
import { readOpenDocument } from './open-document/open-document-text.ts';
import type { Failure, Reading } from './reading.ts';
import { readWord } from './word/word-text.ts';

/** Many kinds of file are zips, and are told apart by what they hold. */
export function readZipped(bytes: Uint8Array): Reading | Failure {
  const archive = new Archive(bytes);
  const holds = (pattern: RegExp): boolean => archive.names.some((name) => pattern.test(name));
  const text = (path: string): string => Buffer.from(archive.file(path) ?? []).toString();
  if (holds(/^xl\/workbook/)) return 'spreadsheet';
  if (holds(/^ppt\/presentation/)) return 'slides';
  if (holds(/\.iwa$|^Index\.zip$|^QuickLook\//)) return 'apple';
  if (text('mimetype').includes('epub')) return 'e-book';
  if (text('META-INF/manifest.xml').includes('encryption-data')) return 'locked';
  if (holds(/^content\.xml$/)) return readOpenDocument(archive.xml('content.xml'), archive);
  const main = archive.related('', 'officeDocument');
  return main || holds(/^word[/\\]/) ? readWord(archive, main ?? 'word/document.xml') : 'zip';
}
