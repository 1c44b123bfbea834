// An assistant starts "piecemind mcp" in a folder of its own, where no .env is read.
import { expect, test } from 'vitest';
import { Anthropic } from '../stand-ins/anthropic.ts';
import { connect, GAME_FILE, overStdio, PHOTO_BASE64 } from '../support/assistant.ts';
import { runProgram, watched } from '../support/playtest.ts';

test.each([
  ['ANTHROPIC_API_KEY', ''],
  ['PIECEMIND_DAILY_BUDGET_USD', '0'],
])("a turn that is refused for %s names the assistant's own settings", async (name, value) => {
  const model = watched(await Anthropic.start());
  const { call, refusal } = await connect(overStdio({ ...model.env, [name]: value }));
  const { code } = await call('create_game', { game_file: GAME_FILE });
  const said = await refusal('play_turn', { code, photo_base64: PHOTO_BASE64 });
  expect(said).toContain(`${name} under "env" in the assistant's own MCP settings`);
  expect(said).not.toContain('.env');
});

test.each([
  [[], { PIECEMIND_EFFORT: 'lots' }, 'PIECEMIND_EFFORT'],
  [['--url', 'http://127.0.0.1:9'], {}, 'PIECEMIND_MCP_TOKEN'],
])('so does a start that fails: %j %j', async (flags, env, name) => {
  const program = runProgram(['mcp', ...flags], env);
  expect([await program.exited, program.stdout]).toEqual([1, '']);
  expect(program.stderr).toContain(`${name} under "env"`);
});
