// Keeps unsent changes through a reload, or a visit to another page, for as long as the tab is open.
import { entryOf, type Field, fieldsIn, isChanged, setEntry, setStatus } from './fields.ts';

/** Text is kept wherever it is. A tick or a choice is kept only in a form that edits something and waits to be saved. */
function isKept({ type, form }: Field): boolean {
  if (type === 'text' || type === 'textarea') return true;
  return form?.dataset.mode === 'edit' && ['checkbox', 'radio', 'select-one'].includes(type);
}

function storedUnsent(): [id: string, value: string][] {
  try {
    return JSON.parse(sessionStorage.getItem(location.pathname) ?? '[]');
  } catch {
    // Storage may be switched off or full.
    return [];
  }
}

export function keepUnsent(): void {
  const unsent = fieldsIn(document.body).filter((field) => isKept(field) && isChanged(field));
  // An unsent ruling on another turn is kept until that turn is shown again.
  const elsewhere = storedUnsent().filter(([id]) => id.startsWith('ruling-') && !document.getElementById(id));
  try {
    sessionStorage.setItem(
      location.pathname,
      JSON.stringify([...elsewhere, ...unsent.map((field) => [field.id, entryOf(field)])]),
    );
  } catch {
    // Storage may be switched off or full. The text is then only in its field.
  }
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
