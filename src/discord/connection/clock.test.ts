import { EventEmitter } from 'node:events';
import { SnowflakeUtil } from 'discord.js';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { DiscordClock } from './clock.ts';
import { Cooldowns } from './cooldowns.ts';

const HOUR = 3_600_000;
const NOON = Date.UTC(2026, 0, 1, 12);
const MADE_AT_NOON = String(SnowflakeUtil.generate({ timestamp: NOON }));

beforeEach(() => void vi.useFakeTimers({ now: NOON, toFake: ['Date', 'performance'] }));
afterEach(() => void vi.useRealTimers());

/** Discord answered at noon, when the host's clock was `ahead` of that. */
function clockAtNoon(ahead: number): DiscordClock {
  vi.setSystemTime(NOON + ahead);
  const rest = new EventEmitter();
  const clock = new DiscordClock(rest as any);
  rest.emit('response', {}, { headers: new Headers({ date: new Date(NOON).toUTCString() }) });
  return clock;
}

test.each([0, HOUR, -HOUR])("an id's age is the same with the host %i ms ahead", (ahead) => {
  const clock = clockAtNoon(ahead);
  vi.advanceTimersByTime(3000);
  expect(clock.ageOf(MADE_AT_NOON)).toBe(3000);
});

test('a sleep counts towards an age, and setting the clock back takes nothing off it', () => {
  const clock = clockAtNoon(0);
  vi.advanceTimersByTime(3000);
  vi.setSystemTime(NOON + HOUR);
  expect(clock.ageOf(MADE_AT_NOON)).toBe(HOUR);
  vi.setSystemTime(NOON - HOUR);
  expect(clock.ageOf(MADE_AT_NOON)).toBe(3000);
});

test.each([
  [HOUR, HOUR],
  [-HOUR, -HOUR],
  [2000, 0],
])('with the host %i ms ahead, a timestamp is moved by %i', (ahead, moved) => {
  expect(clockAtNoon(ahead).onHost(new Date(NOON).toISOString())).toBe(NOON + moved);
});

test('setting the clock back makes no cooldown longer', () => {
  const cooldowns = new Cooldowns<number>();
  cooldowns.set(1, 50);
  vi.setSystemTime(NOON - HOUR);
  expect(cooldowns.leftMs(1)).toBe(50);
});
