// A small game of four types and two sides, and the draft that the scripted model gives for it.
import type { ModelCall, Plan } from '../stand-ins/model.ts';

export const POND_PAGES = [
  'Pond Patrol. Green and Orange take turns. Each side has three frogs, two newts, a heron and a snail.',
  'A frog hops two pads. A newt swims one pad. A heron eats a frog beside it. A snail blocks a pad.',
];
export const POND_RULES = POND_PAGES.join('\n');

const pieces = Object.entries({ frog: 3, newt: 2, heron: 1, snail: 1 }).map(([type, count]) => ({ type, count }));

export const POND_DRAFT = {
  name: 'Pond Patrol',
  take_turns: true,
  piece_types: [
    { name: 'frog', description: 'You are a squat wooden frog. You hop two pads. You cannot sit still.' },
    { name: 'newt', description: 'You are a long flat newt. You swim one pad. You trust nobody.' },
    { name: 'heron', description: 'You are a tall heron. You eat a frog beside you. You are patient.' },
    { name: 'snail', description: 'You are a round shell. You block a pad. You will not be hurried.' },
  ],
  sides: [
    { name: 'Green', colour: 'green', looks: 'green wood', pieces },
    { name: 'Orange', colour: 'orange', looks: 'orange wood', pieces },
  ],
  questions: [
    {
      question: 'May a frog hop over a snail?',
      quote: 'A snail blocks a pad.',
      suggestion: 'A frog may hop over a snail.',
    },
    { question: 'Can a heron move?', quote: 'A heron flies.', suggestion: 'A heron steps one pad.' },
  ],
};

export const isDraftCall = ({ prompt }: ModelCall) => prompt.includes('You draft the piece types');

/** A script that answers each call for a draft with the next of these plans, and from then on with the last. */
export function drafting(...plans: Plan[]) {
  let asked = 0;
  return (call: ModelCall) => isDraftCall(call) && (plans[Math.min(asked++, plans.length - 1)] ?? answering());
}

export const answering = (changes = {}): Plan => ({ text: JSON.stringify({ ...POND_DRAFT, ...changes }) });
