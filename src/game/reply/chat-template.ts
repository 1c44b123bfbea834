// The marks of chat templates, which a server that is set up wrongly leaves in a model's text.
import { joinParts } from '../text.ts';

const THOUGHT =
  '(?:[a-z]{1,8}:)?(?:think|thinking|thoughts?|reason|reasoning|reflection|analysis|scratchpad|inner_monologue)(?::\\w{1,20})?';
const token = (names: string): string => `<[|｜](?:${names})[|｜]>`;
/** gpt-oss and Muse send several messages in one turn, and the head of each says whom it is for. */
const HEAD = String.raw`(?:${token('end|eom')}\s?)?(?:<\|start\|>assistant ?)?`;
const BODY = String.raw`[^<\n]{0,60}(?:<\|constrain\|>\w{0,12})?<\|message\|>`;
const FENCE = '```';
const ASSISTANT = String.raw`(?:assistant|model)\b`;
const TURN = String.raw`(?:${token('im_start|start|start_header_id|header_start|start_of_role')}|<start_of_turn>|<\|turn>)`;

/** The patterns for each kind of mark. Where two kinds match at one place, the first is taken. */
const KINDS = {
  /** Thinking that lasts until the end of its message. */
  channel: [
    String.raw`${HEAD}(?:<\|channel\|>(?:analysis|commentary)(?:${BODY})?|to=self<\|message\|>)`,
    token('content_thinking'),
  ],
  /** The answer begins, so all that came before it was thinking. */
  final: [
    String.raw`${HEAD}(?:<\|channel\|>final(?:${BODY})?|to=user<\|message\|>)|assistantfinal`,
    `(?:${token('end_message')}${token('message_model')})?${token('content_text')}`,
    String.raw`<\|open\|> ?response ?<\|sep\|>|\[BEGIN FINAL RESPONSE\]`,
  ],
  open: [
    String.raw`<${THOUGHT}(?: [a-z]{1,20}="[^"<>\n]{0,40}"){0,4}>|◁think▷|\[${THOUGHT}\]`,
    token('think|begin_of_thought|start_thinking|inner_prefix'),
    String.raw`<\|channel>(?:thought)?|<unused94>(?:thought)?|<\|open\|> ?think ?<\|sep\|>`,
    `${FENCE}${THOUGHT}\\n`,
    "^Here(?: is|'s) my thought process:(?=[^]*\\bmy response:)",
  ],
  close: [
    String.raw`</${THOUGHT}>|◁/think▷|\[/${THOUGHT}\]`,
    token('/think|end_of_thought|end_thinking|inner_suffix'),
    String.raw`<channel\|>|<unused95>|<\|close\|> ?think ?<\|sep\|>`,
  ],
  /** These end Granite's thinking and fenced thinking, and are plain text anywhere else. */
  plain: ["Here(?: is|'s) my response:", FENCE],
  /** The end of the model's turn, or the start of another turn of its own. */
  stop: [
    token('im_end|end|eo[tm](?:_id)?|endoftext|end[_▁]of[_▁](?:text|sentence|turn|turn_token)|return|end_message'),
    String.raw`<end_of_turn>|<turn\|>|<(?:seed:)?eos>|\[\|endofturn\|\]|\[EOS\]|\[END FINAL RESPONSE\]`,
    // After an <s> in the text, it ends words that are struck out.
    '</s>(?<![^]<s>[^<]{0,200}</s>)',
    `${TURN}${ASSISTANT}|${token('im_assistant')}(?:assistant)?|${token('assistant')}`,
  ],
  /** Someone else's turn, or a tool call that no server carried out. The model made up whatever follows. */
  other: [
    `${TURN}(?:user|system|tool)|${token('(?:im_)?(?:user|system)|observation|user_token')}`,
    String.raw`\[INST\]|\[TOOL_CALLS\]|<\|?tool_call>|${token('tool[_▁]calls?[_▁](?:section_)?begin|python_tag')}`,
  ],
  noise: [
    String.raw`<\|(?:open|close)\|> ?\w{1,12} ?<\|sep\|>|${token(String.raw`[\w▁/:.-]{2,40}`)}`,
    String.raw`^<s>|<(?:bos|pad|unk|unused\d{1,5}|start_of_turn)>|\[/INST\]|<\|"\|>|<\|\w{2,20}\|?$`,
  ],
};
type Kind = keyof typeof KINDS;
const NAMES = Object.keys(KINDS) as Kind[];
const MARK = new RegExp(NAMES.map((kind) => `(${KINDS[kind].join('|')})`).join('|'), 'gi');
const DEEPEST = 8;

export interface TemplateParts {
  thinking: string;
  /** What the model said, without the marks. */
  text: string;
  /** All that follows the end of the turn, as it was written, from the mark that ended it. Empty if it has no words. */
  runOn: string;
}

/** A tag's name, which is the same for the tag that opens and the one that closes. */
function nameOf(mark: string): string {
  return /```|[a-z:_]+/i.exec(mark)?.[0].toLowerCase() ?? '';
}

export function withoutMarks(text: string): string {
  return joinParts(text.replace(MARK, (mark) => (mark === FENCE ? mark : '\n')).split('\n'), '\n');
}

/**
 * Separates inline thinking from the answer, so that a move is never taken from inside it. Some chat templates write
 * the opening tag themselves, so a lone closing tag makes thinking of all that came before. An unclosed tag runs to the end.
 */
export function splitTemplate(content: string): TemplateParts {
  const lastBracket = content.lastIndexOf('[/');
  const thoughts: string[] = [];
  let said: string[] = [];
  let open: string[] = [];
  let part = '';
  let from = 0;
  let end = content.length;
  let spoken = false;
  let final = false;
  const endPart = (): void => {
    (open.length > 0 ? thoughts : said).push(part);
    part = '';
  };
  for (const match of content.matchAll(MARK)) {
    const [mark] = match;
    const kind = NAMES.find((_, index) => match[index + 1] !== undefined);
    // "[thinking]" with nothing to close it is a stage direction.
    if (kind === 'open' && mark[0] === '[' && mark !== '[THINK]' && match.index > lastBracket) continue;
    if (kind === 'plain' && open[0] !== nameOf(mark)) continue;
    const words = content.slice(from, match.index);
    part += words;
    spoken ||= open.length === 0 && /\S/.test(words);
    from = match.index + mark.length;
    if (kind === 'other' || (spoken && ((kind === 'stop' && open.length === 0) || (kind === 'final' && final)))) {
      from = end = match.index;
      break;
    }
    if (kind === 'noise' || (kind === 'stop' && open[0] !== 'channel message')) continue;
    endPart();
    if (kind === 'channel') open = ['channel message'];
    else if (kind === 'open') open = open.includes(nameOf(mark)) ? open : [...open, nameOf(mark)].slice(0, DEEPEST);
    else if (open.length === 0) {
      thoughts.push(joinParts(said, '\n'));
      [said, spoken] = [[], false];
    }
    // Models do not always close with the tag that they opened with.
    else open = kind === 'close' ? open.slice(0, Math.max(0, open.indexOf(nameOf(mark)))) : [];
    final ||= kind === 'final';
  }
  part += content.slice(from, end);
  endPart();
  const runOn = content.slice(end);
  return { thinking: joinParts(thoughts), text: joinParts(said, '\n'), runOn: withoutMarks(runOn) && runOn };
}
