// Keeps unsent changes through a reload, or a visit to another page, for as long as the tab is open.
import { recall, store } from './dom.ts';
import { entryOf, type Field, fieldsIn, isChanged, setEntry, setStatus } from './fields.ts';

/** Text is kept wherever it is. A tick or a choice is kept only in a form that edits something and waits to be saved. */
function isKept({ type, form }: Field): boolean {
  if (type === 'text' || type === 'textarea') return true;
  return form?.dataset.mode === 'edit' && ['checkbox', 'radio', 'select-one'].includes(type);
}

function storedUnsent(): [id: string, value: string][] {
  return recall(location.pathname) ?? [];
}

export function keepUnsent(): void {
  const unsent = fieldsIn(document.body).filter((field) => isKept(field) && isChanged(field));
  // An unsent ruling on another turn is kept until that turn is shown again.
  const elsewhere = storedUnsent().filter(([id]) => id.startsWith('ruling-') && !document.getElementById(id));
  store(location.pathname, [...elsewhere, ...unsent.map((field) => [field.id, entryOf(field)])]);
}

export function restoreUnsent(): void {
  for (const [id, value] of storedUnsent()) {
    const field = document.getElementById(id) as Field | null;
    if (!field?.form) continue;
    setEntry(field, value);
    if (!isChanged(field)) continue;
    for (let fold = field.closest('details'); fold; fold = fold.parentElement?.closest('details') ?? null)
      fold.open = true;
    if (field.form.dataset.mode) setStatus(field.form, 'Not saved yet', 'waiting');
  }
}
