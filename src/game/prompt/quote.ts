// How people's text goes into a prompt.
const TAGS = [
  'rules',
  'extracted',
  'note',
  'name',
  'type',
  'description',
  'side',
  'looks',
  'marker',
  'instruction',
  'previous_move',
  'previous_position',
  'rejected_move',
  'objection',
  'ruling',
  'pointed_out',
  'already_made',
] as const;
const OUR_TAG = new RegExp(`<(?=\\s{0,8}/?\\s{0,8}(?:${TAGS.join('|')})\\b)`, 'gi');

/** People's text cannot close its own quotation or open another. */
export function quote(tag: (typeof TAGS)[number], text: string): string {
  return `<${tag}>\n${text.replace(OUR_TAG, '&lt;')}\n</${tag}>`;
}
