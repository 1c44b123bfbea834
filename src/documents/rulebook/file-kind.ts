import { decodeText } from '../decode-text.ts';
import type { DocumentJob } from './document.ts';

/**
 * Whether text is HTML with no <html> or <body>, such as "<h1>Rules</h1><p>…</p>". Markdown may begin and end with tags
 * too, so Markdown's own marks between them, such as "# " or "**", rule it out.
 */
function isBareHtml(text: string): boolean {
  return (
    /^<(?:h[1-6]|p|div|section|article|main|table|[ou]l|style|link)[\s>]/i.test(text) &&
    /<\/\w+>$/.test(text.slice(-30)) &&
    !/^(?:#+|[-*+>|]|\d+[.)]) |\*\*|`|\]\(|\n\n[^<\s]/m.test(text.replace(/<(script|style)\b.*?(?:<\/\1>|$)/gis, ''))
  );
}

const SAMPLE_BYTES = 1024 * 1024;

/** The kind of file is told from its bytes, whatever it is called. Plain text has no kind. */
export function kindOf(bytes: Buffer): DocumentJob['kind'] | 'unreadable' | undefined {
  const head = bytes.toString('latin1', 0, 1024);
  if (/^\s*(?:\xef\xbb\xbf)?%PDF-/.test(head)) return 'pdf';
  if (head.startsWith('PK\x03\x04')) return 'zip';
  // Old Word files, Word files with a password, and Rich Text.
  if (/^(d0cf11e0|7b5c727466)/.test(bytes.toString('hex', 0, 5))) return 'unreadable';
  // A web page packed with its pictures, and Word's single-file XML.
  if (/^(?:MIME-Version:|From: <Saved by).*multipart\/related|^[^<]{0,4}<\?xml[^>]*>\s*<\?mso-application/is.test(head))
    return 'unreadable';
  if (!head.includes('<')) return undefined;
  const text = decodeText(bytes.subarray(0, SAMPLE_BYTES))?.text.trim() ?? '';
  const start = text.replace(/<\?xml[^>]*>\s*|<!--.*?(?:-->|$)\s*/gsy, '');
  if (/^<office:document\s/.test(start)) return 'flat';
  return /^<(?:!doctype\s+html|html|head|body|meta)[\s>]/i.test(start) || isBareHtml(start) ? 'html' : undefined;
}
