// The limits that Discord puts on what a bot sends.

export class Refused extends Error {
  constructor(
    readonly status: number,
    readonly code: number,
    message: string,
    /** A correct bot never causes this one, so it fails the test. */
    readonly isBug = false,
  ) {
    super(message);
  }
}

function need(holds: unknown, what: string) {
  if (!holds) throw new Refused(400, 50035, `Invalid Form Body: ${what}`, true);
}

/** Discord counts code points, after trimming. */
export function length(text: unknown, least: number, most: number, what: string) {
  if (text === undefined || text === null) {
    need(least === 0, `${what} is missing`);
    return 0;
  }
  need(typeof text === 'string' && text.isWellFormed(), `${what} is not well-formed text`);
  const count = [...(text as string).trim()].length;
  need(count >= least && count <= most, `${what} has ${count} characters, outside ${least} to ${most}`);
  return count;
}

function checkSelect(select) {
  need(select.options?.length >= 1 && select.options.length <= 25, 'a select has 1 to 25 options');
  length(select.placeholder, 0, 150, 'placeholder');
  for (const option of select.options) {
    length(option.label, 1, 100, 'option label');
    length(option.value, 1, 100, 'option value');
    length(option.description, 0, 100, 'option description');
  }
  need(new Set(select.options.map(({ value }) => value)).size === select.options.length, 'option values repeat');
}

function checkIds(components) {
  const ids = components.flatMap((each) => each.custom_id ?? []);
  for (const id of ids) length(id, 1, 100, 'custom_id');
  need(new Set(ids).size === ids.length, `custom_id repeats: ${ids}`);
}

function checkRows(rows) {
  need(rows.length <= 5, 'more than 5 rows');
  for (const { type, components } of rows) {
    need(type === 1 && components.length >= 1 && components.length <= 5, 'a row has 1 to 5 components');
    for (const each of components) {
      if (each.type === 3) {
        need(components.length === 1, 'a select fills its row');
        checkSelect(each);
      } else {
        need(each.type === 2 && (each.style === 5) === (each.custom_id === undefined), 'a button has a link or an id');
        length(each.label, 1, 80, 'button label');
        length(each.url, 0, 512, 'button link');
      }
    }
  }
  checkIds(rows.flatMap((row) => row.components));
}

export function checkMessage({ content = '', embeds = [], components = [], attachments = [] }) {
  length(content, 0, 2000, 'content');
  need(embeds.length <= 10, 'more than 10 embeds');
  need(attachments.length <= 10, 'more than 10 files');
  const texts: string[] = [];
  let total = 0;
  const count = (text, least, most, what) => {
    total += length(text, least, most, what);
    texts.push(text ?? '');
  };
  for (const embed of embeds as any[]) {
    need(embed.title || embed.description || embed.fields?.length || embed.image, 'an embed is empty');
    const file = /^attachment:\/\/(.*)/.exec(embed.image?.url ?? '')?.[1];
    need(!file || (attachments as any[]).some(({ filename }) => filename === file), `${file} is not attached`);
    count(embed.title, 0, 256, 'embed title');
    count(embed.description, 0, 4096, 'embed description');
    count(embed.footer?.text, 0, 2048, 'embed footer');
    count(embed.author?.name, 0, 256, 'embed author');
    need((embed.fields ?? []).length <= 25, 'more than 25 fields');
    for (const field of embed.fields ?? []) {
      count(field.name, 1, 256, 'field name');
      count(field.value, 1, 1024, 'field value');
    }
  }
  need(total <= 6000, `embeds total ${total} characters`);
  checkRows(components);
  if (Buffer.byteLength(texts.join('')) > 8000) throw new Refused(500, 0, 'Embeds are over the byte ceiling', true);
  if (!content?.trim() && embeds.length + components.length + attachments.length === 0) {
    throw new Refused(400, 50006, 'Cannot send an empty message', true);
  }
}

/** Stricter than Discord, which would simply ping. */
export function checkSilent(body) {
  const mentions = body.allowed_mentions;
  const silent = mentions?.parse?.length === 0 && !mentions.users?.length && !mentions.roles?.length;
  need(silent && !mentions.replied_user, 'this message could ping');
}

export function checkModal(modal) {
  length(modal.title, 1, 45, 'modal title');
  length(modal.custom_id, 1, 100, 'modal custom_id');
  need(modal.components.length >= 1 && modal.components.length <= 5, 'a modal has 1 to 5 components');
  for (const { type, label, description, component } of modal.components) {
    need(type === 18, 'an input must be inside a label');
    length(label, 1, 45, 'label');
    length(description, 0, 100, 'label description');
    if (component.type === 3) checkSelect(component);
    else if (component.type === 4) {
      need((component.max_length ?? 4000) <= 4000, 'max_length over 4000');
      length(component.value, 0, component.max_length ?? 4000, 'prefill');
      length(component.placeholder, 0, 100, 'placeholder');
    } else need(component.type === 19 && (component.max_values ?? 1) <= 10, 'unknown input');
  }
  checkIds(modal.components.map(({ component }) => component));
}

export function checkChoices(choices) {
  need(choices.length <= 25, 'more than 25 choices');
  for (const { name, value } of choices) {
    length(name, 1, 100, 'choice name');
    length(value, 1, 100, 'choice value');
  }
}

function checkCommandPart(part, depth: number): number {
  need(/^[-_\p{Ll}\p{N}]{1,32}$/u.test(part.name), `bad name ${part.name}`);
  const options = part.options ?? [];
  need(depth <= 3 && options.length <= 25, 'too many options');
  need(new Set(options.map(({ name }) => name)).size === options.length, 'option names repeat');
  need(!options.some((each, at) => each.required && at > 0 && !options[at - 1].required), 'required options go first');
  need(!(part.choices && part.autocomplete), 'both choices and autocomplete');
  need((part.max_length ?? 1) <= 6000, 'max_length over 6000');
  checkChoices(part.choices ?? []);
  const own = part.name.length + length(part.description, 1, 100, `description of ${part.name}`);
  return options.reduce((sum, option) => sum + checkCommandPart(option, depth + 1), own);
}

export function checkCommands(commands) {
  need(commands.length <= 100, 'more than 100 commands');
  for (const command of commands) {
    if (command.type === 3) {
      length(command.name, 1, 32, 'name of a message command');
      need(!command.description && !command.options, 'a message command has no description or options');
    } else need(checkCommandPart(command, 0) <= 8000, `${command.name} has too much text`);
  }
}
