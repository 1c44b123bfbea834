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
import type { Findings, Verdict } from './findings.ts';

function checkChannels(findings: Findings, { name, channels }: Server, gameChannels: string[]): void {
  const topic = `Channels in ${name}`;
  const ready = channels.filter(({ missing }) => missing.length === 0).map((channel) => `#${channel.name}`);
  const mend = 'Open the invite link again to restore its role.';
  if (ready.length > 0) findings.add(topic, 'good', `${listSome(ready, 6)} can hold a game.`);
  else findings.add(topic, 'bad', `no text channel gives the bot all that it needs. ${mend}`);
  for (const { id, name, missing } of channels) {
    const hasGame = gameChannels.includes(id);
    // A channel that is hidden from the bot, and has no game, is nobody's mistake.
    if (missing.length === 0 || (missing.includes('View Channel') && !hasGame)) continue;
    const advice = `#${name} lacks ${missing.join(', ')}. Allow that for the bot under Edit Channel → Permissions.`;
    findings.add(topic, hasGame ? 'bad' : 'warn', advice);
  }
}

function judgeServers(servers: Server[], served: Server[], invite: string): Verdict {
  const label = ({ id, name }: Server): string => `${name} (${id})`;
  const list = (some: Server[]): string => listSome(some.map(label), 6);
  if (served.length > 0) return ['good', `${list(served)}.`];
  if (servers.length === 0) return ['bad', `the bot is in none. Invite it. ${INVITE_ADVICE}: ${invite}`];
  return ['bad', `the bot is in ${list(servers)}, but DISCORD_GUILDS lists none of these. Add the id there.`];
}

export async function checkDiscord(
  findings: Findings,
  settings: DiscordSettings,
  gameChannels: string[],
): Promise<void> {
  const application = await fetchApplication(createRest(settings));
  findings.add('Discord token', 'good', `it belongs to ${application.name}.`);
  if (application.readsMessages) findings.add('Message content intent', 'good', 'it is on.');
  else findings.add('Message content intent', 'bad', `it is off, so posted photos are not seen. ${INTENT_ADVICE}`);
  if (application.anyoneCanInvite && settings.guilds.length === 0) {
    findings.add('Public bot', 'warn', `anyone can invite the bot and spend your model budget. ${PUBLIC_BOT_ADVICE}`);
  }
  const servers = await surveyServers(settings);
  const served = servers.filter(({ id }) => servesGuild(settings, id));
  findings.add('Servers', ...judgeServers(servers, served, inviteLink(application)));
  for (const server of served) checkChannels(findings, server, gameChannels);
}
