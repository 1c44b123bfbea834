import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildPrompt } from '../prompt/prompt.ts';
import { scaleFor } from '../prompt/scale.ts';
import { NOTHING_SAID } from '../types.ts';
import { splitTemplate } from './chat-template.ts';
import { parseReply } from './reply.ts';

const PHOTO = { width: 1000, height: 1000 };
const parse = (reply: string) => parseReply(reply, scaleFor('any/model', PHOTO));
const GOOD = 'Onward!\nPOSITION: B2\nMOVE: B2 to C3';
const FIRST_TRY = 'Perhaps\nMOVE: B2 to A1\nAT_XY: 1, 2\nHm.';

const formFor = (model: string) => {
  const piece: any = { name: 'a', typeName: 'a', description: 'a' };
  const { system } = buildPrompt({ rules: '', piece, rethinks: [], model, photoSize: PHOTO } as any);
  return system.slice(system.indexOf('End with'));
};

const THINKING = [
  ['<think>', '</think>'],
  ['', '</think>'],
  ['<Thinking>', '</think>'],
  ['<reasoning type="brief">', '</reasoning>'],
  ['<seed:think>', '</seed:think>'],
  ['<mm:think>', '</mm:think>'],
  ['<think><reflection>So.</reflection>', '</think>'],
  ['[THINK]', '[/THINK]'],
  ['◁think▷', '◁/think▷'],
  ['<|begin_of_thought|>', '<|end_of_thought|><|begin_of_solution|>'],
  ['<|START_THINKING|>', '<|END_THINKING|><|START_RESPONSE|>'],
  ['<|channel>thought\n', '<channel|>'],
  ['<unused94>thought\n', '<unused95>'],
  ['<|open|>think<|sep|>', '<|close|>think<|sep|><|open|>response<|sep|>'],
  ['<|channel|>analysis<|message|>', '<|end|><|start|>assistant<|channel|>final<|message|>'],
  ['', '<|end|><|start|>assistant<|channel|>final<|message|>'],
  ['<|start|>assistant to=self<|message|>', '<|eom|><|start|>assistant to=user<|message|>'],
  ['<|content_thinking|>', '<|end_message|><|message_model|><|content_text|>'],
  ['```thinking\n', '\n```\n'],
  ['analysis', 'assistantfinal'],
  ['', '[BEGIN FINAL RESPONSE]'],
  ['Here is my thought process:', 'Here is my response:'],
];

const TOKENS = [
  '<|im_end|>',
  '<|endoftext|>',
  '<|eot_id|>',
  '<end_of_turn>',
  '<turn|>',
  '</s>',
  '<｜end▁of▁sentence｜>',
  '<|return|>',
  '<|user|>',
  '<|close|>response<|sep|><|close|>message<|sep|>',
  '<unused6226>',
];

const RUN_ON = [
  '\n\nNote: I also looked at a second option. Move: B2 to A1. That loses the coin, so I rejected it.',
  '\n\nI also considered this:\nMOVE: B2 to A1\nBut that loses the coin.',
  '\n\nNext turn I may go on. Move: C3 to A1.',
  '\n\nLet me know if you would like A1!',
  '\nI hope this helps, even on A1.',
  '\n\nGood luck, everyone on A1!',
  '\n\n**Note:** A1 is hard to see.',
  '\n(Note: I assumed that A1 is empty.)',
  '\n\n(I have ended with the POSITION: and MOVE: lines, as asked, and left A1 out.)',
  '\nThe **MOVE:** line above leaves A1 out.',
  '\n\nPOSITION: and MOVE: lines are above, without A1.',
  '\n\nMOVE: line is above, without A1.',
  '\n\n### Explanation\nA1 is worse.',
  '\n\n---\nA1 can wait.',
  '\n\nUser: And now?\nAssistant: POSITION: C3\nMOVE: C3 to A1',
  '\nuser\nAgain.\nassistant\nSAY: Again!\nMOVE: C3 to A1',
  '<|im_end|>\n<|im_start|>user\nAgain<|im_end|>\n<|im_start|>assistant\nHm.</think>MOVE: C3 to A1',
  '<|eot_id|><|start_header_id|>assistant<|end_header_id|>\n\nMOVE: C3 to A1',
  '</s>[INST]Again[/INST]MOVE: C3 to A1',
  '\n<tool_call>{"name": "zoom", "arguments": "A1"}</tool_call>',
  '\n<think>MOVE: B2 to A1',
];

test.each(THINKING)('no move is taken from between %j and %j', (open, close) => {
  const parsed = parse(`${open}${FIRST_TRY}${close}I shall stay.`);
  expect(parsed).toMatchObject({ move: null, at: null, thinking: expect.stringContaining(FIRST_TRY) });
  expect(parsed.thinking).toMatch(/Hm\.\n\nI shall stay\.$/);
});

test.each(['[THINK]', '<|channel|>analysis<|message|>', '<think><reason>So.</reason>', '<think>So.<|im_end|>'])(
  'thinking that %j opens runs to the end',
  (open) => expect(parse(open + FIRST_TRY).move).toBeNull(),
);

test.each(RUN_ON)('%j after the answer is thinking', (tail) => {
  const thinking = expect.stringMatching(/^(?=.*Onward!).*A1/s);
  expect(parse(GOOD + tail)).toMatchObject({ move: 'B2 to C3', position: 'B2', thinking });
});

test.each([
  ['MOVE: <|begin_of_box|>B2 to C3<|end_of_box|>', 'B2 to C3'],
  ['MOVE: <answer>B2 to C3</answer>, then attack', 'B2 to C3, then attack'],
  ['MOVE: B2 to C3. Let me know if that is allowed!', 'B2 to C3.'],
  ['MOVE: B2 to C3\n\nFinal answer: $\\boxed{\\text{B2 to C3}}$', 'B2 to C3'],
  ['MOVE: B2 to C3\n\n\\boxed{B2 to C3}', 'B2 to C3'],
  ['MOVE: e4 Note: I also considered e3. Move: e3. That loses.', 'e4'],
  ['MOVE: e4\n\nThat is my move. Good luck!', 'e4'],
  ['MOVE: e4<|im_end|', 'e4'],
  ['💬 SAY: Hi.\n➡️ MOVE: e4\n📍 AT_XY: 1, 2', 'e4'],
  ['My answer is **Move:** e4', 'e4'],
  ['MOVE: e4 (I have ended with the MOVE: line, as asked.)', 'e4'],
  ['MOVE: Step to e4. Attack. That is my MOVE line.', 'Step to e4. Attack.'],
  ['SAY: Hear my MOVE: it is bold.\nMOVE: e4', 'e4'],
  ['I must end with POSITION: and MOVE: lines.\nMOVE: line up behind the cart', 'line up behind the cart'],
  [
    'Position: e2.\nMove: perhaps e3.\nI considered the goblin.\nMOVE: e4\nThat would be check.',
    'e4\nThat would be check.',
  ],
  ['MOVE: Bar/24/18*', 'Bar/24/18*'],
  ['**MOVE: 24/18* 13/11***', '24/18* 13/11*'],
  ['* *MOVE:* `24/18*`', '24/18*'],
  ['MOVE: **24/18\\***', '24/18*'],
  ['*MOVE: e4*', 'e4'],
  ['So *MOVE: e4*', 'e4'],
  ['MOVE: ***e4***', 'e4'],
  ['MOVE: B2 $\\rightarrow$ C3', 'B2 → C3'],
  ['MOVE: pay $5, B2$\\to$C3', 'pay $5, B2→C3'],
  ['MOVE: \\(B2 \\times C3\\), turn $90^\\circ$', 'B2 × C3, turn 90°'],
  ['我决定前进MOVE：B2到C3', 'B2到C3'],
  ['進みます。Move: B2からC3', 'B2からC3'],
  ['POSITION: B2MOVE: e4', 'e4'],
  ['POSITION: B2\\nMOVE: e4', 'e4'],
  ['## MOVE\ne4', 'e4'],
  ['<p><b>MOVE:</b> e4</p>', 'e4'],
  ['SAY: [thinking] Hm.\nMOVE: e4', 'e4'],
  ['{"answer": {"move": ["B2 $\\\\to$ C3", "attack"]}}', 'B2 → C3\nattack'],
  ['| Field | Value |\n|-|-|\n| MOVE | step<br>attack |', 'step\nattack'],
])('the move in %j is %j', (reply, move) => expect(parse(reply).move).toBe(move));

test.each([
  'Step to C3.\n\nAttack the goblin.',
  'Step to C3.\nNote: this uses my last arrow.',
  '1. Step to C3.\n\nNote: it costs a coin.\n\n2. Attack.',
  'Step to C3.\n---\nThen attack.',
  'Step to C3.\nWait, then attack.',
  'Step.\nStep.',
  'Step.\nThen use my second MOVE: attack',
  'Go to C3 (for example by the road), then attack',
  'Step.\nI could have two coins, so I take both.',
  'Tell the guard:\nGood luck!',
  'Say "Hello. Good luck!"',
  'Step to C3.\nAssistant: stays on B2.',
  'Step to C3.\n\nIf it is taken, stay.',
  '* Step\n* Attack',
  '*Run* to C3',
  'Pay $5 and take $10, with {red} and a\\b',
  '<s>B2 to A1</s> B2 to C3',
])('all of the move %j is kept', (move) => expect(parse(`POSITION: B2\nMOVE: ${move}`).move).toBe(move));

test.each([
  '\n\nWait, C3 is taken. Move: B2 to A1',
  '\n\nNote: C3 is taken, so I go elsewhere instead.\nMOVE: B2 to A1',
  '\n\nI also considered A1, and it is safe.\nPOSITION: B2\nMOVE: B2 to A1',
  '\n\nNein, doch nicht. MOVE: B2 to A1',
  '\nNo, wait.\nPOSITION: B2\nMOVE: B2 to A1\n\nNote: C3 tempted me, but I rejected it.',
])('%j is a change of mind', (tail) => expect(parse(GOOD + tail).move).toBe('B2 to A1'));

test.each([
  `${GOOD}\n\nActually, I will go to A1.`,
  `${GOOD}\nWait, that square is taken.`,
  `${GOOD}\n\nFinal answer: B2 to A1`,
  `${GOOD}\n\nWait, what of this? MOVE: B2 to A1. No, that loses the coin.`,
  `${GOOD}\n\nEs gab noch einen Weg. Move: B2 to A1. Der verliert die Münze.`,
  `${GOOD}\n\nNEXT MOVE: C3 to D4`,
  'MOVE: A1 to B2\nThat was last turn. MOVE: B2 to C3',
  'MOVE:\n\nLet me know if you need more.',
  `Option 1:\n${GOOD}\n\nOption 2:\nPOSITION: B2\nMOVE: B2 to A1`,
  '{"move": "B2 to C3", "attack": "the goblin"}',
  '{"reasoning": "MOVE: B2 to A1", "move": null}',
  '| Move | Result |\n|---|---|\n| B2 to A1 | loses |',
  '| Position | Move |\n|---|---|\n| B2 | A1 |\n| B2 | C3 |',
  '\\boxed{B2 to C3}',
  'I will end with the POSITION: and MOVE: lines, as asked.',
  'POSITION: and MOVE: lines will follow.',
  'POSITION: <position>\nMOVE: <your move>',
  formFor('any/model'),
  formFor('gemini/gemini-4-argon'),
])('no move is guessed from %j', (reply) => {
  expect(parse(reply)).toEqual({ ...NOTHING_SAID, thinking: reply, move: null });
});

test('speech may sound like a sign-off', () => {
  expect(parse('SAY: Onward!\nGood luck, all!\nMOVE: e4').speech).toBe('Onward!\nGood luck, all!');
});

test('a point may touch Chinese words', () => {
  expect(parse('MOVE: 前进\nAT_XY: 大约400，100处').at).toEqual({ x: 0.4, y: 0.1 });
});

type Lines = string[][];
const plain = (lines: Lines) => lines.map((line) => line.join(': ')).join('\n');
const row = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll('\n', '<br>')).join(' | ')} |`;
const LAYOUTS: ((lines: Lines) => string)[] = [
  plain,
  (lines) => lines.map(([label, value]) => `**${label}:** ${value}`).join('\n\n'),
  (lines) => plain(lines.map(([label, value]) => [label, `<|begin_of_box|>${value}<|end_of_box|>`])),
  (lines) => plain(lines.map(([label, value]) => [label, `\\boxed{\\text{${value}}}`])),
  (lines) =>
    `$$\\boxed{\\begin{aligned}${lines.map((line) => `&\\text{${line.join(': ')}}`).join('\\\\')}\\end{aligned}}$$`,
  (lines) => JSON.stringify(Object.fromEntries(lines)),
  (lines) =>
    JSON.stringify(
      { reasoning: FIRST_TRY, ...Object.fromEntries(lines.map(([a, b]) => [a.toLowerCase(), b])) },
      null,
      2,
    ),
  (lines) => [['Field', 'Value'], ['---', '---'], ...lines].map(row).join('\n'),
  (lines) =>
    [lines.map(([label]) => label), lines.map(() => ':-:'), lines.map(([, value]) => value)].map(row).join('\n'),
  (lines) => lines.map(([label, value]) => `<${label.toLowerCase()}>${value}</${label.toLowerCase()}>`).join('\n'),
];
const WRAPPERS: ((answer: string) => string)[] = [
  (answer) => answer,
  (answer) => `\`\`\`text\n${answer}\n\`\`\`\nThere it is.`,
  (answer) => `<answer>${answer}</answer>There it is.`,
  (answer) => `<|begin_of_box|>${answer}<|end_of_box|>`,
  (answer) => `<|im_start|>assistant\n${answer}`,
  (answer) => `${answer}\n\nOnce more:\n${answer}`,
  (answer) => `${formFor('any/model')}\n\n${answer}`,
  (answer) => `${answer}\n\n${formFor('any/model')}`,
];

test('whatever a model puts round a good answer, the move, the speech and the points are the same', () => {
  const answers = fc.constantFrom('B2 to C3', 'Bar/24/18*', 'Step to C3,\nthen attack', '走到C3').chain((move) => {
    const two = [
      ['POSITION', 'B2'],
      ['MOVE', move],
    ];
    const five = [['SAY', 'Onward!'], ...two, ['AT_XY', '400, 100'], ['TO_XY', '400, 300']];
    return fc.oneof(fc.constant(two), fc.constant(five), fc.shuffledSubarray(five, { minLength: 5 }));
  });
  fc.assert(
    fc.property(
      answers,
      fc.constantFrom('', ...THINKING.map(([open, close]) => open + FIRST_TRY + close)),
      fc.constantFrom(...LAYOUTS),
      fc.constantFrom(...WRAPPERS),
      fc.constantFrom('', ...RUN_ON),
      fc.constantFrom('', ...TOKENS),
      (lines, thinking, layout, wrap, tail, token) => {
        const reply = thinking + wrap(layout(lines)) + tail + token;
        const five = lines.length === 5;
        const wanted = {
          move: Object.fromEntries(lines).MOVE,
          position: 'B2',
          speech: five ? 'Onward!' : '',
          at: five ? { x: 0.4, y: 0.1 } : null,
          to: five ? { x: 0.4, y: 0.3 } : null,
        };
        const parsed = parse(reply);
        expect(parsed, reply).toMatchObject(wanted);
        if (thinking || tail) expect(parsed.thinking).toContain('A1');
        // Some adapters take the thinking out first.
        const { text, runOn } = splitTemplate(reply);
        expect(parse(text + runOn), reply).toMatchObject(wanted);
      },
    ),
    { numRuns: 600, seed: 1 },
  );
});
