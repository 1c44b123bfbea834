import {
  type APIComponentInLabel,
  type APIModalInteractionResponseCallbackData,
  type APISelectMenuOption,
  ComponentType,
  type ModalSubmitInteraction,
  TextInputStyle,
} from 'discord.js';
import { clip, TEXT_FIELDS, type TextField } from '../../game/text.ts';
import type { View } from '../views/components.ts';
import type { Context } from './context.ts';

export type Result = View | string | undefined;
/** What a handler gives back, for the router to show. A handler that has answered by itself gives nothing. */
export type Outcome = Result | Promise<Result> | Promise<void>;

/** What a button or a menu does. */
export type Control = (context: Context, ...ids: number[]) => Outcome;

export const LONGEST_FIELD = 4000;
export const MOST_FIELDS = 5;
export const MOST_FILES = 10;

export type Field = { id: string; label: string; help?: string; required?: boolean; value?: string } & (
  | { kind: 'line' | 'paragraph'; max: number; placeholder?: string }
  | { kind: 'choice'; options: APISelectMenuOption[] }
  | { kind: 'file'; several?: boolean }
);

/** A field for one kind of text, which sets its length and whether it has several lines. */
export function textField(
  id: string,
  label: string,
  text: TextField,
  more: Pick<Field, 'help' | 'required' | 'value'> & { placeholder?: string } = {},
): Field {
  const { line, max } = TEXT_FIELDS[text];
  return { id, label, kind: line ? 'line' : 'paragraph', max, ...more };
}

export function choiceField(id: string, label: string, options: APISelectMenuOption[], value?: string): Field {
  return { id, label, kind: 'choice', required: true, options, value };
}

export interface Submission {
  /** A field that the form did not have is undefined. */
  values: Record<string, string | undefined>;
  files: Record<string, { url: string }[] | undefined>;
}

/** A modal dialog. A button with the form's address opens it. */
export interface Form {
  open(context: Context, ...ids: number[]): { title: string; fields: Field[] };
  submit(context: Context, submission: Submission, ...ids: number[]): Outcome;
}

/** For a control whose address begins with a game's id. The control is given only the ids after that one. */
export function ofGame(control: Control | Form): Control | Form {
  if (typeof control === 'function') return (context, gameId, ...ids) => control(context.about(gameId), ...ids);
  return {
    open: (context, gameId, ...ids) => control.open(context.about(gameId), ...ids),
    submit: (context, given, gameId, ...ids) => control.submit(context.about(gameId), given, ...ids),
  };
}

function input(field: Field, value: string | undefined): APIComponentInLabel {
  const base = { custom_id: field.id, required: field.required ?? false };
  if (field.kind === 'file')
    return { ...base, type: ComponentType.FileUpload, max_values: field.several ? MOST_FILES : 1 };
  if (field.kind === 'choice') {
    const options = field.options.map((option) => ({ ...option, default: option.value === value }));
    return { ...base, type: ComponentType.StringSelect, options };
  }
  return {
    ...base,
    type: ComponentType.TextInput,
    style: field.kind === 'line' ? TextInputStyle.Short : TextInputStyle.Paragraph,
    max_length: Math.min(field.max, LONGEST_FIELD),
    placeholder: field.placeholder,
    value: value || undefined,
  };
}

/** The form as Discord draws it, with any `typed` values in place of the fields' own. */
export function drawForm(
  { title, fields }: ReturnType<Form['open']>,
  typed: Submission['values'],
): Omit<APIModalInteractionResponseCallbackData, 'custom_id'> {
  return {
    title: clip(title, 45),
    components: fields.map((field) => ({
      type: ComponentType.Label,
      label: clip(field.label, 45),
      description: field.help && clip(field.help, 100),
      component: input(field, typed[field.id] ?? field.value),
    })),
  };
}

export function readForm({ fields }: ModalSubmitInteraction): Submission {
  const submission: Submission = { values: {}, files: {} };
  for (const [id, field] of fields.fields) {
    if (field.type === ComponentType.TextInput) submission.values[id] = field.value ?? '';
    if (field.type === ComponentType.StringSelect) submission.values[id] = field.values?.[0] ?? '';
    if (field.type === ComponentType.FileUpload) {
      // The attachments are keyed by id, and `values` has the order in which they were chosen.
      submission.files[id] = field.values?.flatMap((each) => field.attachments?.get(each) ?? []) ?? [];
    }
  }
  return submission;
}
