// Installs and builds whatever is missing or out of date, so that a fresh clone needs only `npm start`.
// It is also the `prepare` script, which npm runs after an install, before `npm pack`, and in the clone of a git URL.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildInputs } from './sources.js';

const INSTALL_STAMP = 'node_modules/.piecemind-installed';
const BUILD_STAMP = 'dist/.built';
const OLD_SQLITE = 'node_modules/better-sqlite3-12';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Output goes to stderr, which leaves stdout to the command that follows. */
function succeeds(command, cwd = '.') {
  return spawnSync(command, { cwd, shell: true, stdio: ['ignore', 2, 2] }).status === 0;
}

function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function isStamped(stamp, wanted) {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted;
}

function oldSqliteLoads() {
  return spawnSync(process.execPath, ['-e', `require('./${OLD_SQLITE}')(':memory:')`]).status === 0;
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  fail(`Piecemind needs Node 20.19 or later and this is ${process.versions.node}: get a newer one from nodejs.org.`);
}

const { npm_lifecycle_event: event, npm_command: command, npm_config_global: isGlobal } = process.env;
const followsInstall = event === 'prepare' && ['ci', 'install'].includes(command) && isGlobal !== 'true';
const isOnlyPacked = event === 'prepare' && !followsInstall;
// The same test as in src/db/driver.ts. A copy that is only packed never opens a database.
const needsOldSqlite = Number(process.versions.napi) < 10 && !isOnlyPacked;

// npm 11 prepares a global git install by linking to a temporary clone, and then deletes the clone.
if (process.env._PACOTE_NO_PREPARE_ && isGlobal === 'true' && process.env.npm_config_install_links !== 'true') {
  fail('To install Piecemind globally from a git URL with this npm, run the command again with --install-links.');
}

const lock = fingerprint(['package-lock.json']);
const isInstalled = followsInstall ? existsSync('node_modules/typescript') : isStamped(INSTALL_STAMP, lock);
if (!isInstalled || (needsOldSqlite && !existsSync(OLD_SQLITE))) {
  console.error('Installing packages.');
  // An npm that runs this script hands its own options down, so --global and --dry-run have to be switched off.
  const options = '--global=false --dry-run=false --include=dev --include=optional --ignore-scripts';
  if (!succeeds(`npm ci ${options} --no-audit --no-fund --loglevel=error`)) {
    fail('The packages could not be installed: check the connection and the lines above, then run this again.');
  }
}
if (!isStamped(INSTALL_STAMP, lock)) writeFileSync(INSTALL_STAMP, lock);

if (needsOldSqlite && !oldSqliteLoads()) {
  console.error(`Getting SQLite ready for Node ${process.versions.node}. This can take a few minutes.`);
  if (!succeeds('npm run --silent install', OLD_SQLITE) || !oldSqliteLoads()) {
    fail(
      'SQLite could not be built. Use Node 22.14 or later, where nothing has to be built. Or install Python, make and a C++ compiler, then run this again.',
    );
  }
}

const inputs = fingerprint(buildInputs());
if (!isStamped(BUILD_STAMP, inputs)) {
  console.error('Building.');
  if (!succeeds('node scripts/build.js')) fail('The build failed: mend the errors above, then run this again.');
  writeFileSync(BUILD_STAMP, inputs);
}
