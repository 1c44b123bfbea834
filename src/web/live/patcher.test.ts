import { html } from 'hono/html';
import { expect, test } from 'vitest';
import { Patcher } from './patcher.ts';
import { part } from './regions.ts';

const line = (id, text) => part(id, html`<p>${text}</p>`);

function page() {
  const patcher = new Patcher();
  return (...parts) => {
    const json = patcher.patch({ list: parts });
    return json && JSON.parse(json);
  };
}

test('a page is sent a part only when it changes, and the order only when that does', () => {
  const show = page();
  expect(Object.keys(show(line('a', 1), line('b', 1)).parts)).toEqual(['a', 'b']);
  expect(show(line('a', 1), line('b', 1))).toBeUndefined();
  expect(show(line('a', 1), line('b', 2))).toEqual({ order: {}, parts: { b: expect.stringContaining('<p>2</p>') } });
  expect(show(line('b', 2), line('a', 1))).toEqual({ order: { list: ['b', 'a'] }, parts: {} });
  expect(show()).toEqual({ order: { list: [] }, parts: {} });
  expect(Object.keys(show(line('a', 1)).parts)).toEqual(['a']);
});

test('a region that begins empty is still sent, as the page may have drawn something there', () => {
  expect(page()()).toEqual({ order: { list: [] }, parts: {} });
});

test("people's text cannot break out of a patch's line", () => {
  const json = new Patcher().patch({ list: [line('a', 'one\r\n\nevent: refused\\')] });
  expect(json).not.toMatch(/[\r\n]/);
  expect(JSON.parse(json).parts.a).toContain('one\r\n\nevent: refused\\');
});
