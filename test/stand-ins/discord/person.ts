// Someone with the Discord app. They can do only what the app would let them.
import { PermissionFlagsBits as Bits } from 'discord.js';
import type { Discord } from './discord.ts';
import { controlsOf, labelsOf, textOf } from './reading.ts';
import { GRANTED } from './world.ts';

export interface Upload {
  name: string;
  bytes: Buffer;
  content_type?: string;
  flags?: number;
}

/** What the bot answered: a message, a form or autocomplete choices. */
export class Answer {
  message: any;
  form: any;
  choices: any;

  constructor(
    readonly person: Person,
    result,
    readonly pressedOn?,
  ) {
    Object.assign(this, result);
  }

  get text() {
    return this.message ? textOf(this.message) : `(a form: ${this.form?.title})`;
  }

  get buttons() {
    return labelsOf(this.message);
  }

  get isPrivate() {
    return (this.message.flags & 64) !== 0;
  }

  get file(): Buffer {
    return this.person.discord.files.get(this.message.attachments[0].id) as Buffer;
  }

  /** The form's inputs, by label. */
  get fields() {
    return Object.fromEntries(this.form.components.map(({ label, component }) => [label, component]));
  }

  press(label: string) {
    return this.person.press(this.message, label);
  }

  choose(label: string) {
    const select = controlsOf(this.message).find(({ options }) => options?.some((each) => each.label === label));
    const option = select?.options.find((each) => each.label === label);
    if (!option) throw new Error(`No choice "${label}" in: ${this.text}`);
    return this.person.interact(
      3,
      { component_type: 3, custom_id: select.custom_id, values: [option.value] },
      this.message,
    );
  }

  /** Fills the form in by label. Other fields keep what they came with. */
  submit(typed: Record<string, string | Upload | Upload[]> = {}) {
    if (!this.form) throw new Error(`Expected a form, got: ${this.text}`);
    for (const label of Object.keys(typed)) if (!this.fields[label]) throw new Error(`No field "${label}"`);
    const attachments = {};
    const components = this.form.components.map(({ label, component: input }) => {
      const given: any = typed[label];
      const filled: any = { type: input.type, custom_id: input.custom_id };
      if (input.type === 4) filled.value = given ?? input.value ?? '';
      else if (input.type === 3) {
        filled.values = input.options
          .filter((each) => (given ? each.label === given : each.default))
          .map(({ value }) => value);
      } else {
        const files = [given ?? []].flat().map((each) => this.person.upload(each));
        if (files.length > input.max_values) throw new Error(`"${label}" does not take so many files`);
        for (const file of files) attachments[file.id] = file;
        filled.values = files.map(({ id }) => id);
      }
      if (input.required && !(filled.value ?? filled.values).length) throw new Error(`"${label}" is required`);
      if ([...(filled.value ?? '')].length > input.max_length) throw new Error(`"${label}" is too long to type`);
      return { type: 18, component: filled };
    });
    return this.person.interact(
      5,
      { custom_id: this.form.custom_id, components, resolved: { attachments } },
      this.pressedOn,
    );
  }
}

export class Person {
  constructor(
    readonly discord: Discord,
    readonly user,
    readonly channel,
    readonly options: { managesServer?: boolean; guildId?: string },
  ) {}

  /** The same person, in another channel or a thread. */
  in(channel) {
    return new Person(this.discord, this.user, channel, this.options);
  }

  upload({ name, bytes, ...labels }: Upload) {
    return this.discord.attach(name, bytes, labels);
  }

  #requireAccess() {
    const isIn = this.options.managesServer || this.discord.admits(this.channel, this.user.id);
    if (!isIn) throw new Error(`${this.user.global_name} is not in the private thread "${this.channel.name}"`);
  }

  post(content: string, uploads: Upload[] = [], extra = {}) {
    this.#requireAccess();
    if (this.channel.thread_metadata?.locked) throw new Error('The thread is locked');
    const attachments = uploads.map((each) => this.upload(each));
    return this.discord.addMessage(this.channel, { author: this.user, content, attachments, ...extra });
  }

  reply(to, content: string, mentions: unknown[] = []) {
    const message_reference = { message_id: to.id, channel_id: to.channel_id };
    return this.post(content, [], { type: 19, message_reference, referenced_message: to, mentions });
  }

  forward(uploads: Upload[], content = '') {
    const message = { type: 0, content, embeds: [], attachments: uploads.map((each) => this.upload(each)) };
    const message_reference = { type: 1, message_id: this.discord.newId(), channel_id: this.channel.id };
    return this.post('', [], { message_reference, message_snapshots: [{ message }] });
  }

  press(message, label: string) {
    const button = controlsOf(message).find((each) => each.label === label);
    if (!button) throw new Error(`No button "${label}" among [${labelsOf(message)}] on: ${textOf(message)}`);
    return this.in(this.discord.channels.get(message.channel_id)).interact(
      3,
      { component_type: 2, custom_id: button.custom_id },
      message,
    );
  }

  run(line: string, given: Record<string, unknown> = {}) {
    return this.interact(2, this.#commandData(line, given));
  }

  async suggestions(line: string, option: string, typed = '') {
    const { choices } = await this.interact(4, this.#commandData(line, { [option]: typed }, option));
    return choices.map(({ name }) => name);
  }

  #commandData(line: string, given, focused?: string) {
    const [name, sub] = line.slice(1).split(' ');
    const command = this.discord.commands.find((each) => each.name === name);
    const action = sub ? command?.options.find((each) => each.name === sub && each.type === 1) : command;
    if (!action) throw new Error(`${line} is not registered`);
    const attachments = {};
    const options = Object.entries(given).map(([key, raw]: [string, any]) => {
      const option = action.options?.find((each) => each.name === key);
      if (!option || (key === focused && !option.autocomplete)) throw new Error(`${line} has no such option: ${key}`);
      if (option.type === 3 && [...raw].length > (option.max_length ?? 6000))
        throw new Error(`${key} is too long to type`);
      const file = option.type === 11 ? this.upload(raw) : undefined;
      if (file) attachments[file.id] = file;
      return { name: key, type: option.type, value: file?.id ?? raw, ...(key === focused && { focused: true }) };
    });
    const lacking = action.options?.find((each) => each.required && !(each.name in given));
    if (lacking && !focused) throw new Error(`${line} requires ${lacking.name}`);
    return {
      id: this.discord.bot.id,
      type: 1,
      name,
      options: sub ? [{ type: 1, name: sub, options }] : options,
      resolved: { attachments },
    };
  }

  /** Uses a command from a message's menu. Discord sends that message whole, whatever the intents. */
  runOn(message, name: string) {
    if (!this.discord.commands.some((each) => each.type === 3 && each.name === name))
      throw new Error(`"${name}" is not on a message's menu`);
    const resolved = { messages: { [message.id]: this.discord.messageJson(message, true) } };
    return this.interact(2, { id: this.discord.bot.id, type: 3, name, target_id: message.id, resolved });
  }

  /** The app sends nothing for the option that its menu shows as chosen already. */
  #choose(message, { custom_id, values: [value] }) {
    const chosen = this.discord.chosen.get(message) ?? new Map<string, string>();
    const menu = `${this.user.id} ${custom_id}`;
    if (chosen.get(menu) === value) throw new Error(`The menu ${custom_id} was not reset, so the app sends nothing`);
    this.discord.chosen.set(message, chosen.set(menu, value));
  }

  interact(type: number, data, message?): Promise<Answer> {
    this.#requireAccess();
    if (data.component_type === 3) this.#choose(message, data);
    const { discord, channel } = this;
    const id = discord.newId();
    const token = `interaction-token-${id}`;
    return new Promise((resolve, reject) => {
      const pending: any = {
        type,
        channel,
        message,
        followUps: [],
        at: performance.now(),
        delayed: discord.gateway.session && !discord.gateway.isLive,
      };
      const deadline = setTimeout(() => {
        if (pending.acknowledgedMs === undefined)
          reject(new Error(`Not acknowledged in 3 s: ${data.name ?? data.custom_id}`));
      }, 3100);
      pending.resolve = (result) => {
        clearTimeout(deadline);
        resolve(new Answer(this, result, message));
      };
      discord.interactions.set(token, pending);
      const permissions = String(GRANTED | (this.options.managesServer ? Bits.ManageGuild : 0n));
      discord.dispatch('INTERACTION_CREATE', {
        id,
        token,
        type,
        data,
        version: 1,
        application_id: discord.bot.id,
        guild_id: this.options.guildId ?? discord.guildId,
        channel_id: channel.id,
        channel: discord.channelJson(channel),
        member: { user: this.user, roles: [], permissions, nick: null, joined_at: new Date().toISOString() },
        app_permissions: String(discord.permissions(channel)),
        attachment_size_limit: discord.uploadLimit,
        entitlements: [],
        authorizing_integration_owners: { 0: discord.guildId },
        context: 0,
        locale: 'en-GB',
        ...(message && { message: discord.messageJson(message) }),
      });
    });
  }
}
