// Messages as a player would read them.
import { parse } from 'discord-markdown-parser';

function flatten(nodes, spoiler: (inner: string) => string): string {
  return nodes
    .map((node) => {
      const inner = Array.isArray(node.content) ? flatten(node.content, spoiler) : (node.content ?? node.name ?? '');
      if (node.type === 'br' || node.type === 'newline') return '\n';
      if (node.type === 'channel') return `#${node.id}`;
      if (node.type === 'subtext') return `${inner}\n`;
      return node.type === 'spoiler' ? spoiler(inner) : inner;
    })
    .join('');
}

/** Markdown as it shows. A spoiler is left closed unless told how to show it. */
export function rendered(markdown = '', spoiler = (_inner: string) => '[spoiler]') {
  return flatten(parse(markdown, 'extended'), spoiler).trimEnd();
}

export function controlsOf(message): any[] {
  return message.components.flatMap((row) => row.components);
}

export function labelsOf(message): string[] {
  return controlsOf(message).flatMap((each) => each.label ?? []);
}

export function embedText(embed, spoiler?) {
  return [rendered(embed.title), rendered(embed.description, spoiler), embed.footer?.text].filter(Boolean).join('\n');
}

export function textOf(message, spoiler?) {
  const embeds = message.embeds.map((embed) => embedText(embed, spoiler));
  return [rendered(message.content, spoiler), ...embeds].filter(Boolean).join('\n');
}

export function transcript(messages) {
  const open = (inner: string) => `[spoiler: ${inner}]`;
  return messages
    .map((message) =>
      [
        `${message.author.global_name ?? message.author.username}:`,
        ...rendered(message.content).split('\n'),
        ...message.attachments.map(({ filename }) => `📎 ${filename}`),
        ...message.embeds.flatMap((embed) => `${embedText(embed, open)}`.split('\n').map((line) => `┃ ${line}`)),
        labelsOf(message)
          .map((label) => `[ ${label} ]`)
          .join(' '),
      ]
        .filter(Boolean)
        .join('\n  '),
    )
    .join('\n\n');
}
