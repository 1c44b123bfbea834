const TAG = /<(\/?)(?:think|thinking|thought)>/gi;

/**
 * Separates inline reasoning from the answer, so that a move is never taken from inside it. Some chat templates write
 * the opening tag themselves, so a lone closing tag makes reasoning of all that came before. An unclosed tag runs to the end.
 */
export function splitThinkTags(content: string): { thinking: string; text: string } {
  const thoughts: string[] = [];
  let said: string[] = [];
  let inside = false;
  let from = 0;
  for (const match of content.matchAll(TAG)) {
    const closes = match[1] === '/';
    if (closes && !inside) {
      thoughts.push(said.join('\n'));
      said = [];
    }
    (inside || closes ? thoughts : said).push(content.slice(from, match.index));
    inside = !closes;
    from = match.index + match[0].length;
  }
  (inside ? thoughts : said).push(content.slice(from));
  const tidy = (parts: string[], gap: string): string =>
    parts
      .map((part) => part.trim())
      .filter(Boolean)
      .join(gap);
  return { thinking: tidy(thoughts, '\n\n'), text: tidy(said, '\n') };
}
