// Messages of the Discord stand-in as a page, at about the sizes of Discord's phone app. It is our drawing, not Discord's.
import { parse } from 'discord-markdown-parser';
import { html, raw } from 'hono/html';

const TAGS = {
  strong: 'b',
  em: 'i',
  underline: 'u',
  strikethrough: 's',
  inlineCode: 'code',
  spoiler: 'mark',
  subtext: 'small',
};

function markup(nodes) {
  return nodes.map((node) => {
    if (node.type === 'br' || node.type === 'newline') return raw('<br>');
    const inner = Array.isArray(node.content) ? markup(node.content) : (node.content ?? node.name ?? '');
    const tag = TAGS[node.type];
    return tag ? html`<${tag}>${inner}</${tag}>` : inner;
  });
}

const text = (markdown = '') => markup(parse(markdown, 'extended'));

const STYLE = `
body { margin: 0; background: #313338; color: #dbdee1; font: 16px/1.3 "Liberation Sans", Arial, sans-serif }
.message { display: grid; gap: 5px; justify-items: start; padding: 8px 12px 8px 64px; position: relative }
.message::before { content: ""; position: absolute; left: 12px; top: 10px; width: 40px; height: 40px; border-radius: 50%; background: #d9822b }
.follows { padding-block: 2px } .follows::before { display: none }
.title { font-size: 16px; font-weight: bold } .embed > * + * { margin-top: 6px } img { display: block }
.person::before { background: #5865f2 }
.embed { box-sizing: border-box; width: 100%; padding: 9px 12px; border-left: 4px solid; border-radius: 4px; background: #2b2d31; font-size: 14px }
.embed > * { color: #dbdee1 } small { display: block; font-size: 12px; color: #b5bac1 } img { max-width: 100%; max-height: 350px; border-radius: 8px }
code { padding: 0 3px; border-radius: 3px; background: #1e1f22 } mark { border-radius: 3px; background: #1e1f22; color: transparent }
.row { display: flex; flex-wrap: wrap; gap: 6px; width: 100% } .row > span { padding: 7px 14px; border-radius: 4px; background: #4e5058; color: #fff; font-size: 14px }
.row > .main { background: #5865f2 } .row > .menu { flex: 1; padding: 10px; background: #1e1f22; color: #b5bac1 }`;

export function drawMessages(discord, messages): string {
  const picture = ({ id }) =>
    html`<img alt="" src="data:image/jpeg;base64,${discord.files.get(id).toString('base64')}">`;
  const isShownIn = ({ image }, { filename }) => image?.url === `attachment://${filename}`;
  const embed = ({ title, description, footer, color = 0x1e1f22 }, files) =>
    html`<div class="embed" style="color: #${color.toString(16).padStart(6, '0')}">${title && html`<div class="title">${text(title)}</div>`}${description && html`<div>${text(description)}</div>`}${files.map(picture)}${footer && html`<small>${footer.text}</small>`}</div>`;
  const control = ({ label, style, placeholder }) =>
    html`<span class="${placeholder ? 'menu' : style === 1 && 'main'}">${label ?? placeholder}</span>`;
  const drawn = messages.map(({ author, content, attachments, embeds, components }, at) => {
    // Discord names an author only on the first of their messages in a row.
    const follows = messages[at - 1]?.author.id === author.id;
    const loose = attachments.filter((file) => !embeds.some((each) => isShownIn(each, file)));
    const embedded = embeds.map((each) =>
      embed(
        each,
        attachments.filter((file) => isShownIn(each, file)),
      ),
    );
    return html`<div class="message${!author.bot && ' person'}${follows && ' follows'}">${!follows && html`<b>${author.global_name ?? author.username}</b>`}${content && html`<div>${text(content)}</div>`}
        ${loose.map(picture)}${embedded}${components.map((row) => html`<div class="row">${row.components.map(control)}</div>`)}</div>`;
  });
  return String(
    html`<!doctype html><meta name="viewport" content="width=device-width"><style>${raw(STYLE)}</style>${drawn}`,
  );
}
