// The fields that several of the manager's forms have.
import { LIMITS } from '../../game/limits.ts';
import { formatNumber } from '../../game/text.ts';
import type { PieceType, Side } from '../../game/types.ts';
import { type Field, LONGEST_FIELD, MOST_FILES, textField } from '../interactions/control.ts';

export const nameField = textField('name', 'Name', 'gameName', { required: true });
export const rulesField = textField('rules', 'Rules', 'rules', {
  help: `Every piece reads these. For more than ${formatNumber(LONGEST_FIELD)} characters, use a file.`,
});
export const rulesFileField: Field = {
  id: 'rules_file',
  kind: 'file',
  label: 'Or a rules file',
  help: `PDF, Word, OpenDocument, HTML, Markdown or text; or photos of up to ${MOST_FILES} pages.`,
  several: true,
};

export function typeFields({ name, description }: Partial<PieceType> = {}): Field[] {
  const help = 'What it looks like, what it can and cannot do, and its personality.';
  return [
    textField('name', 'Name', 'typeName', { placeholder: 'red pawn', required: true, value: name }),
    textField('description', 'Description', 'description', { help, required: true, value: description }),
  ];
}

export function sideFields({ name, colour, looks }: Partial<Side> = {}): Field[] {
  const colourHelp = 'A name or #rrggbb. If empty, the colour in its name.';
  const looksHelp = "How its pieces differ from other sides' pieces of the same type.";
  return [
    textField('name', 'Name', 'sideName', { placeholder: 'Orange', required: true, value: name }),
    { id: 'colour', kind: 'line', label: 'Colour', help: colourHelp, max: LIMITS.name, value: colour },
    textField('looks', 'Looks', 'looks', { help: looksHelp, placeholder: 'orange wood', value: looks }),
  ];
}
