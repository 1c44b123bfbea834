import { engineOn } from './engine.ts';

export async function playOnce(provider: string, plan?, photo?: Buffer) {
  const { model, newGame } = await engineOn(provider);
  model.script = ({ earlier }) => earlier === 0 && plan;
  const [answer] = (await newGame().play(photo)).answers;
  return { answer, calls: model.calls };
}
