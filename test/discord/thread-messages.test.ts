import { describe, expect, test } from 'vitest';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { ageMessages, holding } from '../support/instructed-thread.ts';
import { toldIn } from '../support/posted-moves.ts';

describe('a message to a missing piece', () => {
  async function missing(state = 'lost') {
    const held = await holding();
    const { model } = held.playtest;
    model.script = ({ piece }) => piece === 'tower' && { text: `MOVE: none\nAT_XY: ${state}` };
    await held.playtest.play(1);
    model.script = () => ({});
    const copy = await until(() => toldIn(held.thread)[0]);
    return { ...held, model, copy };
  }

  test.each(['lost', 'off'])('can say where it is, and then leaves the instruction alone (%s)', async (state) => {
    const { playtest, discord, thread, inThread, ben, model, instruction, copy } = await missing(state);
    expect(labelsOf(copy)).toContain('Point it out');
    const message = ben.post('You are the tower on b2.');
    const question = await inThread.replyTo(message);
    expect([question.text, instruction()]).toEqual([expect.stringContaining('where it is, or'), 'Hold.']);
    thread.members.add(playtest.ana.user.id);
    expect((await playtest.ana.press(question.message, 'That is where it is')).text).toContain('not your piece');
    await ben.press(question.message, 'That is where it is');
    await until(() => toldIn(thread).length === 2);
    expect(model.lastPrompt('tower')).toContain('You are the tower on b2.');
    expect(labelsOf(question.message)).toEqual([]);

    discord.editMessage(message, { content: 'You are the tower on b3.' });
    await playtest.whileOff();
    await playtest.play(2);
    expect(instruction()).toBe('Hold.');
  });

  test('can be its instruction, which then follows edits, even if it was written while the bot was off', async () => {
    const { playtest, discord, inThread, ben, instruction } = await missing();
    let message;
    await playtest.whileOff(() => {
      message = ben.post('Charge.');
    });
    const question = await inThread.replyTo(message);
    expect(instruction()).toBe('Hold.');
    await ben.press(question.message, 'That is its instruction');
    await until(() => message.reactions);
    expect(instruction()).toBe('Charge.');
    discord.editMessage(message, { content: 'Charge left.' });
    await expect.poll(instruction).toBe('Charge left.');
  });

  test('changes nothing once it has been deleted, or once play has moved on', async () => {
    const { playtest, discord, inThread, ben, instruction } = await missing();
    const deleted = ben.post('On b2.');
    const [first, second] = [await inThread.replyTo(deleted), await inThread.replyTo(ben.post('On b3.'))];
    discord.deleteMessage(deleted);
    expect((await ben.press(first.message, 'That is its instruction')).text).toContain('has been deleted');
    await playtest.play(2);
    expect((await ben.press(second.message, 'That is where it is')).text).toContain('play has moved on');
    expect(instruction()).toBe('Hold.');
    ben.post('Advance.');
    await expect.poll(instruction).toBe('Advance.');
    expect((await ben.press(second.message, 'That is its instruction')).text).toContain('A later message');
  });
});

describe('a proxy bot', () => {
  function repost({ discord, thread }, content: string) {
    const id = discord.newId();
    return discord.addMessage(thread, { author: { id, username: 'Knight', bot: true }, webhook_id: id, content });
  }

  test.each(['reposts first', 'deletes first', 'acts while the bot is off'])(
    'that %s leaves the instruction standing, until the repost is deleted',
    async (order) => {
      const held = await holding();
      const { playtest, discord, thread, ben, instruction } = held;
      const original = ben.post('k: Take the hill.');
      await until(() => original.reactions);
      let copy;
      const proxy = () => {
        if (order === 'deletes first') discord.deleteMessage(original);
        copy = repost(held, 'Take the hill.');
        if (order !== 'deletes first') discord.deleteMessage(original);
      };
      await (order.includes('off') ? playtest.whileOff(proxy) : proxy());
      await until(() => copy.reactions);
      await playtest.play(1);
      await playtest.whileOff(() => ageMessages(discord));
      await playtest.play(2);
      expect(playtest.model.lastPrompt('tower')).toContain('Take the hill.');
      expect(thread.messages.map((each) => textOf(each)).join()).not.toContain('cleared');
      discord.deleteMessage(copy);
      await expect.poll(instruction).toBe('');
    },
  );

  test('is not any webhook, and a turn that follows a deletion at once has no instruction', async () => {
    const held = await holding();
    const { playtest, discord, thread } = held;
    const original = thread.messages.at(-1);
    repost(held, 'Surrender.');
    discord.deleteMessage(original);
    await playtest.play(1);
    expect(playtest.model.lastPrompt('tower')).toContain('no instruction');
  });
});
