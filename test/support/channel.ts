// Finds the bot's messages in a channel of the Discord stand-in.
import { controlsOf, embedText, labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { until } from './basics.ts';

export class ChannelReader {
  constructor(readonly channel) {}

  get fromBot(): any[] {
    return this.channel.messages.filter(({ author, type }) => author.username === 'Piecemind' && type === 0);
  }

  get panel() {
    return this.fromBot.findLast((message) => labelsOf(message).includes('Rules'));
  }

  status(turn: number) {
    return this.fromBot.findLast(({ content }) => content.includes(`**Turn ${turn}**`));
  }

  /** A turn's closing messages, of which there should never be more than one. */
  sheets(turn: number) {
    return this.fromBot.filter(({ content }) => content.includes(`**Turn ${turn}’s moves**`));
  }

  /** The embeds of a turn's moves, in the order posted. A compact one names no turn, and goes by the status above it. */
  moveEmbeds(turn: number) {
    let statusAbove = 0;
    return this.fromBot.flatMap((message) => {
      statusAbove = Number(/\*\*Turn (\d+)\*\*/.exec(message.content)?.[1] ?? statusAbove);
      const carriesMoves = controlsOf(message)[0]?.custom_id.startsWith('move:');
      const turnOf = ({ footer }) => Number(/^Turn (\d+)/.exec(footer?.text)?.[1] ?? (carriesMoves ? statusAbove : 0));
      return message.embeds.filter((embed) => turnOf(embed) === turn).map((embed) => ({ message, embed }));
    });
  }

  moves(turn: number) {
    return this.moveEmbeds(turn).map(({ message, embed }) => ({
      message,
      embed,
      piece: embedText({ title: embed.title }).split(' · ')[0],
      get text() {
        return embedText(embed);
      },
    }));
  }

  move(turn: number, piece: string) {
    return this.moves(turn).findLast((each) => each.piece === piece);
  }

  async turnOver(turn: number) {
    await until(() => this.status(turn) && !labelsOf(this.status(turn)).includes('Cancel'));
    return this.moves(turn);
  }

  async replyTo(message) {
    const reply = await until(() => this.fromBot.find((each) => each.message_reference?.message_id === message.id));
    return { message: reply, text: textOf(reply) };
  }
}
