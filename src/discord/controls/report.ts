import { RESTJSONErrorCodes as Code } from 'discord.js';
import { LOCAL_ONLY_ADVICE, managePath } from '../../game/links.ts';
import type { ReportFormat } from '../../services/games/exports.ts';
import type { Actor } from '../../services/people/actor.ts';
import { isCode } from '../connection/api.ts';
import type { Context } from '../interactions/context.ts';
import { escapeText } from '../views/markdown.ts';

/** A server's limit can be higher, but an upload has to finish within discord.js's timeout on poor wifi. */
const MOST_BYTES = 8 * 1024 * 1024;

/**
 * Makes the report the interaction's answer, in place of any given so far. It is a file if one can be made to fit, and
 * has a link whenever the file is not the whole of it.
 */
export async function showReport(context: Context, actor: Actor, format: ReportFormat, lead: string): Promise<void> {
  const { site } = context.table;
  const limit = Math.min(context.interaction.attachmentSizeLimit || MOST_BYTES, MOST_BYTES);
  const file = await context.services.exports.reportWithin(actor, format, limit);
  const link = `<${site.url}${managePath(actor.game)}/report.${format}>\nKeep that link to yourself: it is also the way to manage the game.${site.localOnly ? ` ${escapeText(LOCAL_ONLY_ADVICE)}` : ''}`;
  const withLead = (text: string): string => [lead, text].filter(Boolean).join('\n');
  const byLink = { content: withLead(`The report is too large to send here. Download it from ${link}`) };
  if (!file) return context.revise(byLink);
  const here = "Here is the report. It holds every player's instructions.";
  try {
    await context.revise({
      content: withLead(file.whole ? here : `${here} It was made smaller to fit; the whole is at ${link}`),
      files: [file],
    });
  } catch (error) {
    if (!isCode(error, Code.RequestEntityTooLarge) && (error as Error).name !== 'AbortError') throw error;
    await context.revise(byLink);
  }
}

/** With no code it is this channel's game or, until a rematch has had a turn, the game before it. */
export async function sendReport(context: Context, format: ReportFormat, code: string | undefined): Promise<void> {
  const { access, games } = context.services;
  const asked = code ? access.byCode(code) : context.actor.game;
  const [before] = code ? [] : access.predecessors(asked);
  const game = before && !games.overview(asked).turn ? before : asked;
  const lead =
    before &&
    (game === before
      ? `The new game has had no turn yet, so this is the game before it, **${before.code}**.`
      : `For the game before this one, use \`/game report code:${before.code}\`.`);
  await context.defer();
  await showReport(context, access.discordActor(game, context.user), format, lead ?? '');
}
