// What `doctor` checks in Discord: the token, the intent, the servers and their channels.
import {
  createRest,
  type DiscordSettings,
  fetchApplication,
  INTENT_ADVICE,
  INVITE_ADVICE,
  inviteLink,
  PUBLIC_BOT_ADVICE,
} from '../../discord/connection/portal.ts';
import { type Server, surveyServers } from '../../discord/connection/survey.ts';
import { servesGuild } from '../../discord/connection/table.ts';
import { listSome } from '../../game/text.ts';
import type { Findings } from './findings.ts';

function checkChannels(findings: Findings, { name, channels }: Server, gameChannels: string[]): void {
  const topic = `Channels in ${name}`;
  const ready = channels.filter(({ missing }) => missing.length === 0).map((channel) => `#${channel.name}`);
  if (ready.length > 0) findings.good(topic, `${listSome(ready, 6)} can hold a game.`);
  else
    findings.bad(
      topic,
      'no text channel gives the bot all that it needs. Open the invite link again to restore its role.',
    );
  for (const { id, name, missing } of channels) {
    const hasGame = gameChannels.includes(id);
    // A channel that is hidden from the bot, and has no game, is nobody's mistake.
    if (missing.length === 0 || (missing.includes('View Channel') && !hasGame)) continue;
    const advice = `#${name} lacks ${missing.join(', ')}. Allow that for the bot under Edit Channel → Permissions.`;
    findings[hasGame ? 'bad' : 'warn'](topic, advice);
  }
}

export async function checkDiscord(
  findings: Findings,
  settings: DiscordSettings,
  gameChannels: string[],
): Promise<void> {
  const application = await fetchApplication(createRest(settings));
  findings.good('Discord token', `it belongs to ${application.name}.`);
  if (application.readsMessages) findings.good('Message content intent', 'it is on.');
  else findings.bad('Message content intent', `it is off, so posted photos are not seen. ${INTENT_ADVICE}`);
  if (application.anyoneCanInvite && settings.guilds.length === 0) {
    findings.warn('Public bot', `anyone can invite the bot and spend your model budget. ${PUBLIC_BOT_ADVICE}`);
  }
  const servers = await surveyServers(settings);
  const served = servers.filter(({ id }) => servesGuild(settings, id));
  const label = ({ id, name }: Server): string => `${name} (${id})`;
  const list = (some: Server[]): string => listSome(some.map(label), 6);
  if (servers.length === 0)
    findings.bad('Servers', `the bot is in none. Invite it. ${INVITE_ADVICE}: ${inviteLink(application)}`);
  else if (served.length === 0)
    findings.bad(
      'Servers',
      `the bot is in ${list(servers)}, but DISCORD_GUILDS lists none of these. Add the id there.`,
    );
  else findings.good('Servers', `${list(served)}.`);
  for (const server of served) checkChannels(findings, server, gameChannels);
}
