import { RESTJSONErrorCodes as Code } from 'discord.js';
import { LOCAL_ONLY_ADVICE, managePath } from '../../game/links.ts';
import type { ReportFormat } from '../../services/exports.ts';
import { isCode } from '../connection/api.ts';
import type { Context } from '../interactions/context.ts';
import { escapeText } from '../views/markdown.ts';

/** A server's limit can be higher, but an upload has to finish within discord.js's timeout on poor wifi. */
const MOST_BYTES = 8 * 1024 * 1024;

/** Sends the report as a file if one can be made to fit, and with a link whenever the file is not the whole of it. */
export async function sendReport(context: Context, format: ReportFormat): Promise<void> {
  const actor = context.actor();
  const { site } = context.table;
  await context.defer();
  const limit = Math.min(context.interaction.attachmentSizeLimit || MOST_BYTES, MOST_BYTES);
  const file = await context.services.exports.reportWithin(actor, format, limit);
  const link = `<${site.url}${managePath(actor.game)}/report.${format}>\nKeep that link to yourself: it is also the way to manage the game.${site.localOnly ? ` ${escapeText(LOCAL_ONLY_ADVICE)}` : ''}`;
  const byLink = `The report is too large to send here. Download it from ${link}`;
  if (!file) return context.reply(byLink);
  const lead = "Here is the report. It holds every player's instructions.";
  try {
    await context.reply({
      content: file.whole ? lead : `${lead} It was made smaller to fit; the whole is at ${link}`,
      files: [file],
    });
  } catch (error) {
    if (!isCode(error, Code.RequestEntityTooLarge) && (error as Error).name !== 'AbortError') throw error;
    await context.reply(byLink);
  }
}
