import { renderUnicodeCompact } from 'uqr';
import { type App, startApp } from '../app.ts';
import { privacyAdvice } from '../db/folder/folder.ts';
import { describeToday } from '../game/money.ts';
import { type Config, VARIABLES } from '../host/config.ts';
import { stopSignal } from './signals.ts';
import { howToRun, say } from './terminal.ts';

/** Prints the address for phones with its QR code, and any other addresses to try. */
export function printQrCode(app: App, path: string): void {
  if (app.site.localOnly) return;
  const url = app.site.url + path;
  say(`On a phone, scan this or open ${url}`);
  // The colours are fixed whatever the terminal's theme, since some cameras cannot read an inverted QR code.
  const paint = (line: string): string => (process.stdout.isTTY ? `\x1b[97;40m${line}\x1b[0m` : line);
  console.log(renderUnicodeCompact(url, { border: 2 }).split('\n').map(paint).join('\n'));
  const others = app.otherAddresses();
  if (others.length === 0) return;
  say("If a phone cannot open that, try this computer's other addresses:");
  for (const other of others) say(`  ${other.url}${path} (${other.adapter})`);
  say(`To put one in every link and QR code, set it as in PIECEMIND_PUBLIC_URL=${others[0]?.url}, and restart.`);
}

function sayNewAddress(app: App, path: string): void {
  if (app.site.localOnly)
    say('\nThis computer has lost its network, so phones cannot reach the web table until it is back.');
  else
    say(
      `\nThis computer's address has changed. Links and QR codes now use ${app.site.url}, so guests must scan again.`,
    );
  printQrCode(app, path);
}

/** A running host takes a new budget from another terminal, so nobody's game is stopped for it. */
function howToRaiseBudget(usd: number): string {
  return `To raise it at once, the host runs "${howToRun(`budget ${usd}`)}" in a second terminal, in the folder where Piecemind was started.`;
}

/** Runs the app until a stop signal. `opened` tells the host where things stand, and returns the path for phones. */
export async function runUntilStopped(config: Config, opened: (app: App) => string): Promise<void> {
  const signalled = stopSignal(0);
  let path = '';
  const app: App = await startApp(
    { ...config, howToRaiseBudget },
    { say, onNewAddress: () => sayNewAddress(app, path) },
  );
  // An unexpected error in one game must not end the process, and every other game with it.
  process.on('unhandledRejection', (err) => app.log.error({ err }, 'An unexpected fault'));
  try {
    path = opened(app);
    await Promise.race([signalled, app.connect().then(() => signalled)]);
  } finally {
    await app.stop();
  }
}

function describePassword({ web }: Config): string {
  return web.password
    ? 'Host password: on. It is asked for before a game is made on the web.'
    : 'Host password: off. Whoever can open the web table can make games; PIECEMIND_HOST_PASSWORD sets one.';
}

export function serve(config: Config): Promise<void> {
  return runUntilStopped(config, (app) => {
    const { models, site, localUrl } = app;
    say(`Web table: ${localUrl}`);
    const awaitsNetwork = config.web.host === '0.0.0.0' && !config.web.publicUrl;
    if (site.localOnly && awaitsNetwork) say('  This computer is on no network yet. A QR code follows once it is.');
    else if (site.localOnly) say(`  Only this computer can open it. For phones on this network: ${howToRun('--lan')}`);
    printQrCode(app, '');
    say(describePassword(config));
    if (config.mcpToken) say(`MCP: ${localUrl}/mcp, for whoever has PIECEMIND_MCP_TOKEN.`);
    const exposed = privacyAdvice(config.dataDir);
    if (exposed) say(exposed);
    const lacking = models.all.filter((id) => models.lacks(id));
    for (const id of models.all) {
      if (lacking.includes(id)) say(`Model: ${id} cannot play yet. ${models.lacks(id)}`);
      else say([`Model: ${id}`, models.priceAdvice(id)].filter(Boolean).join('. '));
    }
    for (const id of models.all.filter((each) => !lacking.includes(each)))
      void models.traits(id).then(({ warning }) => warning && say(`Model: ${id}. ${warning}`));
    if (lacking.length < models.all.length)
      say(`Budget: ${describeToday({ today: app.services.money.today(), cost: undefined })}`);
    if (config.proxy.advice) say(`Proxy: ${config.proxy.advice}`);
    if (!config.discord)
      say(`Discord: off. To play there, set DISCORD_TOKEN in .env to ${VARIABLES.DISCORD_TOKEN.description}.`);
    if (lacking.length > 0) {
      say(`\n"${howToRun('setup')}" walks you through that. Meanwhile, the web table has a demo with scripted pieces.`);
    }
    return '';
  });
}
