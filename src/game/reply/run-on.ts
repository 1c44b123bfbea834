// Tells where the value of a label ends, and what runs on after it begins. Words that are not known to be something
// else stay in a move, because players can ignore a stray sentence but cannot play one that was dropped.
import { type Field, holdsPoints, LABELS } from './form.ts';
import { WRAPPER_END } from './layouts.ts';

const any = (...patterns: string[]): string => `(?:${patterns.join('|')})`;
const opening = (...patterns: string[]): RegExp => new RegExp(String.raw`^[\s>#*_([]{0,8}${any(...patterns)}`, 'i');

/** The model goes on to write the next turn of the chat, and the server has removed the tokens round it. */
export const NEXT_TURN = new RegExp(
  any(
    String.raw`\n(?:#{1,3} |\*\*)?(?:User|USER)(?:\*\*)?:`,
    String.raw`\n\n(?:Human|Assistant|ASSISTANT):|\n### (?:Human|Instruction):`,
    String.raw`(?:\n|(?<=[\d.!]))(?:user|assistant)\n(?![a-z]+ )`,
    String.raw`\n(?:This is you\.|What is your move\?)\n`,
  ),
  'g',
);

const SIGN_OFF = any(
  '(?:please )?let me know',
  '(?:I )?hope (?:this|that|it) (?:helps|works|is)',
  '(?:would|do) you (?:like|want) me to|is there anything else|feel free to|if you (?:need|have) any',
  '(?:good luck|best of luck|have fun|happy (?:gaming|playing)|enjoy the game)(?! [a-z]+ (?:card|token))(?=[!.,]|$| (?:to|with|every|all|and))',
  "(?:thanks|thank you)(?: for playing)?[!.]|(?:it(?:'s| is) )?your (?:turn|move)[!.]|over to you[!.]",
  "that(?:'s| is) my (?:move|turn|answer)[!.]",
  'viel (?:glück|erfolg|spaß)|bonne chance|¡?buena suerte|boa sorte|buona fortuna|祝你好运|希望这',
);
const SPEAKS = /["“「:]|\b(?:say|tell|shout|ask|whisper)/i;

/** Speaks of a move that the piece does not make now. */
export const OTHER_MOVE = any(
  String.raw`I(?: had| have|'ve)?(?: also)?(?: briefly)? (?:considered|thought (?:about|of)|weighed|rejected|ruled out)\b`,
  String.raw`I(?: had| have|'ve)? also looked at\b|I (?:could|might|would) have (?:also|\w+ed|gone|taken|chosen|run)\b|for example\b|example:|next turn,? I\b`,
  String.raw`(?:an?other|a second|the other|rejected|alternative) (?:option|move)s? (?:was|were|would|considered|I)\b`,
);
const NOTE = opening(
  String.raw`(?:notes?|n\.?b\.?|p\.?s\.?|disclaimer|hinweis|anmerkung|remarque|nota|注意?|备注)[*_ ]{0,3}[:：]`,
  '(?:please )?note that |p\\.s\\. ',
);
const ABOUT_THE_ANSWER = new RegExp(any(OTHER_MOVE, 'photo|image|picture|coordinates|assum'), 'i');
/** A sentence that names a label, where that is no label, speaks of the form. */
const ABOUT_THE_FORM = new RegExp(String.raw`\b(?:${LABELS.join('|')})[*_]{0,2}(?::| lines?\b)`);
const COMMENT = opening(
  SIGN_OFF,
  OTHER_MOVE,
  '(?:explanation|reason(?:ing)?|rationale|justification|analysis|confidence|why(?: this move)?)[*_ ]{0,3}(?:[:?]|$)',
  'End with these|Go by the photo',
);
const COMMENT_SENTENCE = opening(SIGN_OFF, `Note: ${OTHER_MOVE}`);
const COMMENT_PARAGRAPH = opening(
  '— ?(?:your|sir|the) [a-z ]{1,30}$',
  'I chose |this move (?:is|keeps|puts|gives|allows|lets|follows|brings)',
  '\\{\\s?"|\\{$',
);
const RESTATED = opening('(?:so,? |therefore,? )?(?:the |my )?final answer(?: is)?[*_: ]{0,6}(.*)');
const RULE = /^ {0,3}(?:-{3,}|\*{3,}|_{3,}|={3,}) *$/;
const LIST_ITEM = /^\s{0,8}(?:[-+*•]|\d{1,2}[.)]) /;
const NEXT_STEP = opening(String.raw`(?:(?:and )?then|after that|afterwards|finally)\b`);
const RETRACTION = opening(
  String.raw`(?:(?:but|oh|no|hmm+),? )?wait(?:[,!—]| -|\.\.\.)(?! ?(?:then|and)\b) ?\S`,
  String.raw`no, wait|actually,|correction\b|on second thoughts?|scratch that|oops|I(?: have|'ve)? changed? my mind|next move:`,
);

/** A line that is longer than this is judged by how it begins. */
const LONGEST_LINE = 400;

/** A move without its case, spacing and emphasis, so that two ways to write it compare as equal. */
export function gist(move: string): string {
  return move.toLowerCase().replace(/[\s*_`".!]/g, '');
}

/** Where a sentence that is no part of the move begins in one of its lines. Words that the piece speaks are a part. */
function commentIn(line: string): number | undefined {
  return [...line.matchAll(/(?<=[.!] )\S|(?<=\S )(?:\(|Note: )/g)].find(
    ({ index }) =>
      (COMMENT_SENTENCE.test(line.slice(index)) || ABOUT_THE_FORM.test(line.slice(index).split(/[.!] /)[0] ?? '')) &&
      !SPEAKS.test(line.slice(0, index)),
  )?.index;
}

/** How many characters at the start of `text`, which follows a label, are its value. */
export function valueLength(field: Field, text: string, endsAnswer: boolean): number {
  const lines = text.split('\n');
  const first = lines.findIndex((line) => /[^\s*_`|]/.test(line));
  const lastWords = lines.findLastIndex((line) => line.trim());
  const isList = lines.slice(first, first + 2).some((line) => LIST_ITEM.test(line));
  // A remark or a rule between two steps does not end the move.
  const lastStep = lines.findLastIndex((line) => NEXT_STEP.test(line) || (isList && LIST_ITEM.test(line)));
  const runsOn = (line: string, index: number): boolean => {
    const previous = lines[index - 1]?.trim() ?? '';
    if (holdsPoints(field) || (field !== 'move' && !line.trim())) return true;
    if (field !== 'move' && !endsAnswer) return false;
    if (previous.endsWith(':') || (field === 'move' && index < lastStep)) return false;
    if ([COMMENT, RESTATED, RETRACTION, RULE].some((pattern) => pattern.test(line))) return true;
    if (index > lastStep && ABOUT_THE_FORM.test(line)) return true;
    if (NOTE.test(line)) return !previous || field !== 'move' || ABOUT_THE_ANSWER.test(line);
    if (!previous && COMMENT_PARAGRAPH.test(line)) return true;
    // A last line may introduce whatever comes next, or say the move over again.
    const repeats = !previous && index === first + 2 && gist(line) === gist(lines[first] ?? '');
    return index === lastWords && (repeats || /:[*_ ]{0,4}$/.test(line));
  };
  let length = 0;
  for (const [index, whole] of lines.entries()) {
    const line = whole.slice(0, LONGEST_LINE);
    if (line.includes(WRAPPER_END) || (first >= 0 && index > first && runsOn(line, index))) return length;
    if (index === first && index > 1 && field === 'move' && COMMENT.test(line)) return length;
    const comment = field === 'move' && index >= lastStep ? commentIn(line) : undefined;
    if (comment) return length + comment;
    length += whole.length + 1;
  }
  return text.length;
}

/** Whether the words after a move take it back, or name another as the final answer. */
export function takesBack(move: string, after: string): boolean {
  const made = gist(move);
  return after.split('\n').some((line) => {
    const restated = gist(RESTATED.exec(line)?.[1] ?? '').slice(0, LONGEST_LINE);
    return RETRACTION.test(line) || !(made.slice(0, LONGEST_LINE).includes(restated) || restated.includes(made));
  });
}
