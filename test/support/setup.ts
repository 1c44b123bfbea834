import fc from 'fast-check';
import { afterAll, vi } from 'vitest';

// The SDKs read some variables for themselves, so none of the machine's may be left for them to find.
for (const name of Object.keys(process.env)) {
  if (/^(ANTHROPIC|OPENAI|GEMINI|OPENROUTER|OLLAMA|VLLM|LLAMACPP|DISCORD|PIECEMIND)_/.test(name))
    delete process.env[name];
}

fc.configureGlobal({ seed: 20261220 });

// Test files share a process, so none may leave its fakes to the next.
afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});
