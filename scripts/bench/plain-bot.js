// The benchmark's baseline: the photo as it came, no cache, and one message for each piece.
import Anthropic from '@anthropic-ai/sdk';
import { Client, Events, GatewayIntentBits as Intents } from 'discord.js';

const model = new Anthropic();
const client = new Client({
  intents: [Intents.Guilds, Intents.GuildMessages, Intents.MessageContent],
  rest: { api: process.env.DISCORD_API_URL },
  allowedMentions: { parse: [] },
});

async function playPiece(channel, name, data) {
  const content = [
    { type: 'image', source: { type: 'base64', media_type: 'image/jpeg', data } },
    { type: 'text', text: `<name>\n${name}\n</name>` },
  ];
  const request = {
    model: 'claude-sonnet-5-5',
    max_tokens: 16_000,
    system: process.env.RULES,
    messages: [{ role: 'user', content }],
  };
  const reply = await model.messages
    .stream({ ...request, thinking: { type: 'adaptive', display: 'summarized' } })
    .finalMessage();
  const [{ thinking }, { text }] = reply.content;
  const description = `**${text.split('\n').at(-1)}**\n||${thinking}||`;
  await channel.send({ embeds: [{ title: name, description, footer: { text: 'Turn 1' } }] });
}

client.on(Events.MessageCreate, async ({ attachments, channel }) => {
  if (attachments.size === 0) return;
  const data = Buffer.from(await (await fetch(attachments.first().url)).arrayBuffer()).toString('base64');
  await Promise.all(
    Array.from({ length: Number(process.env.PIECES) }, (_, at) => playPiece(channel, `ant ${at + 1}`, data)),
  );
});
client.once(Events.ClientReady, () => console.log('Discord: connected'));
await client.login(process.env.DISCORD_TOKEN);
