// The form of a piece's answer. The prompt, the reminder and every reader of replies are derived from this one list.

/**
 * In the order that they are asked for. A `points` line is labelled as in "AT_XY", and asks for a point before its words.
 * `asks` is in two parts, because a reply that repeats the first has copied the form instead of filling it in.
 */
const FIELDS = {
  say: { holds: 'words', asks: ['a sentence or two to the table', ', in character'] },
  position: { holds: 'words', asks: ['where you stand in the photo', ' before you move, in a few words'] },
  move: {
    holds: 'words',
    asks: ['everything you do this turn', ', and nothing else, in few words that a player can carry out'],
  },
  at: { holds: 'points', asks: ['for the middle', ' of the place where you stand in the photo'] },
  to: {
    holds: 'points',
    asks: [
      'for the middle',
      ' of the place where your move ends, or the word stay. If your way bends, first give each bend, with ; between points',
    ],
  },
  aim: {
    holds: 'points',
    asks: ['for the middle', ' of what you attack, build on or help without going there, or the word none'],
  },
} as const;

export type Field = keyof typeof FIELDS;
export const FIELD_ORDER = Object.keys(FIELDS) as Field[];

export function holdsPoints(field: Field): boolean {
  return FIELDS[field].holds === 'points';
}

function labelOf(field: Field): string {
  return field.toUpperCase() + (holdsPoints(field) ? '_XY' : '');
}

/** "SAY", "POSITION" and so on. */
export const LABELS = FIELD_ORDER.map(labelOf);

/** Patterns for the labels as models write them: "move", and "at_xy", "at\_xy", "at xy" or "at-yx". */
export const WORDS_LABEL = FIELD_ORDER.filter((field) => !holdsPoints(field)).join('|');
export const POINTS_LABEL = String.raw`(?:${FIELD_ORDER.filter(holdsPoints).join('|')})(?:\\?_|[ -])?(?:xy|yx)`;

/** The field that a label in any of those spellings stands for. */
export function fieldOf(written: string): Field {
  return written.toLowerCase().replace(/[\\_ -]*(?:xy|yx)$/, '') as Field;
}

/** The lines as the prompt gives them. `point` is how this model is to write one, such as "x, y". */
export function blankForm(point: string): string {
  return FIELD_ORDER.map(
    (field) => `${labelOf(field)}: ${holdsPoints(field) ? `${point} ` : ''}${FIELDS[field].asks.join('')}`,
  ).join('\n');
}

/** Patterns for how each line of the blank form begins. */
export const BLANK_OPENINGS = FIELD_ORDER.map(
  (field) => (holdsPoints(field) ? '(?:x, y|y=<number>, x=<number>) ' : '') + FIELDS[field].asks[0],
);

/** As the prompt says it. */
export const LINE_COUNT = ['five', 'six', 'seven', 'eight'][LABELS.length - 5] ?? String(LABELS.length);
